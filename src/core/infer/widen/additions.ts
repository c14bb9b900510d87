import type { Warn } from '../../diagnostics/error.ts';
import { understands } from '../../schema/dialect.ts';
import { type Origin, placeOfNode, type SchemaNode } from '../../schema/node.ts';
import { inPlaceChildren } from '../../schema/walk.ts';
import { numberText } from '../../value/number.ts';
import { isNumber, isObject, type ObjectValue, type Value } from '../../value/value.ts';
import { distinctTypes } from '../conventions.ts';
import { CONSTRAINTS } from '../keywords.ts';
import type { InferSettings } from '../options.ts';
import { ENTRY, ITEM } from '../schema-writer.ts';
import { SampleStatistics } from '../statistics.ts';
import type { Addition, Tag } from './change.ts';
import type { SchemaRelations } from './relations.ts';
import type { KeywordRelaxer } from './relaxer.ts';
import { splice, type WorkingCopy } from './working-copy.ts';
import { dialectOf, type SchemaWriters } from './writers.ts';

/** The values that asked for one new part, and the first request. */
interface PendingAddition<Request extends Addition = Addition> {
  readonly request: Request;
  readonly statistics: SampleStatistics;
}

export interface AdditionContext {
  readonly relations: SchemaRelations;
  readonly copy: WorkingCopy;
  readonly writers: SchemaWriters;
  readonly relaxer: KeywordRelaxer;
  readonly options: InferSettings;
  readonly warn: Warn;
}

/** Gathers the values for each new part of a schema, and writes those parts once all are seen. */
export class AdditionWriter {
  private readonly byNode = new Map<Origin, Map<string, PendingAddition>>();

  constructor(private readonly context: AdditionContext) {}

  add(request: Addition): void {
    const { origin } = request.node;
    const byNode = this.byNode.get(origin) ?? new Map<string, PendingAddition>();
    const name = request.kind === 'branch' ? `${request.union} ${tagName(request.tag)}` : request.kind;
    const pending = byNode.get(name) ?? { request, statistics: new SampleStatistics(this.context.options) };
    this.byNode.set(origin, byNode.set(name, pending));
    (request.kind === 'property' ? pending.statistics.field(request.key) : pending.statistics).add(request.value);
  }

  /** Everything but the alternatives, which move the keywords of their nodes and so come last. */
  writeParts(): void {
    for (const { request, statistics } of this.allPending()) {
      if (request.kind === 'kind') this.writeKinds(request.node, statistics);
      else if (request.kind === 'property') this.writeProperties(request.node, statistics);
      else if (request.kind === 'item') this.writeItems(request.node);
      else if (request.kind === 'branch') this.writeBranch({ request, statistics });
      else if (request.node.never) this.replaceFalse(request.node, statistics);
    }
  }

  writeAlternatives(): void {
    for (const { request, statistics } of this.allPending()) {
      if (request.kind === 'alternative' && !request.node.never) this.writeAlternative(request.node, statistics);
    }
  }

  private allPending(): PendingAddition[] {
    return [...this.byNode.values()].flatMap((byNode) => [...byNode.values()]);
  }

  /** A value that was sent to a schema that applies beside this node has to pass this node as well. */
  private pendingBeside(node: SchemaNode): PendingAddition[] {
    const origins = new Set([...this.context.relations.coApplied(node)].map(({ origin }) => origin));
    return [...origins].flatMap((origin) => [...(this.byNode.get(origin)?.values() ?? [])]);
  }

  private merged(gathered: readonly (SampleStatistics | undefined)[]): SampleStatistics {
    const all = new SampleStatistics(this.context.options);
    for (const statistics of gathered) if (statistics) all.merge(statistics);
    return all;
  }

  private writeKinds(node: SchemaNode, statistics: SampleStatistics): void {
    const { copy, writers, relaxer, relations } = this.context;
    const schema = copy.schemaOf(node);
    for (const type of distinctTypes(statistics.types)) {
      relaxer.apply({ kind: 'type', node, type });
      writers.at(node).writeKeywords(schema, statistics, type, relations.pathOf(node));
    }
    if (statistics.example !== undefined && !node.examples)
      relaxer.apply({ kind: 'example', node, value: statistics.example });
  }

  private writeItems(node: SchemaNode): void {
    const { copy, writers, relations } = this.context;
    const gathered = this.pendingBeside(node).map(({ request, statistics }) =>
      request.kind === 'item' ? statistics : statistics.items,
    );
    copy.schemaOf(node).set('items', writers.at(node).nested(this.merged(gathered), [...relations.pathOf(node), ITEM]));
  }

