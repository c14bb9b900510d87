import { diskPathOf, isFile, nameOfPath, urlOfPath } from '../../node/locations.ts';
import { formatPlace, JsonKnifeError, type Warn } from '../diagnostics/error.ts';
import { displayUrl, isUrl } from '../diagnostics/url.ts';
import { quote } from '../diagnostics/words.ts';
import type { Document, Format } from '../formats/document.ts';
import { isObject } from '../value/value.ts';
import {
  DEFAULT_DIALECT,
  type Dialect,
  type Draft,
  dialectNamed,
  inheritedDialect,
  openApiDialect,
} from './dialect.ts';
import { indexFile, type Resource, resolveUrl, SchemaLocation, splitFragment } from './location.ts';
import { documentOf } from './memory.ts';
import type { SchemaFile } from './node.ts';
import { type Redirections, redirect } from './redirections.ts';
import { readSchemaDocument } from './retrieve.ts';
import { customDialect } from './vocabularies.ts';

export interface RegistryOptions extends Redirections {
  /** The draft of schemas without `$schema`, which are then read strictly by it. */
  readonly draft?: Draft;
  readonly offline?: boolean;
  /** The format of the files that are opened by name. Those that they refer to tell their own. */
  readonly from?: Format;
  readonly strict?: boolean;
  readonly warn: Warn;
}

interface Shelf {
  readonly root: SchemaLocation;
  readonly resources: ReadonlyMap<string, Resource>;
}

/** Changes a document after it is read and before anything refers to it. */
export type Prepare = (document: Document) => Document;

interface Arrival {
  readonly referrer?: SchemaLocation;
  readonly prepare?: Prepare;
}

/** The files of a graph. It decides where an address is read from, and reads each one once. */
export class SchemaRegistry {
  private readonly shelves = new Map<SchemaFile, Shelf>();
  private readonly byRetrievalUrl = new Map<string, SchemaFile>();
  private readonly byId = new Map<string, Resource>();
  private readonly unreachable = new Map<string, JsonKnifeError>();
  private readonly dialectsInProgress = new Set<string>();

  constructor(private readonly options: RegistryOptions) {}

  get files(): SchemaFile[] {
    return [...this.shelves.keys()];
  }

  rootOf(file: SchemaFile): SchemaLocation {
    return (this.shelves.get(file) as Shelf).root;
  }

  /** Opens what a user names: a path, `-` or a URL. */
  async open(location: string, prepare?: Prepare): Promise<SchemaFile> {
    const redirected = await this.openRedirected(location, { prepare });
    if (redirected) return redirected;
    if (isUrl(location)) return this.download(location, { prepare });
    const path = location.startsWith('file:') ? diskPathOf(location) : undefined;
    return this.read(path ?? location, undefined, { prepare });
  }

  /** Adds a document that is already in memory, as though it lay at `location`. */
  add(document: Document, location: string): Promise<SchemaFile> {
    const url = isUrl(location) ? location : urlOfPath(location);
    return this.shelve(document, url, diskPathOf(url), {});
  }

  /** The resource at an address written at `site`, if it can be had without the network. */
  async findNearby(address: string, site: SchemaLocation): Promise<Resource | undefined> {
    const url = resolveUrl(address, site.resource.url);
    const inSameFile = url === undefined ? undefined : this.shelves.get(site.file)?.resources.get(url);
    if (inSameFile) return inSameFile;
    const arrival = { referrer: site };
    const file =
      (url === undefined ? undefined : await this.openRedirected(url, arrival)) ??
      (await this.openBeside(address, site));
    if (file) return this.rootOf(file).resource;
    if (url === undefined || (url.startsWith('file:') && !mayReadDisk(site.file))) return undefined;
    const path = diskPathOf(url);
    if (path !== undefined && isFile(path)) return this.rootOf(await this.read(path, undefined, arrival)).resource;
    return this.byId.get(url);
  }

  /** The resource at a URL that `findNearby` did not find, or the reason why it cannot be had. */
  async findDistant(url: string, address: string, site: SchemaLocation): Promise<Resource | JsonKnifeError> {
    const path = diskPathOf(url);
    if (url.startsWith('file:') && !mayReadDisk(site.file))
      return new JsonKnifeError('a remote schema may not read local files');
    if (path !== undefined) return new JsonKnifeError(`there is no file ${nameOfPath(path)}`);
    const mapped = redirect(url, this.options);
    if (mapped?.kind === 'path')
      return new JsonKnifeError(`${url} is mapped to ${nameOfPath(mapped.path)}, which is not a file`);
    if (!isUrl(url)) return new JsonKnifeError(`no schema has the id ${url}`);
    const file = await this.downloadOrFail(url, site);
    if (!(file instanceof JsonKnifeError)) return this.rootOf(file).resource;
    // A published schema often keeps the id of a former home, while its neighbours moved with it.
    const neighbour = isUrl(site.file.url) ? resolveUrl(address, site.file.url) : undefined;
    const moved = neighbour !== undefined && neighbour !== url ? await this.downloadOrFail(neighbour, site) : file;
    return moved instanceof JsonKnifeError ? file : this.rootOf(moved).resource;
  }

