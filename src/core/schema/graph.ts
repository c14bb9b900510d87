import { JsonKnifeError, type Warn } from '../diagnostics/error.ts';
import { type Document, notFoundIn } from '../formats/document.ts';
import type { Path } from '../value/pointer.ts';
import { isObject } from '../value/value.ts';
import { Linker } from './linker.ts';
import { componentLocations, type SchemaLocation } from './location.ts';
import { documentOf } from './memory.ts';
import type { Origin, SchemaFile, SchemaNode } from './node.ts';
import { References } from './references.ts';
import { type Prepare, type RegistryOptions, SchemaRegistry } from './registry.ts';

export interface GraphOptions extends Omit<RegistryOptions, 'warn'> {
  /** Warn of a `$ref` that does not resolve, and leave its node without `ref`. */
  readonly ignoreMissingRefs?: boolean;
  readonly warn?: Warn;
}

/**
 * Schema files, linked on demand into shared nodes. Only what a linked node can reach is read and checked, and a
 * node never changes once `link` has returned it. Every method throws a located `JsonKnifeError` for a faulty schema.
 * Calls may overlap; they run one after another.
 */
export class SchemaGraph {
  private readonly library: SchemaRegistry;
  private readonly references: References;
  private readonly linker: Linker;
  private latest: Promise<unknown> = Promise.resolve();

  constructor(options: GraphOptions = {}) {
    const { warn = () => {}, ignoreMissingRefs = false } = options;
    this.library = new SchemaRegistry({ ...options, warn });
    this.references = new References(this.library, ignoreMissingRefs, warn);
    this.linker = new Linker(this.references, warn);
  }

  /** Every file read so far, in that order. */
  get files(): readonly SchemaFile[] {
    return this.library.files;
  }

  /** Reads a path, `-` or URL, unless the graph has it already. It links nothing. */
  open(location: string, prepare?: Prepare): Promise<SchemaFile> {
    return this.inTurn(() => this.library.open(location, prepare));
  }

  /**
   * Adds a document from memory, always as a new file. Its relative references start from `location`, and later
   * references to that location lead to it. Its value must not change afterwards: use a new graph for a new version.
   */
  add(document: Document, location = document.source.name): Promise<SchemaFile> {
    return this.inTurn(() => this.library.add(document, location));
  }

  /** The schema at a path in one of this graph's files. */
  link(file: SchemaFile, path: Path = []): Promise<SchemaNode> {
    return this.inTurn(() => this.linker.link(this.locationAt(file, path)));
  }

  /**
   * The schemas under `definitions`, `$defs` and `components/schemas` at the root of a file, used or not, in the
   * order written. The name of each is the last segment of its `origin.path`.
   */
  async linkDefinitions(file: SchemaFile): Promise<SchemaNode[]> {
    const root = this.library.rootOf(file);
    const sections = root.members().filter(({ key }) => key === 'definitions' || key === '$defs');
    const sites = [...sections.flatMap((section) => section.members()), ...componentLocations(root)];
    const nodes: SchemaNode[] = [];
    for (const { raw, path } of sites) {
      if (isObject(raw) || typeof raw === 'boolean') nodes.push(await this.link(file, path));
    }
    return nodes;
  }

  /**
   * What is written at a path, after following any chain of `$ref` objects. It serves the parts of an OpenAPI file
   * that are not schemas. Undefined when a reference is missing and may be ignored.
   */
  follow(file: SchemaFile, path: Path): Promise<Origin | undefined> {
    return this.inTurn(async () => {
      const seen = new Set<SchemaLocation>();
      let site: SchemaLocation | undefined = this.locationAt(file, path);
      while (site) {
        const field: SchemaLocation | undefined = site.child('$ref');
        if (typeof field?.raw !== 'string') return site;
        if (seen.has(site)) throw new JsonKnifeError('this reference leads back to itself', { place: field.place() });
        seen.add(site);
        site = await this.references.resolve({ text: field.raw, site: field });
      }
      return undefined;
    });
  }

  /** The place at a path in one of this graph's files. */
  locationAt(file: SchemaFile, path: Path): SchemaLocation {
    const site = this.library.rootOf(file).descend(path);
    if (!site) throw notFoundIn(file.document, path, 2);
    return site;
  }

  private inTurn<Result>(work: () => Promise<Result>): Promise<Result> {
    const result = this.latest.then(work, work);
    this.latest = result;
    return result;
  }
}

/** The root of a schema that is a `Value` or a plain value, in a graph of its own. */
export async function linkValue(schema: unknown, options?: GraphOptions): Promise<SchemaNode> {
  const graph = new SchemaGraph(options);
  return graph.link(await graph.add(documentOf(schema)));
}
