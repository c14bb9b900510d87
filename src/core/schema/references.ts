import { Failure, type Warn } from '../report/failure.ts';
import { nearest, quote } from '../report/words.ts';
import { decodeFragment, explainMiss, parsePointer } from '../value/pointer.ts';
import type { Library } from './library.ts';
import { type Resource, resolveUrl, type Site, splitFragment } from './site.ts';

export interface Reference {
  readonly text: string;
  /** Where the text is written. */
  readonly site: Site;
  /** Only a hint, such as a discriminator's mapping, so it may lead nowhere. */
  readonly optional?: true;
}

/** Finds the place that a reference names. */
export class References {
  private readonly reported = new Set<Site>();

  constructor(
    private readonly library: Library,
    private readonly ignoreMissing: boolean,
    private readonly warn: Warn,
  ) {}

  /** The common case, which needs no file and so no waiting. */
  inOwnResource({ text, site }: Reference): Site | undefined {
    return text.startsWith('#') ? findFragment(site.resource, text.slice(1)) : undefined;
  }

  /** The target, if it can be found without the network. */
  async nearby({ text, site }: Reference): Promise<Site | undefined> {
    const [address, fragment] = splitFragment(text);
    const resource = address === '' ? site.resource : await this.library.findNearby(address, site);
    return resource && findFragment(resource, fragment);
  }

  /** The target. Undefined only for a missing one that may be ignored. */
  async resolve(reference: Reference): Promise<Site | undefined> {
    const found = await this.locate(reference);
    if (!(found instanceof Failure)) return found;
    const message = `cannot resolve the reference ${quote(reference.text)}: ${found.message}`;
    const details = { place: reference.site.place(), hint: found.hint };
    if (!this.ignoreMissing && !reference.optional) throw new Failure(message, details);
    if (!this.reported.has(reference.site)) {
      this.warn({ ...details, message: reference.optional ? message : `${message}; it accepts anything` });
    }
    this.reported.add(reference.site);
    return undefined;
  }

  private async locate({ text, site }: Reference): Promise<Site | Failure> {
    const [address, fragment] = splitFragment(text);
    let resource = address === '' ? site.resource : await this.library.findNearby(address, site);
    if (!resource) {
      const url = resolveUrl(address, site.resource.url);
      if (url === undefined) return new Failure(`it is not an address relative to ${site.resource.url}`);
      const fetched = await this.library.findDistant(url, address, site);
      if (fetched instanceof Failure) return fetched;
      resource = fetched;
    }
    // Generated schemas give ids to their parts, yet go on writing pointers from the root of the file.
    const fromFileRoot = address === '' ? findFragment(this.library.rootOf(site.file).resource, fragment) : undefined;
    return findFragment(resource, fragment) ?? fromFileRoot ?? explainFragment(resource, fragment);
  }
}

function pointerIn(fragment: string): string[] | undefined {
  const isPointer = /^(?:$|\/)/.test(decodeFragment(fragment)) && !/~(?![01])/.test(decodeFragment(fragment));
  return isPointer ? parsePointer(`#${fragment}`) : undefined;
}

function findFragment(resource: Resource, fragment: string): Site | undefined {
  const path = pointerIn(fragment);
  const pointed = path && resource.root.descend(path);
  return pointed ?? resource.anchors.get(decodeFragment(fragment)) ?? (fragment === '/' ? resource.root : undefined);
}

function explainFragment(resource: Resource, fragment: string): Failure {
  const path = pointerIn(fragment);
  if (path) {
    const { reason, hint } = explainMiss(resource.root.raw, path);
    return new Failure(reason, { hint });
  }
  const close = fragment.includes('/') ? `/${fragment}` : nearest(fragment, resource.anchors.keys());
  return new Failure(`there is no anchor ${quote(fragment)}`, {
    hint: close && !fragment.startsWith('/') ? `did you mean ${quote(`#${close}`)}?` : undefined,
  });
}
