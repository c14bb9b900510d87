import type { SchemaNode } from '../../schema/node.ts';
import { type Clause, type Clauses, hasShape, isChoice, isNode } from './clauses.ts';
import type { Kinds } from './kinds.ts';
import type { TypeOf } from './members.ts';
import type { Mutable, Type } from './types.ts';

export interface BaseSources {
  readonly index: Clauses;
  readonly definitions: ReadonlySet<SchemaNode>;
  readonly typeOf: TypeOf;
}

/** Sets the defined types that a merged type extends, or the one that it only refines. */
export function findBases(
  type: Mutable<Type>,
  clauses: readonly Clause[],
  kinds: Kinds,
  head: SchemaNode | undefined,
  { index, definitions, typeOf }: BaseSources,
): void {
  if (clauses.length < 2) return;
  const own = new Set(clauses);
  const covered = new Set<Clause>();
  const bases: Type[] = [];
  for (const node of clauses.filter(isNode)) {
    if (node === head || covered.has(node) || !definitions.has(node)) continue;
    const inherited = index.of(node);
    if (inherited.length === clauses.length || !inherited.every((clause) => own.has(clause))) continue;
    if (index.meant(inherited) !== kinds) continue;
    for (const clause of inherited) covered.add(clause);
    bases.push(typeOf([node]));
  }
  const addsShape = clauses.some((clause) => !covered.has(clause) && (isChoice(clause) || hasShape(clause)));
  if (bases.length === 1 && !addsShape && bases[0] !== type && bases[0].definition) type.refines = bases[0];
  if (type.kind === 'object')
    type.bases = bases.filter((base) => base.kind === 'object').filter((base) => base !== type);
}
