import { step } from '../../diagnostics/pulse.ts';
import { rawKeyword, type SchemaNode } from '../../schema/node.ts';
import { reachable, schemaForIndex, schemasForKey } from '../../schema/walk.ts';
import type { Validator } from '../../validate/validator.ts';
import { equal } from '../../value/equal.ts';
import { isArray, isNumber, isObject, isScalar, type ObjectValue, typeName, type Value } from '../../value/value.ts';
import { GENERAL_KEYWORDS, KEYWORDS_OF } from '../keywords.ts';
import { typeOf } from '../shape.ts';
import type { Spelling } from '../spelling.ts';
import { hasType, relaxAssertions } from './assertions.ts';
import { namedBranch, shortlist, strangeKeys, wouldLoseIdentity } from './branches.ts';
import { costOf, type Need, UNIONS, type Union } from './need.ts';
import type { Survey } from './survey.ts';
import { ownValues } from './traits.ts';

export interface Context {
  readonly survey: Survey;
  readonly validator: Validator;
  spellingAt(node: SchemaNode): Spelling;
}

/** The branch of a union that a value goes to, unless it gets a new one, and what that takes. */
interface Choice {
  readonly branch?: SchemaNode;
  readonly needs: readonly Need[];
}

/** As much as declaring the key would cost. */
const STRANGE_KEY_COST = 2;
const LOST_IDENTITY_COST = 100;

/** Works out what one sample needs in order to be valid. It changes nothing. */
export class Planner {
  /** Branches often lead to the same schema; without this, nested unions would take exponential time. */
  private readonly plans = new Map<SchemaNode, Map<Value, readonly Need[]>>();

  constructor(private readonly context: Context) {}

  needs(node: SchemaNode, value: Value): readonly Need[] {
    const plans = this.plans.get(node) ?? new Map<Value, readonly Need[]>();
    this.plans.set(node, plans);
    const plan = plans.get(value) ?? (this.accepts(node, value) ? [] : [...new Set(this.relax(node, value))]);
    plans.set(value, plan);
    return plan;
  }

  /** The schemas that will apply in place to a value once it is valid, the most particular first. */
  applied(nodes: readonly SchemaNode[], value: Value): SchemaNode[] {
    const found = new Set<SchemaNode>();
    const visit = (node: SchemaNode | undefined): void => {
      if (!node || found.has(node) || this.bypass(node, value)) return;
      for (const union of UNIONS) if (node[union]) visit(this.choose(node, union, value).branch);
      found.add(node);
      const parts = node.allOf?.toSorted((a, b) => Number(Boolean(a.ref)) - Number(Boolean(b.ref))) ?? [];
      for (const part of [...parts, node.ref, ...this.conditional(node, value)]) visit(part);
    };
    nodes.forEach(visit);
    return [...found];
  }

  choose(node: SchemaNode, union: Union, value: Value): Choice {
    const all = node[union] ?? [];
    const passing = all.filter((branch) => this.accepts(branch, value));
    if (passing.length === 1) return { branch: passing[0], needs: [] };
    if (passing.length > 1) {
      const branch = namedBranch(node, passing, value) ?? this.cheapest(passing, value).branch;
      return { branch, needs: union === 'oneOf' ? [{ kind: 'overlap', node }] : [] };
    }
    const { branches, tag } = shortlist(node, all, value);
    if (branches.length > 0) return this.cheapest(branches, value);
    // Where `null` is not a type, it cannot have a branch to itself.
    if (value === null && !this.context.spellingAt(node).nullIsType) {
      const inline = all.filter(({ ref }) => !ref);
      return this.cheapest(inline.length > 0 ? inline : all, value);
    }
    return { needs: [{ kind: 'branch', node, union, tag, value }] };
  }

  /** What a node applies to each member of an object, `unevaluatedProperties` included. */
  memberSchemas(node: SchemaNode, object: ObjectValue): (key: string) => SchemaNode[] {
    const rest = node.unevaluatedProperties;
    if (!rest) return (key) => schemasForKey(node, key);
    const evaluators = this.evaluators(node, object);
    const evaluates = (part: SchemaNode, key: string): boolean =>
      schemasForKey(part, key).length > 0 || (part !== node && part.unevaluatedProperties !== undefined);
    return (key) => (evaluators.some((part) => evaluates(part, key)) ? schemasForKey(node, key) : [rest]);
  }

  /** What a node applies to each item of an array, `unevaluatedItems` included. */
  itemSchemas(node: SchemaNode, items: Value[]): (index: number) => SchemaNode | undefined {
    const rest = node.unevaluatedItems;
    if (!rest) return (index) => schemaForIndex(node, index);
    const evaluators = this.evaluators(node, items);
    const evaluates = (part: SchemaNode, index: number): boolean =>
      schemaForIndex(part, index) !== undefined ||
      (part !== node && part.unevaluatedItems !== undefined) ||
      (part.contains !== undefined && part.containsEvaluates === true && this.accepts(part.contains, items[index]));
    return (index) => (evaluators.some((part) => evaluates(part, index)) ? schemaForIndex(node, index) : rest);
  }

