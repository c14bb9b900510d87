import type { Mutable, Type, TypeBase } from './types.ts';

/** The fields of a type that no schema of its own stands behind. */
export const PLAIN = { nodes: [], notes: {}, constraints: {} } as const;

/** A new type of this kind. All are made alike, which keeps reading their fields fast. */
export function plainType<Kind extends Type['kind']>(kind: Kind): Mutable<TypeBase> & { readonly kind: Kind } {
  const { nodes, notes, constraints } = PLAIN;
  return { kind, nodes, notes, constraints, definition: undefined, refines: undefined };
}
