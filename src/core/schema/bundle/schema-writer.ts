import { fromPlain } from '../../value/plain.ts';
import { isArray, isObject, isScalar, type ObjectValue, type Value } from '../../value/value.ts';
import { type Dialect, ignoresRefSiblings, META_SCHEMA_URLS } from '../dialect.ts';
import type { SchemaGraph } from '../graph.ts';
import { referenceKeywords } from '../linker.ts';
import { type SchemaLocation, subschemaSites } from '../location.ts';
import type { SchemaFile, SchemaNode } from '../node.ts';
import { childrenOf, isBareRef, reachable } from '../walk.ts';
import type { Assembly, Target } from './assembly.ts';
import { Components } from './components.ts';
import { addToAllOf, CONSTRAINTS, respell } from './respell.ts';
import { isSameDialect, siteOf } from './target.ts';

const REFERENCES = new Set(['$ref', '$dynamicRef', '$recursiveRef']);
/** Every reference becomes a pointer from the root, which these would disturb or no longer serve. */
const ADDRESSES = new Set(['$schema', '$id', 'id', '$anchor', '$dynamicAnchor', '$recursiveAnchor', '$vocabulary']);
const NAMES_OF_ROOT = new Set(['$schema', '$id', 'id']);
const DEFINITIONS = new Set(['definitions', '$defs']);

export interface WriterOptions {
  readonly target: Dialect;
  readonly dereference: boolean;
  /** The file that is written whole, unused definitions included. Of the others only what is needed is taken. */
  readonly host?: SchemaFile;
}

/** A bundle keeps the loop between a base and its subtypes as the author wrote it. */
function asWritten(node: SchemaNode): SchemaNode {
  return node.baseOf ?? node;
}

/** Writes nodes back as schemas: as they were written where the dialect is the target's, and respelled elsewhere. */
export class SchemaWriter {
  /** Whether some reference could not be resolved, and so was left out. */
  droppedReference = false;
  private readonly outputs = new Map<SchemaNode, Value>();
  private readonly unfinished = new Set<SchemaNode>();
  private readonly formats = new Map<string, Target>();
  private readonly cycles = new Components((node: SchemaNode) => childrenOf(node).map(asWritten));

  constructor(
    private readonly graph: SchemaGraph,
    private readonly assembly: Assembly,
    private readonly options: WriterOptions,
  ) {}

  get nodes(): SchemaNode[] {
    return [...this.outputs.keys()];
  }

  async write(node: SchemaNode): Promise<Value> {
    const known = this.outputs.get(node);
    if (known !== undefined) return known;
    const site = siteOf(node);
    this.unfinished.add(node);
    const schema = isObject(site.raw)
      ? await this.withReferences(node, await this.writeKeywords(node, site))
      : site.raw;
    this.unfinished.delete(node);
    this.outputs.set(node, schema);
    this.assembly.register(node, schema);
    return schema;
  }

  /** A named schema that only points at another file becomes the home of what it points at. */
  async writeDefinition(site: SchemaLocation): Promise<Value> {
    if (!isObject(site.raw)) return site.raw;
    const node = await this.graph.link(site.file, site.path);
    const target = site.raw.size === 1 && node.ref && asWritten(node.ref);
    const isTopLevel = site.path.length === 2 || site.path[0] === 'components';
    const adopts = target && isTopLevel && site.file === this.options.host && target.origin.file !== site.file;
    if (!adopts || this.assembly.hasHome(target)) return this.write(node);
    for (const housed of [node, target]) this.assembly.setHome(housed, site.path);
    return this.write(target);
  }

  private async writeKeywords(node: SchemaNode, site: SchemaLocation): Promise<ObjectValue> {
    const subschemas = await this.writeSubschemas(node, site);
    const isNative = isSameDialect(site.resource.dialect, this.options.target);
    const respelled = isNative ? undefined : this.respell(node, site, subschemas);
    const isHostRoot = site.file === this.options.host && !site.parent;
    const schema: ObjectValue = new Map();
    for (const field of site.members()) {
      const { key } = field;
      if (ADDRESSES.has(key) && !(isHostRoot && NAMES_OF_ROOT.has(key))) continue;
      if (DEFINITIONS.has(key) && site.file !== this.options.host) continue;
      if (DEFINITIONS.has(key)) schema.set(key, await this.writeDefinitions(field));
      else if (key === 'discriminator') schema.set(key, this.writeDiscriminator(node, field));
      else if (REFERENCES.has(key)) schema.set('$ref', null);
      else if (!CONSTRAINTS.has(key)) schema.set(key, await this.writeUnknown(node, field));
      else if (!respelled) schema.set(key, substitute(field, subschemas));
      else if (respelled.has(key)) schema.set(key, respelled.get(key) as Value);
    }
    for (const [key, value] of respelled ?? []) schema.set(key, value);
    return schema;
  }

  /** Also those that have no effect where they stand, since another reference may point into them. */
  private async writeSubschemas(node: SchemaNode, site: SchemaLocation): Promise<Map<SchemaLocation, Value>> {
    const linked = new Map(
      childrenOf(node)
        .filter((child) => child !== node.ref)
        .map((child) => [siteOf(child), child]),
    );
    const written = new Map<SchemaLocation, Value>();
    for (const child of subschemaSites(site)) {
      if (!CONSTRAINTS.has(child.path[site.path.length])) continue;
      const childNode =
        linked.get(child) ?? (isObject(child.raw) ? await this.graph.link(child.file, child.path) : undefined);
      if (childNode) written.set(child, await this.write(childNode));
    }
    return written;
  }

