import { baseOf, distinctMembers } from './enums.ts';
import { plainType } from './plain.ts';
import type { EnumMember, EnumType, Type } from './types.ts';

const SIMPLE_KINDS = new Set<Type['kind']>(['boolean', 'integer', 'number', 'string', 'enum', 'array', 'object']);

/** The simplest type that holds every value of the given ones. It may be one of them. */
export function unionOf(types: readonly Type[]): Type {
  const [first, second] = types;
  // Nearly all unions are one type, with or without null.
  if (types.length > 0 && SIMPLE_KINDS.has(first.kind)) {
    if (types.length === 1) return first;
    if (types.length === 2 && second.kind === 'null') return Object.assign(plainType('nullable'), { type: first });
  }
  const unknown = types.find(({ kind }) => kind === 'unknown');
  if (unknown) return plainType('unknown');
  const variants = withoutRepeats(joinEnums([...new Set(types.flatMap(variantsIn))]));
  const allowsNull = types.some(({ kind }) => kind === 'null' || kind === 'nullable');
  if (variants.length === 0) return plainType(allowsNull ? 'null' : 'never');
  const type: Type = variants.length === 1 ? variants[0] : Object.assign(plainType('union'), { variants });
  if (!allowsNull) return type;
  const defined = types.find((given) => given.kind === 'nullable' && given.type === type && given.definition);
  return defined ?? Object.assign(plainType('nullable'), { type });
}

function variantsIn(type: Type): readonly Type[] {
  if (type.kind === 'never' || type.kind === 'null') return [];
  if (type.kind === 'nullable') return type.definition ? [type.type] : variantsIn(type.type);
  return type.kind === 'union' && !type.definition ? type.variants : [type];
}

/** A union of constants is how a schema documents each value of an enum. */
function joinEnums(variants: readonly Type[]): readonly Type[] {
  const enums = variants.filter((type): type is EnumType => type.kind === 'enum' && !type.definition);
  if (enums.length < 2) return variants;
  const members = distinctMembers(enums.flatMap(describedMembers));
  const joined: Type = Object.assign(plainType('enum'), { base: baseOf(members), members });
  return variants.flatMap((type) =>
    type === enums[0] ? [joined] : type.kind === 'enum' && !type.definition ? [] : [type],
  );
}

function describedMembers({ members, notes: { title, description } }: EnumType): readonly EnumMember[] {
  return members.length === 1 ? [{ title, description, ...members[0] }] : members;
}

function withoutRepeats(variants: readonly Type[]): Type[] {
  const seen = new Set<string>();
  return variants.filter(({ kind, definition, constraints }) => {
    const isScalar = kind === 'string' || kind === 'boolean' || kind === 'integer' || kind === 'number';
    if (!isScalar || definition || Object.keys(constraints).length > 0) return true;
    return !seen.has(kind) && seen.add(kind);
  });
}
