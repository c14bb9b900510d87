import { JsonKnifeError } from '../diagnostics/error.ts';
import { isArray, isObject, isScalar, type Value } from '../value/value.ts';
import { isDescription } from './dialect.ts';
import type { DocumentStore } from './document-store.ts';
import { type SchemaLocation, subschemaLocations } from './location.ts';
import { isDiscriminatedParent, type NamedSchemas } from './named-schemas.ts';
import {
  isComponentName,
  mappingReferences,
  type Reference,
  type References,
  referenceKeywords,
} from './references.ts';
import { followsReference, type Role, roleOf } from './roles.ts';

/** A place to look for references, and what it holds. */
type Visit = readonly [location: SchemaLocation, role: Role];
type Edge = readonly [reference: Reference, role: Role];

const REFERENCES = new Set(['$ref', '$dynamicRef', '$recursiveRef']);
const DEFINITIONS = new Set(['definitions', '$defs']);

/**
 * Loads the files that some parts of a file refer to, and those that these refer to in turn, so that linking need not
 * wait. It reports nothing: the store keeps each failure for whoever comes to need that file.
 */
export class Retrieval {
  private readonly visited = new Set<SchemaLocation>();
  private readonly visits: Visit[] = [];
  private readonly edges: Edge[] = [];
  private readonly parents: SchemaLocation[] = [];

  constructor(
    private readonly store: DocumentStore,
    private readonly references: References,
    private readonly names: NamedSchemas,
    /** The root of a file whose unused definitions count too. */
    private readonly whole?: SchemaLocation,
  ) {}

  /** The network comes last, because a file that is still to be read may hold the id that a reference names. */
  async run(starts: readonly SchemaLocation[]): Promise<void> {
    if (!starts.some(({ file }) => mayReferOutside(file.document.value))) return;
    for (const start of starts)
      this.visits.push([start, !start.parent && isDescription(start.raw) ? 'fields' : 'schema']);
    const distant: Edge[] = [];
    for (;;) {
      for (const visit of this.visits) this.inspect(visit);
      this.visits.length = 0;
      const nearby = this.edges.splice(0);
      for (const edge of nearby) {
        if (!(await this.follow(edge, () => this.references.nearby(edge[0])))) distant.push(edge);
      }
      for (const parent of this.parents.splice(0)) {
        const subtypes = await this.store.retrying(() => this.names.subtypesOf(parent));
        for (const subtype of subtypes) this.visits.push([subtype, 'schema']);
      }
      if (nearby.length > 0 || this.visits.length > 0) continue;
      const edge = distant.shift();
      if (!edge) return;
      await this.follow(edge, () => this.references.locate(edge[0]));
    }
  }

  /** Returns whether the search for the target is over. */
  private async follow([, role]: Edge, find: () => SchemaLocation | JsonKnifeError | undefined): Promise<boolean> {
    try {
      const target = await this.store.retrying(find);
      if (target && !(target instanceof JsonKnifeError)) this.visits.push([target, role]);
      return target !== undefined;
    } catch (error) {
      if (!(error instanceof JsonKnifeError)) throw error;
      return true;
    }
  }

  private inspect([location, role]: Visit): void {
    if (isScalar(location.raw) || role === 'data' || this.visited.has(location)) return;
    this.visited.add(location);
    if (role === 'schema') {
      this.inspectSchema(location);
      return;
    }
    const field = location.child('$ref');
    if (field && followsReference(field.raw, role)) this.edges.push([{ text: field.raw, location: field }, role]);
    const isSwagger = location.file.dialect.openapi === '2.0';
    for (const member of location.members()) {
      this.visits.push([member, roleOf(member.key, role, location.path, isSwagger)]);
    }
  }

  private inspectSchema(location: SchemaLocation): void {
    for (const keyword of referenceKeywords(location)) {
      const field = location.child(keyword);
      if (typeof field?.raw === 'string') this.edges.push([{ text: field.raw, location: field }, 'schema']);
    }
    for (const reference of mappingReferences(location)) this.edges.push([reference, 'schema']);
    if (isDiscriminatedParent(location)) this.parents.push(location);
    const isWhole = location.file === this.whole?.file;
    for (const child of subschemaLocations(location)) {
      if (isWhole || !DEFINITIONS.has(child.path[location.path.length])) this.visits.push([child, 'schema']);
    }
    // A dynamic reference may lead to any of these.
    for (const anchor of location.resource.dynamicAnchors.values()) this.visits.push([anchor, 'schema']);
    if (location === this.whole) {
      for (const named of location.descend(['components', 'schemas'])?.members() ?? [])
        this.visits.push([named, 'schema']);
    }
  }
}

/** A quick look that spares most files the walk. */
function mayReferOutside(value: Value): boolean {
  if (isArray(value)) return value.some(mayReferOutside);
  if (!isObject(value)) return false;
  for (const [key, member] of value) {
    if (typeof member === 'string') {
      if (key[0] === '$' && member[0] !== '#' && REFERENCES.has(key)) return true;
      if (key === 'defaultMapping' && isOutsideMapping(member)) return true;
    } else if (mayReferOutside(member)) return true;
    if (key === 'mapping' && isObject(member) && [...member.values()].some(isOutsideMapping)) return true;
  }
  return false;
}

function isOutsideMapping(target: Value): boolean {
  return typeof target === 'string' && !target.startsWith('#') && !isComponentName(target);
}
