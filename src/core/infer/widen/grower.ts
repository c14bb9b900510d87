import type { Warn } from '../../diagnostics/error.ts';
import { understands } from '../../schema/dialect.ts';
import { type Origin, placeOfNode, type SchemaNode } from '../../schema/node.ts';
import { inPlaceChildren } from '../../schema/walk.ts';
import { numberText } from '../../value/number.ts';
import { isNumber, isObject, type ObjectValue, type Value } from '../../value/value.ts';
import { ENTRY, ITEM } from '../describer.ts';
import { CONSTRAINTS } from '../keywords.ts';
import type { InferOptions } from '../options.ts';
import { Shape } from '../shape.ts';
import { distinctTypes } from '../spelling.ts';
import type { Growth, Tag } from './need.ts';
import type { Relaxer } from './relaxer.ts';
import type { Survey } from './survey.ts';
import { splice, type WorkingCopy } from './working-copy.ts';
import { dialectOf, type Writers } from './writers.ts';

/** The values that asked for one new part, and the first request. */
interface Bud<Request extends Growth = Growth> {
  readonly request: Request;
  readonly shape: Shape;
}

export interface Workshop {
  readonly survey: Survey;
  readonly copy: WorkingCopy;
  readonly writers: Writers;
  readonly relaxer: Relaxer;
  readonly options: InferOptions;
  readonly warn: Warn;
}

/** Gathers the values for each new part of a schema, and writes those parts once all are seen. */
export class Grower {
  private readonly buds = new Map<Origin, Map<string, Bud>>();

  constructor(private readonly workshop: Workshop) {}

  add(request: Growth): void {
    const { origin } = request.node;
    const buds = this.buds.get(origin) ?? new Map<string, Bud>();
    const name = request.kind === 'branch' ? `${request.union} ${tagName(request.tag)}` : request.kind;
    const bud = buds.get(name) ?? { request, shape: new Shape(this.workshop.options) };
    this.buds.set(origin, buds.set(name, bud));
    (request.kind === 'property' ? bud.shape.field(request.key) : bud.shape).add(request.value);
  }

  /** Everything but the alternatives, which move the keywords of their nodes and so come last. */
  writeParts(): void {
    for (const { request, shape } of this.allBuds()) {
      if (request.kind === 'kind') this.writeKinds(request.node, shape);
      else if (request.kind === 'property') this.writeProperties(request.node, shape);
      else if (request.kind === 'item') this.writeItems(request.node);
      else if (request.kind === 'branch') this.writeBranch({ request, shape });
      else if (request.node.never) this.replaceFalse(request.node, shape);
    }
  }

  writeAlternatives(): void {
    for (const { request, shape } of this.allBuds()) {
      if (request.kind === 'alternative' && !request.node.never) this.writeAlternative(request.node, shape);
    }
  }

  private allBuds(): Bud[] {
    return [...this.buds.values()].flatMap((buds) => [...buds.values()]);
  }

  /** A value that was sent to a companion passes through this node as well. */
  private budsBeside(node: SchemaNode): Bud[] {
    const origins = new Set([...this.workshop.survey.companionsOf(node)].map(({ origin }) => origin));
    return [...origins].flatMap((origin) => [...(this.buds.get(origin)?.values() ?? [])]);
  }

  private merged(shapes: readonly (Shape | undefined)[]): Shape {
    const all = new Shape(this.workshop.options);
    for (const shape of shapes) if (shape) all.merge(shape);
    return all;
  }

  private writeKinds(node: SchemaNode, shape: Shape): void {
    const { copy, writers, relaxer, survey } = this.workshop;
    const schema = copy.schemaOf(node);
    for (const type of distinctTypes(shape.types)) {
      relaxer.apply({ kind: 'type', node, type });
      writers.at(node).writeKeywords(schema, shape, type, survey.pathOf(node));
    }
    if (shape.example !== undefined && !node.examples) relaxer.apply({ kind: 'example', node, value: shape.example });
  }

  private writeItems(node: SchemaNode): void {
    const { copy, writers, survey } = this.workshop;
    const shapes = this.budsBeside(node).map(({ request, shape }) => (request.kind === 'item' ? shape : shape.items));
    copy.schemaOf(node).set('items', writers.at(node).nested(this.merged(shapes), [...survey.pathOf(node), ITEM]));
  }

