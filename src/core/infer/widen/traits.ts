import type { SchemaNode, SchemaType } from '../../schema/node.ts';
import { ownValues } from '../../schema/tags.ts';
import { conjuncts, declaredSchemasForKey, memoised, unionsOf } from '../../schema/walk.ts';
import { type TypeName, typeName } from '../../value/value.ts';
import { KINDS } from '../keywords.ts';

/** `conjuncts`, remembered, as widening asks for them with every sample. */
export const partsOf = memoised(conjuncts);

export function kindOfType(type: SchemaType): TypeName {
  return type === 'integer' ? 'number' : type;
}

/** The kinds of value that a schema may accept. */
export const kindsOf: (node: SchemaNode) => readonly TypeName[] = memoised((node) => {
  const limits = partsOf(node).flatMap((part) => [
    part.never ? [] : part.types?.map(kindOfType),
    ownValues(part)?.map(typeName),
    ...unionsOf(part).map((branches) => branches.flatMap(kindsOf)),
  ]);
  return KINDS.filter((kind) => limits.every((kinds) => kinds?.includes(kind) ?? true));
});

export const requiredOf = memoised((node) => partsOf(node).flatMap(({ required = [] }) => required));

/** Whether the schema, or a branch of it, names a key or has a pattern for it. */
export function mentions(node: SchemaNode, key: string): boolean {
  return partsOf(node).some(
    (part) =>
      part.required?.includes(key) ||
      declaredSchemasForKey(part, key).length > 0 ||
      unionsOf(part).some((branches) => branches.some((branch) => mentions(branch, key))),
  );
}
