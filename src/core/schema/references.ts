import { JsonKnifeError, type Warn } from '../diagnostics/error.ts';
import { nearest, quote } from '../diagnostics/words.ts';
import { decodeFragment, explainMiss, parsePointer } from '../value/pointer.ts';
import { type Resource, resolveUrl, type SchemaLocation, splitFragment } from './location.ts';
import type { SchemaRegistry } from './registry.ts';

export interface Reference {
  readonly text: string;
  /** Where the text is written. */
  readonly site: SchemaLocation;
  /** Only a hint, such as a discriminator's mapping, so it may lead nowhere. */
  readonly optional?: true;
}

/** Finds the place that a reference names. */
export class References {
  private readonly reported = new Set<SchemaLocation>();

  constructor(
    private readonly library: SchemaRegistry,
    private readonly ignoreMissing: boolean,
    private readonly warn: Warn,
  ) {}

  /** The common case, which needs no file and so no waiting. */
  inOwnResource({ text, site }: Reference): SchemaLocation | undefined {
    return text.startsWith('#') ? findFragment(site.resource, text.slice(1)) : undefined;
  }

  /** The target, if it can be found without the network. */
  async nearby({ text, site }: Reference): Promise<SchemaLocation | undefined> {
    const [address, fragment] = splitFragment(text);
    const resource = address === '' ? site.resource : await this.library.findNearby(address, site);
    return resource && findFragment(resource, fragment);
  }

  /** The target. Undefined only for a missing one that may be ignored. */
  async resolve(reference: Reference): Promise<SchemaLocation | undefined> {
    const found = await this.locate(reference);
    if (!(found instanceof JsonKnifeError)) return found;
    const message = `cannot resolve the reference ${quote(reference.text)}: ${found.message}`;
    const details = { place: reference.site.place(), hint: found.hint };
    if (!this.ignoreMissing && !reference.optional) throw new JsonKnifeError(message, details);
    if (!this.reported.has(reference.site)) {
      this.warn({ ...details, message: reference.optional ? message : `${message}; it accepts anything` });
    }
    this.reported.add(reference.site);
    return undefined;
  }

  private async locate({ text, site }: Reference): Promise<SchemaLocation | JsonKnifeError> {
    const [address, fragment] = splitFragment(text);
    let resource = address === '' ? site.resource : await this.library.findNearby(address, site);
    if (!resource) {
      const url = resolveUrl(address, site.resource.url);
      if (url === undefined) return new JsonKnifeError(`it is not an address relative to ${site.resource.url}`);
      const fetched = await this.library.findDistant(url, address, site);
      if (fetched instanceof JsonKnifeError) return fetched;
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

function findFragment(resource: Resource, fragment: string): SchemaLocation | undefined {
  const path = pointerIn(fragment);
  const pointed = path && resource.root.descend(path);
  return pointed ?? resource.anchors.get(decodeFragment(fragment)) ?? (fragment === '/' ? resource.root : undefined);
}

function explainFragment(resource: Resource, fragment: string): JsonKnifeError {
  const path = pointerIn(fragment);
  if (path) {
    const { reason, hint } = explainMiss(resource.root.raw, path);
    return new JsonKnifeError(reason, { hint });
  }
  const close = fragment.includes('/') ? `/${fragment}` : nearest(fragment, resource.anchors.keys());
  return new JsonKnifeError(`there is no anchor ${quote(fragment)}`, {
    hint: close && !fragment.startsWith('/') ? `did you mean ${quote(`#${close}`)}?` : undefined,
  });
}