  private writeProperties(node: SchemaNode, shape: Shape): void {
    const { copy, writers, survey } = this.workshop;
    const schema = copy.schemaOf(node);
    const describe = (part: Shape, key: string): Value => writers.at(node).nested(part, [...survey.pathOf(node), key]);
    const rest =
      node.additionalProperties || !node.unevaluatedProperties ? 'additionalProperties' : 'unevaluatedProperties';
    const isClosed = node[rest]?.never === true;
    // Where the keys were forbidden outright, no value that was valid can be hurt by describing them.
    const isHarmless = isClosed && rest === 'additionalProperties';
    const beside = isHarmless ? [] : this.budsBeside(node).filter((bud) => bud.shape !== shape && hasMembers(bud));
    if (isClosed) copy.widen(schema, ['object']);
    shape.settleMap();
    for (const [key, field] of shape.fields) {
      const rivals = beside.filter((bud) => bud.shape.fields.has(key) || bud.shape.entries);
      const isForBranch = rivals.some(({ request }) => request.kind === 'branch');
      if (isForBranch && !isClosed) continue;
      // A branch that describes the key for some objects must keep the last word on those.
      const isFree = isForBranch || (!isHarmless && survey.isClaimed(node, key));
      const seen = this.merged([field, ...rivals.map((bud) => bud.shape.fields.get(key) ?? bud.shape.entries)]);
      memberOf(schema, 'properties').set(key, isFree ? new Map() : describe(seen, key));
    }
    if (!shape.entries) return;
    const isTyped = isClosed || (beside.length === 0 && this.isAlone(node));
    schema.set(rest, isTyped ? describe(shape.entries, ENTRY) : new Map());
  }

  private isAlone(node: SchemaNode): boolean {
    const company = [...this.workshop.survey.companionsOf(node)];
    return company.every((part) => part === node || !(part.properties ?? part.patternProperties));
  }

  private writeBranch({ request: { node, union, tag }, shape }: Bud<Growth & { kind: 'branch' }>): void {
    const { copy } = this.workshop;
    const schema = copy.schemaOf(node);
    const branches = tag ? [this.taggedBranch(node, shape, tag)] : this.branchesFor(node, shape);
    for (const branch of branches) copy.widen(branch);
    (schema.get(union) as Value[]).push(...branches);
    const [discriminator, target] = [schema.get('discriminator'), branches[0].get('$ref')];
    if (tag && tag.key === node.discriminator?.propertyName && isObject(discriminator) && target) {
      memberOf(discriminator, 'mapping').set(tagText(tag), target);
    }
  }

  private taggedBranch(node: SchemaNode, shape: Shape, tag: Tag): ObjectValue {
    const { key, value } = tag;
    const dialect = dialectOf(node);
    const hasConst = understands({ draft: dialect.draft }, '6');
    const pinned = new Map<string, Value>([hasConst ? ['const', value] : ['enum', [value]]]);
    if (key === undefined) return pinned;
    const describer = this.workshop.writers.at(node);
    const path = [...this.workshop.survey.pathOf(node), tagText(tag)];
    return describer.named(path, () => {
      const branch = describer.inline(shape, path);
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

  private branchesFor(node: SchemaNode, shape: Shape): ObjectValue[] {
    const describer = this.workshop.writers.at(node);
    const schema = describer.nested(shape, this.workshop.survey.pathOf(node));
    if (schema.has('anyOf')) return schema.get('anyOf') as ObjectValue[];
    // With no type beside it, `nullable` would let any value through.
    if (!schema.has('type') && shape.types.every((type) => type === 'null')) schema.set('enum', [null]);
    return [schema];
  }

  private replaceFalse(node: SchemaNode, shape: Shape): void {
    const { copy, writers, survey } = this.workshop;
    const [parent] = survey.parentsOf(node);
    // In the place of a condition's outcome, the value is described by the schema around it already.
    const isOutcome = parent && parent.ref !== node && inPlaceChildren(parent).includes(node);
    const path = survey.pathOf(node);
    const describer = writers.at(node);
    if (isOutcome) copy.replace(node, new Map());
    else copy.replace(node, path.length > 0 ? describer.nested(shape, path) : describer.inline(shape, path));
  }

  private writeAlternative(node: SchemaNode, shape: Shape): void {
    const { copy, writers, survey, warn } = this.workshop;
    const schema = copy.schemaOf(node);
    const old: ObjectValue = new Map([...schema].filter(([keyword]) => CONSTRAINTS.has(keyword)));
    const hasUnions = writers.at(node).spelling.severalTypes !== 'unstated';
    const foreign = node.ref?.origin.file === survey.file ? undefined : node.ref?.origin.file.document.source.name;
    if (foreign !== undefined) {
      const outcome = hasUnions ? 'gets an alternative' : 'is removed, as Swagger 2.0 has no alternatives';
      warn({
        message: `a sample breaks a schema in another file, so this reference ${outcome}`,
        place: placeOfNode(node, 'ref'),
        hint: `to widen that schema itself, run build-schema on ${foreign}`,
      });
    }
    splice(schema, [...old.keys()], hasUnions ? [['anyOf', [old, ...this.branchesFor(node, shape)]]] : []);
    copy.moveReference(schema, old);
    if (survey.isFixed(node)) copy.redirect(schema, old);
    copy.widen(schema);
  }
}

function hasMembers({ request, shape }: Bud): boolean {
  return request.kind !== 'item' && (shape.fields.size > 0 || shape.entries !== undefined);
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
