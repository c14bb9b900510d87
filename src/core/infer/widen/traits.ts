import type { SchemaNode, SchemaType } from '../../schema/node.ts';
import { conjuncts, declaredSchemasForKey } from '../../schema/walk.ts';
import { type TypeName, typeName, type Value } from '../../value/value.ts';
import { KINDS } from '../keywords.ts';

/** A function of a node that works out each answer once. */
export function perNode<Answer>(work: (node: SchemaNode) => Answer): (node: SchemaNode) => Answer {
  const answers = new WeakMap<SchemaNode, Answer>();
  return (node) => {
    if (!answers.has(node)) answers.set(node, work(node));
    return answers.get(node) as Answer;
  };
}

export const partsOf = perNode(conjuncts);

export function unionsOf({ anyOf, oneOf }: SchemaNode): (readonly SchemaNode[])[] {
  return [anyOf, oneOf].filter((branches) => branches !== undefined);
}

export function kindOfType(type: SchemaType): TypeName {
  return type === 'integer' ? 'number' : type;
}

export function ownValues(node: SchemaNode): readonly Value[] | undefined {
  return node.const === undefined ? node.enum : [node.const];
}

/** The kinds of value that a schema may accept. */
export const kindsOf: (node: SchemaNode) => readonly TypeName[] = perNode((node) => {
  const limits = partsOf(node).flatMap((part) => [
    part.never ? [] : part.types?.map(kindOfType),
    ownValues(part)?.map(typeName),
    ...unionsOf(part).map((branches) => branches.flatMap(kindsOf)),
  ]);
  return KINDS.filter((kind) => limits.every((kinds) => kinds?.includes(kind) ?? true));
});

/** A list that `own` gives for a part of the schema, or else for every branch of one of its unions. */
function listed(
  node: SchemaNode,
  own: (part: SchemaNode) => readonly Value[] | undefined,
): readonly Value[] | undefined {
  const parts = partsOf(node);
  const direct = parts.map(own).filter((values) => values !== undefined);
  if (direct.length > 0) return direct.reduce((a, b) => (b.length < a.length ? b : a));
  for (const branches of parts.flatMap(unionsOf)) {
    const lists = branches.map((branch) => listed(branch, own));
    if (lists.every((values) => values !== undefined)) return lists.flat(1);
  }
  return undefined;
}

/** A list that holds all the values that a schema accepts, if it has one. */
export const valuesOf = perNode((node) => listed(node, ownValues));

/** The properties that are limited to a list of values, with those lists. */
export const tagsOf = perNode((node) => {
  const parts = partsOf(node).flatMap((part) => [part, ...unionsOf(part).flatMap(([first]) => partsOf(first))]);
  const tags = new Map<string, readonly Value[]>();
  for (const key of new Set(parts.flatMap(({ properties }) => [...(properties?.keys() ?? [])]))) {
    const values = listed(node, ({ properties }) => {
      const property = properties?.get(key);
      return property && valuesOf(property);
    });
    if (values) tags.set(key, values);
  }
  return tags;
});

export const requiredOf = perNode((node) => partsOf(node).flatMap(({ required = [] }) => required));

/** Whether the schema, or a branch of it, names a key or has a pattern for it. */
export function mentions(node: SchemaNode, key: string): boolean {
  return partsOf(node).some(
    (part) =>
      part.required?.includes(key) ||
      declaredSchemasForKey(part, key).length > 0 ||
      unionsOf(part).some((branches) => branches.some((branch) => mentions(branch, key))),
  );
}
