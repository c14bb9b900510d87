import { type Diagnostic, JsonKnifeError, type Warn } from '../diagnostics/error.ts';
import { isObject, type ObjectValue } from '../value/value.ts';
import { settleCycles } from './cycles.ts';
import { type Draft, ignoresRefSiblings, understands, usesVocabulary } from './dialect.ts';
import { misshapen, readString } from './fields.ts';
import { type Resource, type SchemaLocation, splitFragment } from './location.ts';
import type { OpenNode, SchemaFile, SchemaNode } from './node.ts';
import { readApplicators, readUnevaluated } from './read-applicators.ts';
import { readAnnotations, readAssertions, readFormat } from './read-assertions.ts';
import { mappingReference, type Reference, type References, referenceKeywords } from './references.ts';

/** Each dynamic scope copies the schemas below it, so their number has to be bounded. */
const MAX_SCOPES = 2000;

const LATER_KEYWORDS = new Map(
  Object.entries<Draft>({
    const: '6',
    contains: '6',
    propertyNames: '6',
    if: '7',
    dependentRequired: '2019-09',
    dependentSchemas: '2019-09',
    unevaluatedItems: '2019-09',
    unevaluatedProperties: '2019-09',
    prefixItems: '2020-12',
  }),
);

/** The outermost dynamic anchor of each name on the way to a schema, and the nodes linked under those anchors. */
class Scope {
  readonly nodes = new Map<SchemaLocation, OpenNode>();
  readonly inner = new Map<Resource, Scope>();

  constructor(readonly anchors: ReadonlyMap<string, SchemaLocation> = new Map()) {}
}

interface Task {
  readonly node: OpenNode;
  readonly location: SchemaLocation;
  readonly scope: Scope;
}

interface PendingReference extends Reference {
  settle(target: SchemaLocation): void;
}

/** Turns locations into nodes. It works from queues, so a long chain of references needs no deep stack. */
export class Linker {
  private readonly outermost = new Scope();
  private readonly warnedFiles = new Set<SchemaFile>();
  private readonly warnedLocations = new Set<SchemaLocation>();
  private scopeCount = 0;
  private tasks: Task[] = [];
  private pending: PendingReference[] = [];

  constructor(
    private readonly references: References,
    private readonly warn: Warn,
    /** Called for each new node. */
    private readonly onNode: (location: SchemaLocation) => void,
  ) {}

  /** A call that fails leaves no half-linked node behind. */
  link(location: SchemaLocation): SchemaNode {
    try {
      const root = this.nodeAt(location, this.outermost);
      this.drain();
      settleCycles(this.tasks.map(({ node }) => node));
      return root;
    } catch (error) {
      for (const task of this.tasks) task.scope.nodes.delete(task.location);
      throw error;
    } finally {
      this.tasks = [];
      this.pending = [];
    }
  }

  /** The network comes last, because a file that is still to be read may hold the id that a reference names. */
  private drain(): void {
    const distant: PendingReference[] = [];
    let filled = 0;
    for (;;) {
      while (filled < this.tasks.length) this.fill(this.tasks[filled++]);
      const nearby = this.pending.splice(0);
      for (const reference of nearby) {
        const target = this.references.nearby(reference);
        if (target) reference.settle(target);
        else distant.push(reference);
      }
      if (nearby.length > 0) continue;
      const reference = distant.shift();
      if (!reference) return;
      const target = this.references.resolve(reference);
      if (target) reference.settle(target);
    }
  }

  private nodeAt(location: SchemaLocation, outer: Scope): SchemaNode {
    const scope = this.enter(outer, location);
    const known = scope.nodes.get(location);
    if (known) return known;
    this.onNode(location);
    const node: OpenNode = { origin: location };
    scope.nodes.set(location, node);
    this.tasks.push({ node, location, scope });
    return node;
  }