  private async downloadOrFail(url: string, referrer: SchemaLocation): Promise<SchemaFile | JsonKnifeError> {
    try {
      return this.unreachable.get(url) ?? (await this.download(url, { referrer }));
    } catch (error) {
      if (!(error instanceof JsonKnifeError)) throw error;
      const where = error.place && !error.message.includes(url) ? `${formatPlace(error.place)}: ` : '';
      const hint = error.hint ?? 'to read it from disk, use --map <url-prefix=folder>';
      this.unreachable.set(url, new JsonKnifeError(where + error.message, { hint }));
      return this.unreachable.get(url) as JsonKnifeError;
    }
  }

  private async openBeside(address: string, referrer: SchemaLocation): Promise<SchemaFile | undefined> {
    const { diskPath } = referrer.file;
    if (diskPath === undefined || URL.canParse(address) || address.startsWith('/')) return undefined;
    const path = diskPathOf(resolveUrl(address, urlOfPath(diskPath)) ?? '');
    if (path === undefined || !isFile(path)) return undefined;
    return this.read(path, undefined, { referrer });
  }

  private async openRedirected(url: string, arrival: Arrival): Promise<SchemaFile | undefined> {
    const known = isUrl(url) ? this.byRetrievalUrl.get(url) : undefined;
    if (known) return known;
    const target = redirect(url, this.options);
    if (target?.kind === 'path') return isFile(target.path) ? this.read(target.path, url, arrival) : undefined;
    if (target) return this.byRetrievalUrl.get(url) ?? this.shelve(target.document, url, undefined, arrival);
    if (!/^https?:\/\/(?:www\.)?json-schema\.org\//.test(url)) return undefined;
    const builtIn = (await import('./meta-schemas.ts')).metaSchemaAt(url);
    return builtIn ? this.shelve(documentOf(builtIn, url), url, undefined, arrival) : undefined;
  }

  private async read(path: string, url: string | undefined, arrival: Arrival): Promise<SchemaFile> {
    const fileUrl = urlOfPath(path);
    const known = this.byRetrievalUrl.get(fileUrl);
    if (known) return known;
    const { document } = await this.retrieve(arrival.referrer ? nameOfPath(path) : path, arrival);
    return this.shelve(document, url ?? fileUrl, diskPathOf(fileUrl), arrival);
  }

  private retrieve(location: string, { referrer }: Arrival): ReturnType<typeof readSchemaDocument> {
    return readSchemaDocument(location, {
      from: referrer ? undefined : this.options.from,
      strict: this.options.strict,
    });
  }

  private async download(url: string, arrival: Arrival): Promise<SchemaFile> {
    const known = this.byRetrievalUrl.get(url);
    if (known) return known;
    if (this.options.offline)
      throw new JsonKnifeError(`${displayUrl(url)} is remote, and --offline forbids the network`);
    const { document, finalUrl = url } = await this.retrieve(url, arrival);
    const file = this.byRetrievalUrl.get(finalUrl) ?? (await this.shelve(document, finalUrl, undefined, arrival));
    this.byRetrievalUrl.set(url, file);
    return file;
  }

  private async shelve(
    read: Document,
    url: string,
    diskPath: string | undefined,
    arrival: Arrival,
  ): Promise<SchemaFile> {
    const document = arrival.prepare?.(read) ?? read;
    const inherited = arrival.referrer?.resource.dialect;
    const fallback = this.options.draft && !inherited?.openapi ? { draft: this.options.draft } : undefined;
    const file = { document, url, diskPath, dialect: fallback ?? inheritedDialect(inherited ?? DEFAULT_DIALECT) };
    const root = new SchemaLocation(file, document.value);
    file.dialect = openApiDialect(document.value) ?? (await this.statedDialect(root)) ?? file.dialect;
    const resources = indexFile(root);
    this.shelves.set(file, { root, resources });
    this.byRetrievalUrl.set(url, file);
    if (diskPath !== undefined) this.byRetrievalUrl.set(urlOfPath(diskPath), file);
    for (const [id, resource] of resources) if (!this.byId.has(id)) this.byId.set(id, resource);
    return file;
  }

  private async statedDialect(root: SchemaLocation): Promise<Dialect | undefined> {
    const field = isObject(root.raw) ? root.child('$schema') : undefined;
    if (typeof field?.raw !== 'string') return undefined;
    const standard = dialectNamed(field.raw);
    if (standard) return standard;
    if (/json-schema\.org\/draft-0[0-3]\//.test(field.raw)) {
      throw new JsonKnifeError(`${quote(field.raw)} is older than draft 4, which is not supported`, {
        place: field.place(),
      });
    }
    const [address] = splitFragment(field.raw);
    const url = resolveUrl(address, root.file.url);
    if (url === undefined || url === root.file.url || this.dialectsInProgress.has(url)) return undefined;
    this.dialectsInProgress.add(url);
    try {
      root.ownResource = indexFile(root).get(root.file.url);
      const meta = (await this.findNearby(address, field)) ?? (await this.findDistant(url, address, field));
      if (!(meta instanceof JsonKnifeError)) return customDialect(meta, field);
      const message = `cannot read the meta-schema, so this is read as draft ${root.file.dialect.draft}: ${meta.message}`;
      this.options.warn({ message, place: field.place() });
      return undefined;
    } finally {
      this.dialectsInProgress.delete(url);
    }
  }
}

function mayReadDisk(file: SchemaFile): boolean {
  return file.diskPath !== undefined;
}