  accepts(node: SchemaNode, value: Value): boolean {
    step();
    return this.context.validator.accepts(node, value);
  }

  private cheapest(branches: readonly SchemaNode[], value: Value): Choice {
    const choices = branches.map((branch) => {
      const needs = this.needs(branch, value);
      const penalty = wouldLoseIdentity(branch, value) ? LOST_IDENTITY_COST : 0;
      return { branch, needs, cost: costOf(needs) + STRANGE_KEY_COST * strangeKeys(branch, value) + penalty };
    });
    return choices.reduce((best, choice) => (choice.cost < best.cost ? choice : best));
  }

  /** Set where a value is to be described afresh, with no regard to the other keywords of the node. */
  private bypass(node: SchemaNode, value: Value): 'kind' | 'alternative' | undefined {
    const { survey, spellingAt } = this.context;
    const fixed = node.never || survey.isFixed(node) ? node : node.ref && survey.isFixed(node.ref) && node.ref;
    if (fixed && !this.accepts(fixed, value)) return 'alternative';
    // A list of values is no way to describe an object or an array, unless its author chose it for that.
    const listed = ownValues(node);
    if (!isScalar(value) && listed?.every(isScalar)) return 'alternative';
    if (value === null || hasType(node, value) || (isNumber(value) && node.types?.includes('integer')))
      return undefined;
    if (spellingAt(node).severalTypes === 'anyOf') return 'alternative';
    const isWritten = (keyword: string): boolean => rawKeyword(node, keyword) !== undefined;
    return [...GENERAL_KEYWORDS, ...KEYWORDS_OF[typeName(value)]].some(isWritten) ? undefined : 'kind';
  }

  private *relax(node: SchemaNode, value: Value): Generator<Need> {
    const kind = this.bypass(node, value);
    if (kind) {
      yield { kind, node, value };
      return;
    }
    if (!hasType(node, value)) yield { kind: 'type', node, type: typeOf(value) };
    yield* relaxAssertions(node, value);
    if (node.ref) yield* this.needs(node.ref, value);
    for (const part of [...(node.allOf ?? []), ...this.conditional(node, value)]) yield* this.needs(part, value);
    for (const union of UNIONS) if (node[union]) yield* this.choose(node, union, value).needs;
    if (node.not && this.accepts(node.not, value)) yield* this.relaxNot(node, node.not, value);
    if (isObject(value)) yield* this.relaxMembers(node, value);
    if (isArray(value)) yield* this.relaxItems(node, value);
  }

  private conditional(node: SchemaNode, value: Value): SchemaNode[] {
    const outcome = node.if && (this.accepts(node.if, value) ? node.ifTrue : node.ifFalse);
    const parts = outcome ? [outcome] : [];
    for (const [key, schema] of node.dependentSchemas ?? []) if (isObject(value) && value.has(key)) parts.push(schema);
    return parts;
  }

  /** Takes the value off a list of what is forbidden. Any other `not` has to go. */
  private relaxNot(node: SchemaNode, not: SchemaNode, value: Value): Need[] {
    const keyword = not.enum ? 'enum' : 'anyOf';
    const hits = not.enum?.map((item) => equal(item, value)) ?? not.anyOf?.map((item) => this.accepts(item, value));
    if (!hits || this.context.survey.parentsOf(not).length > 1) return [{ kind: 'drop', node, keyword: 'not' }];
    return hits.flatMap((hit, index) => (hit ? { kind: 'permit', node, keyword, index } : []));
  }

  private *relaxMembers(node: SchemaNode, object: ObjectValue): Generator<Need> {
    const { additionalProperties, unevaluatedProperties, propertyNames } = node;
    const schemasAt = this.memberSchemas(node, object);
    for (const [key, value] of object) {
      if (propertyNames) yield* this.needs(propertyNames, key);
      for (const schema of schemasAt(key)) {
        const isSurplus = schema.never && (schema === additionalProperties || schema === unevaluatedProperties);
        if (isSurplus) yield { kind: 'property', node, key, value };
        else yield* this.needs(schema, value);
      }
    }
  }

  private *relaxItems(node: SchemaNode, items: Value[]): Generator<Need> {
    const { contains, minContains = 1, maxContains = Infinity } = node;
    const schemaAt = this.itemSchemas(node, items);
    for (const [index, item] of items.entries()) {
      const schema = schemaAt(index);
      if (schema) yield* this.needs(schema, item);
    }
    if (!contains) return;
    const found = items.filter((item) => this.accepts(contains, item)).length;
    if (found < minContains) yield { kind: 'limit', node, keyword: 'minContains', to: found };
    if (found > maxContains) yield { kind: 'limit', node, keyword: 'maxContains', to: found };
  }

  /** The schemas whose members count as evaluated: all that apply, with every branch and condition that passes. */
  private evaluators(node: SchemaNode, value: Value): SchemaNode[] {
    return reachable([node], (part) => {
      const tests = [...(part.anyOf ?? []), ...(part.if ? [part.if] : [])];
      const passing = tests.filter((test) => this.accepts(test, value));
      return this.applied([part, ...passing], value);
    });
  }
}