  private enter(outer: Scope, location: SchemaLocation): Scope {
    const { resource } = location;
    if (resource.dynamicAnchors.size === 0) return outer;
    const known = outer.inner.get(resource);
    if (known) return known;
    const anchors = new Map([...resource.dynamicAnchors, ...outer.anchors]);
    const scope = anchors.size === outer.anchors.size ? outer : new Scope(anchors);
    if (scope !== outer && ++this.scopeCount > MAX_SCOPES) {
      throw new JsonKnifeError('the dynamic anchors of this schema go past the limit of 2,000 scopes', {
        code: 'limit',
        place: location.place(),
      });
    }
    outer.inner.set(resource, scope);
    return scope;
  }

  private fill(task: Task): void {
    const { node, location, scope } = task;
    const { raw } = location;
    if (raw === false) node.never = true;
    if (typeof raw === 'boolean') return;
    if (!isObject(raw)) throw misshapen(location, 'a schema (an object, true or false)');
    const { dialect } = location.resource;
    readAnnotations(node, raw);
    this.readReferences(task);
    if (raw.has('$ref') && ignoresRefSiblings(dialect)) return;
    const nodeAt = (child: SchemaLocation): SchemaNode => this.nodeAt(child, scope);
    readFormat(node, location, dialect);
    if (usesVocabulary(dialect, 'validation'))
      readAssertions(node, location, dialect, (warning) => this.warnOnce(location, warning));
    if (usesVocabulary(dialect, 'applicator')) readApplicators(node, location, dialect, nodeAt);
    const unevaluatedVocabulary = dialect.draft === '2019-09' ? 'applicator' : 'unevaluated';
    if (understands(dialect, '2019-09') && usesVocabulary(dialect, unevaluatedVocabulary)) {
      readUnevaluated(node, location, nodeAt);
    }
    this.readDiscriminator(task);
    if (!dialect.lenient) this.warnOfLaterKeywords(location);
  }

  /** A location is read again after a failed call, and in each dynamic scope. */
  private warnOnce(location: SchemaLocation, warning: Diagnostic): void {
    if (!this.warnedLocations.has(location)) this.warn(warning);
    this.warnedLocations.add(location);
  }

  /** A keyword from a later draft is ignored, which its author can hardly have meant. Said once for each file. */
  private warnOfLaterKeywords(location: SchemaLocation): void {
    const { dialect } = location.resource;
    for (const keyword of (location.raw as ObjectValue).keys()) {
      const since = LATER_KEYWORDS.get(keyword);
      if (!since || understands(dialect, since) || this.warnedFiles.has(location.file)) continue;
      this.warnedFiles.add(location.file);
      const message = `"${keyword}" has no effect in draft ${dialect.draft}; it came with draft ${since}`;
      this.warn({ message, place: location.child(keyword)?.place('key') });
    }
  }

  private readReferences({ node, location, scope }: Task): void {
    for (const keyword of referenceKeywords(location)) {
      const field = location.child(keyword);
      if (!field) continue;
      const text = readString(field);
      const settle = (target: SchemaLocation): void => {
        const linked = this.nodeAt(keyword === '$ref' ? target : dynamicTarget(text, target, scope), scope);
        if (node.ref) node.allOf = [...(node.allOf ?? []), linked];
        else node.ref = linked;
      };
      this.pending.push({ text, location: field, settle });
    }
  }

  private readDiscriminator({ node, location, scope }: Task): void {
    const field = location.child('discriminator');
    const propertyName = isObject(field?.raw) ? field.raw.get('propertyName') : field?.raw;
    if (typeof propertyName !== 'string') return;
    const mapping = new Map<string, SchemaNode>();
    node.discriminator = { propertyName, mapping };
    for (const entry of field?.child('mapping')?.members() ?? []) {
      const reference = mappingReference(entry);
      const settle = (target: SchemaLocation): void => void mapping.set(entry.key, this.nodeAt(target, scope));
      if (reference) this.pending.push({ ...reference, settle });
    }
  }
}

/** A reference is dynamic only when the place that it names statically is a dynamic anchor itself. */
function dynamicTarget(text: string, target: SchemaLocation, scope: Scope): SchemaLocation {
  const [, name] = splitFragment(text);
  return (target.resource.dynamicAnchors.get(name) === target && scope.anchors.get(name)) || target;
}
