import type { SchemaFile } from '../../schema/node.ts';
import type { Type, TypeModel } from '../model/types.ts';
import type { Layout } from './placement.ts';

/** A model, and those of its types that need a declaration somewhere. */
export interface Claimant {
  readonly model: TypeModel;
  readonly layout: Layout;
  readonly named: ReadonlySet<Type>;
}

/** The same type as another claimant has it. */
export interface Import<C> {
  readonly from: C;
  readonly type: Type;
}

/**
 * For each claimant, the types that another one declares. A type belongs to the claimant that was given its file.
 * Failing that it goes to the first that has it among those that depend on the fewest others, which avoids cycles.
 */
export function findImports<C extends Claimant>(claimants: readonly C[]): Map<Type, Import<C>>[] {
  if (claimants.length === 1) return [new Map()];
  const dependencies = new Map(claimants.map((claimant) => [claimant, countDependencies(claimant, claimants)]));
  const holders = new Map<string, Import<C>[]>();
  for (const from of claimants.toSorted((a, b) => (dependencies.get(a) ?? 0) - (dependencies.get(b) ?? 0))) {
    for (const type of from.named) {
      const address = addressIn(from, type);
      holders.set(address, [...(holders.get(address) ?? []), { from, type }]);
    }
  }
  return claimants.map((claimant) => {
    const imports = new Map<Type, Import<C>>();
    for (const type of claimant.named) {
      const file = homeFile(claimant, type);
      if (isGiven(claimant, file)) continue;
      const all = holders.get(addressIn(claimant, type)) ?? [];
      const keeper = all.find(({ from }) => isGiven(from, file)) ?? all[0];
      // Two jobs on one schema are two renderings of it, and each has to be complete.
      if (!isGiven(claimant, keeper.from.model.files[0])) imports.set(type, keeper);
    }
    return imports;
  });
}

function addressIn(claimant: Claimant, type: Type): string {
  return `${homeFile(claimant, type)?.url}\n${claimant.model.addressOf(type)}`;
}

function homeFile({ layout }: Claimant, type: Type): SchemaFile | undefined {
  return (layout.placements.get(type)?.home ?? type).definition?.origin.file;
}

function isGiven({ model }: Claimant, file: SchemaFile | undefined): boolean {
  return model.files.some(({ url }) => url === file?.url);
}

function countDependencies(claimant: Claimant, all: readonly Claimant[]): number {
  const files = [...new Set(Array.from(claimant.named, (type) => homeFile(claimant, type)))];
  return all.filter((other) => other !== claimant && files.some((file) => isGiven(other, file))).length;
}