  private writeProperties(node: SchemaNode, statistics: SampleStatistics): void {
    const { copy, writers, relations } = this.context;
    const schema = copy.schemaOf(node);
    const describe = (part: SampleStatistics, key: string): Value =>
      writers.at(node).nested(part, [...relations.pathOf(node), key]);
    const rest =
      node.additionalProperties || !node.unevaluatedProperties ? 'additionalProperties' : 'unevaluatedProperties';
    const isClosed = node[rest]?.never === true;
    // Where the keys were forbidden outright, no value that was valid can be hurt by describing them.
    const isHarmless = isClosed && rest === 'additionalProperties';
    const beside = isHarmless
      ? []
      : this.pendingBeside(node).filter((pending) => pending.statistics !== statistics && hasMembers(pending));
    if (isClosed) copy.widen(schema, ['object']);
    statistics.settleMap();
    for (const [key, field] of statistics.fields) {
      const others = beside.filter((pending) => pending.statistics.fields.has(key) || pending.statistics.entries);
      const isForBranch = others.some(({ request }) => request.kind === 'branch');
      if (isForBranch && !isClosed) continue;
      // A branch that describes the key for some objects must alone decide its type in those.
      const isFree = isForBranch || (!isHarmless && relations.isDescribedBeside(node, key));
      const seen = this.merged([
        field,
        ...others.map((pending) => pending.statistics.fields.get(key) ?? pending.statistics.entries),
      ]);
      memberOf(schema, 'properties').set(key, isFree ? new Map() : describe(seen, key));
    }
    if (!statistics.entries) return;
    const isTyped = isClosed || (beside.length === 0 && this.isAlone(node));
    schema.set(rest, isTyped ? describe(statistics.entries, ENTRY) : new Map());
  }

  private isAlone(node: SchemaNode): boolean {
    const together = [...this.context.relations.coApplied(node)];
    return together.every((part) => part === node || !(part.properties ?? part.patternProperties));
  }

  private writeBranch({
    request: { node, union, tag },
    statistics,
  }: PendingAddition<Addition & { kind: 'branch' }>): void {
    const { copy } = this.context;
    const schema = copy.schemaOf(node);
    const branches = tag ? [this.taggedBranch(node, statistics, tag)] : this.branchesFor(node, statistics);
    for (const branch of branches) copy.widen(branch);
    (schema.get(union) as Value[]).push(...branches);
    const [discriminator, target] = [schema.get('discriminator'), branches[0].get('$ref')];
    if (tag && tag.key === node.discriminator?.propertyName && isObject(discriminator) && target) {
      memberOf(discriminator, 'mapping').set(tagText(tag), target);
    }
  }

  private taggedBranch(node: SchemaNode, statistics: SampleStatistics, tag: Tag): ObjectValue {
    const { key, value } = tag;
    const dialect = dialectOf(node);
    const hasConst = understands({ draft: dialect.draft }, '6');
    const pinned = new Map<string, Value>([hasConst ? ['const', value] : ['enum', [value]]]);
    if (key === undefined) return pinned;
    const writer = this.context.writers.at(node);
    const path = [...this.context.relations.pathOf(node), tagText(tag)];
    return writer.named(path, () => {
      const branch = writer.inline(statistics, path);
      memberOf(branch, 'properties').set(key, pinned);
      if (!branch.has('required'))
        splice(
          branch,
          ['type'],
          [
            ['type', 'object'],
            ['required', [key]],
          ],
        );
      return branch;
    });
  }

  private branchesFor(node: SchemaNode, statistics: SampleStatistics): ObjectValue[] {
    const writer = this.context.writers.at(node);
    const schema = writer.nested(statistics, this.context.relations.pathOf(node));
    if (schema.has('anyOf')) return schema.get('anyOf') as ObjectValue[];
    // With no type beside it, `nullable` would let any value through.
    if (!schema.has('type') && statistics.types.every((type) => type === 'null')) schema.set('enum', [null]);
    return [schema];
  }

  private replaceFalse(node: SchemaNode, statistics: SampleStatistics): void {
    const { copy, writers, relations } = this.context;
    const [parent] = relations.parentsOf(node);
    // In the place of a condition's outcome, the value is described by the schema around it already.
    const isOutcome = parent && parent.ref !== node && inPlaceChildren(parent).includes(node);
    const path = relations.pathOf(node);
    const writer = writers.at(node);
    if (isOutcome) copy.replace(node, new Map());
    else copy.replace(node, path.length > 0 ? writer.nested(statistics, path) : writer.inline(statistics, path));
  }

  private writeAlternative(node: SchemaNode, statistics: SampleStatistics): void {
    const { copy, writers, relations, warn } = this.context;
    const schema = copy.schemaOf(node);
    const old: ObjectValue = new Map([...schema].filter(([keyword]) => CONSTRAINTS.has(keyword)));
    const hasUnions = writers.at(node).conventions.severalTypes !== 'unstated';
    const foreign = node.ref?.origin.file === relations.file ? undefined : node.ref?.origin.file.document.source.name;
    if (foreign !== undefined) {
      const outcome = hasUnions ? 'gets an alternative' : 'is removed, as Swagger 2.0 has no alternatives';
      warn({
        message: `a sample breaks a schema in another file, so this reference ${outcome}`,
        place: placeOfNode(node, 'ref'),
        hint: `to widen that schema itself, run build-schema on ${foreign}`,
      });
    }
    splice(schema, [...old.keys()], hasUnions ? [['anyOf', [old, ...this.branchesFor(node, statistics)]]] : []);
    copy.moveReference(schema, old);
    if (relations.isFixed(node)) copy.redirect(schema, old);
    copy.widen(schema);
  }
}

function hasMembers({ request, statistics }: PendingAddition): boolean {
  return request.kind !== 'item' && (statistics.fields.size > 0 || statistics.entries !== undefined);
}

function tagText({ value }: Tag): string {
  return isNumber(value) ? numberText(value) : String(value);
}

function tagName(tag: Tag | undefined): string {
  return tag ? JSON.stringify([tag.key, typeof tag.value, tagText(tag)]) : '';
}

function memberOf(owner: ObjectValue, key: string): ObjectValue {
  if (!isObject(owner.get(key))) owner.set(key, new Map());
  return owner.get(key) as ObjectValue;
}
