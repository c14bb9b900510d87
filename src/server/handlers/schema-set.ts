// Finds the schemas that apply to each part of a value. The items of a list mostly have the same ones, so every set of
// schemas exists once in a walk, and remembers what has been worked out for it.

import { EXTENSIONS, textsOf } from '../../core/openapi/contract.ts';
import type { SchemaNode } from '../../core/schema/node.ts';
import {
  conjuncts,
  inPlaceChildren,
  memoised,
  reachable,
  schemaForIndex,
  schemasForKey,
  unionsOf,
} from '../../core/schema/walk.ts';
import type { Validator } from '../../core/validate/validator.ts';
import { isObject, type Value } from '../../core/value/value.ts';

export type Choose = (branches: readonly SchemaNode[], value: Value) => readonly SchemaNode[];

/** Returns the schemas that apply to a value in place: conjuncts, the conditions that it meets, and the chosen branches. */
export function applying(
  validator: Validator,
  nodes: readonly SchemaNode[],
  value: Value,
  choose: Choose,
): SchemaNode[] {
  const parts = new Set(nodes);
  for (const part of parts) {
    for (const conjunct of conjuncts(part)) parts.add(conjunct);
    for (const branches of unionsOf(part)) for (const branch of choose(branches, value)) parts.add(branch);
    const conditional = part.if && (validator.accepts(part.if, value) ? part.ifTrue : part.ifFalse);
    if (conditional) parts.add(conditional);
    for (const [key, schema] of part.dependentSchemas ?? []) if (isObject(value) && value.has(key)) parts.add(schema);
  }
  return [...parts];
}

/** The `x-hidden` of every branch counts, since a client could otherwise choose a branch that has none. */
const hiddenIn = memoised((root) =>
  reachable([root], inPlaceChildren).flatMap(({ extensions }): (string | true)[] => {
    const hidden = extensions?.get(EXTENSIONS.hidden);
    return hidden === true ? [true] : textsOf(hidden);
  }),
);

/** A map has any number of keys, so only this many are remembered. */
const MAX_KEYS = 200;

export class SchemaSet {
  private readonly larger = new Map<SchemaNode, SchemaSet>();
  private readonly members = new Map<string, SchemaSet>();
  private readonly empty: SchemaSet;
  private readonly tupleLength: number;
  /** The value of `x-js-type`. */
  readonly jsType: Value | undefined;
  private laterItems?: SchemaSet;
  private otherMembers?: SchemaSet;
  /** What `applied` gives, where that does not depend on the value. */
  private alwaysApplied?: SchemaSet;
  private hidden?: readonly (string | true)[];

  private constructor(
    private readonly validator: Validator,
    readonly nodes: readonly SchemaNode[],
    empty?: SchemaSet,
  ) {
    this.empty = empty ?? this;
    this.tupleLength = Math.max(0, ...nodes.map(({ prefixItems = [] }) => prefixItems.length));
    this.jsType = nodes
      .find(({ extensions }) => extensions?.has(EXTENSIONS.jsType))
      ?.extensions?.get(EXTENSIONS.jsType);
  }

  static of(validator: Validator, schema: SchemaNode): SchemaSet {
    return new SchemaSet(validator, []).setOf([schema]);
  }

  /** Returns the set of other schemas in the same walk. */
  setOf(nodes: readonly SchemaNode[]): SchemaSet {
    let set = this.empty;
    for (const node of nodes) {
      if (!set.larger.has(node)) set.larger.set(node, new SchemaSet(this.validator, [...set.nodes, node], this.empty));
      set = set.larger.get(node) as SchemaSet;
    }
    return set;
  }

  applied(value: Value, choose: Choose): SchemaSet {
    if (this.alwaysApplied) return this.alwaysApplied;
    const parts = applying(this.validator, this.nodes, value, choose);
    const set = this.setOf(parts);
    if (!parts.some((part) => part.anyOf ?? part.oneOf ?? part.if ?? part.dependentSchemas)) this.alwaysApplied = set;
    return set;
  }

  item(index: number): SchemaSet {
    const isLater = index >= this.tupleLength;
    if (isLater && this.laterItems) return this.laterItems;
    const set = this.setOf(this.nodes.flatMap((part) => schemaForIndex(part, index) ?? part.unevaluatedItems ?? []));
    if (isLater) this.laterItems = set;
    return set;
  }

  member(key: string): SchemaSet {
    const known = this.members.get(key);
    if (known) return known;
    const isOther = !this.nodes.some(({ properties, patternProperties }) => patternProperties || properties?.has(key));
    if (isOther && this.otherMembers) return this.otherMembers;
    const schemas: SchemaNode[] = [];
    for (const part of this.nodes) schemas.push(...schemasForKey(part, key, this.validator.patterns));
    const set = this.setOf(schemas);
    if (isOther) this.otherMembers = set;
    else if (this.members.size < MAX_KEYS) this.members.set(key, set);
    return set;
  }

  /** Whether `x-hidden` drops a member of an object for which `applied` has given `parts`. */
  hides(key: string, parts: SchemaSet): boolean {
    this.hidden ??= this.nodes.flatMap(hiddenIn);
    if (this.hidden.length === 0 || parts.nodes.some(({ properties }) => properties?.has(key))) return false;
    return (
      this.hidden.includes(key) || (this.hidden.includes(true) && parts.member(key).nodes.every(({ never }) => never))
    );
  }
}