  private respell(node: SchemaNode, site: SchemaLocation, subschemas: ReadonlyMap<SchemaLocation, Value>): ObjectValue {
    return respell(
      { ...node, allOf: ownAllOf(node, site).length > 0 ? ownAllOf(node, site) : undefined },
      {
        target: this.options.target,
        written: (child) => this.outputs.get(child) ?? (subschemas.get(siteOf(child)) as Value),
        assertFormat: (format) => new Map([['$ref', this.assembly.pointerTo(this.formatAsserter(format))]]),
      },
    );
  }

  /** An embedded draft-7 resource, as that draft asserts formats. */
  private formatAsserter(format: string): Target {
    const $id = `urn:json-cli:format:${encodeURIComponent(format)}`;
    const schema = fromPlain({ $schema: META_SCHEMA_URLS['7'], $id, format }) as ObjectValue;
    if (!this.formats.has(format)) this.formats.set(format, { name: `format-${format}`, schema });
    return this.formats.get(format) as Target;
  }

  async writeDefinitions(section: SchemaLocation): Promise<Value> {
    if (!isObject(section.raw)) return section.raw;
    const written: ObjectValue = new Map();
    for (const entry of section.members()) written.set(entry.key, await this.writeDefinition(entry));
    return written;
  }

  /** Schemas may be kept under any name, as long as a reference points at them. */
  private async writeUnknown(owner: SchemaNode, field: SchemaLocation): Promise<Value> {
    if (field.file !== this.options.host || isScalar(field.raw) || field.path.length > 1) return field.raw;
    const kept = new Map<SchemaLocation, Value>();
    for (const node of reachable([owner])) {
      const site = siteOf(asWritten(node));
      if (site.file === field.file && site.path[0] === field.key) kept.set(site, await this.write(asWritten(node)));
    }
    return substitute(field, kept);
  }

  private writeDiscriminator(node: SchemaNode, field: SchemaLocation): Value {
    const entries = field.child('mapping')?.members();
    if (!entries || !isObject(field.raw)) return field.raw;
    const mapping = entries.map(({ key, raw }): [string, Value] => {
      const target = node.discriminator?.mapping.get(key);
      const staysAsWritten = field.file === this.options.host && target?.origin.file === field.file;
      return [key, target && !staysAsWritten ? this.assembly.pointerTo(target) : raw];
    });
    return new Map(field.raw).set('mapping', new Map(mapping));
  }

  private async withReferences(node: SchemaNode, schema: ObjectValue): Promise<Value> {
    const site = siteOf(node);
    const [first, ...others] = [
      ...(node.ref ? [node.ref] : []),
      ...(node.allOf ?? []).slice(ownAllOf(node, site).length),
    ].map(asWritten);
    if (!schema.has('$ref')) return schema;
    const isInlined = (target: SchemaNode): boolean =>
      this.options.dereference && !this.unfinished.has(target) && !this.cycles.shareCycle(node, target);
    const isAlone = first ? isBareRef(node) : ignoresRefSiblings(site.resource.dialect);
    const fitsBeside = isAlone || !ignoresRefSiblings(this.options.target);
    const inAllOf = first && (isInlined(first) ? !isAlone : !fitsBeside) ? [first, ...others] : others;
    if (first && !inAllOf.includes(first) && !isInlined(first)) schema.set('$ref', this.assembly.pointerTo(first));
    else {
      schema.delete('$ref');
      if (isAlone && site.child('$ref')) for (const keyword of CONSTRAINTS) schema.delete(keyword);
    }
    if (!first) this.droppedReference ||= referenceKeywords(site).some((keyword) => site.child(keyword));
    for (const target of inAllOf) {
      addToAllOf(
        schema,
        isInlined(target) ? await this.inline(target, new Map()) : new Map([['$ref', this.assembly.pointerTo(target)]]),
      );
    }
    return first && isAlone && isInlined(first) ? this.inline(first, schema) : schema;
  }

  /** A copy of the target, with the annotations that stood beside the reference. */
  private async inline(target: SchemaNode, beside: ObjectValue): Promise<Value> {
    const written = await this.write(target);
    if (!isObject(written)) return beside.size === 0 ? written : written ? beside : beside.set('not', new Map());
    const own = [...written].filter(([key]) => !beside.has(key) && !ADDRESSES.has(key) && !DEFINITIONS.has(key));
    const copy: ObjectValue = new Map([...beside, ...own]);
    this.assembly.markInlined(copy);
    return copy;
  }
}

/** Without the targets of any further reference keywords, which the linker appends. */
function ownAllOf(node: SchemaNode, site: SchemaLocation): readonly SchemaNode[] {
  const listed = site.child('allOf')?.raw;
  return node.allOf?.slice(0, isArray(listed) ? listed.length : 0) ?? [];
}

/** What is written at a site, with the given places below it replaced. */
function substitute(site: SchemaLocation, replacements: ReadonlyMap<SchemaLocation, Value>): Value {
  const replacement = replacements.get(site);
  if (replacement !== undefined || isScalar(site.raw) || replacements.size === 0) return replacement ?? site.raw;
  const members = site.members().map((member) => [member.key, substitute(member, replacements)] as const);
  return isArray(site.raw) ? members.map(([, value]) => value) : new Map(members);
}
