import { ApplicableSchemas } from '../schema/applicable.ts';
import type { SchemaNode } from '../schema/node.ts';
import type { Path } from '../value/pointer.ts';

/** One location in the data that both versions describe. In `path`, `*` stands for any item or entry. */
export interface SharedLocation {
  readonly path: Path;
  readonly before: ApplicableSchemas;
  readonly after: ApplicableSchemas;
}

/** What a walk has visited: for each schema of the later version, those of the earlier one that it was set beside. */
export type Visited = Map<SchemaNode, Set<SchemaNode>>;

/** Walks two versions of a schema side by side, nearest first. Each pair of schemas is visited once. */
export function* walkInStep(
  earlier: SchemaNode | undefined,
  later: SchemaNode | undefined,
  visited: Visited = new Map(),
): Generator<SharedLocation> {
  const rootOf = (node?: SchemaNode): ApplicableSchemas => new ApplicableSchemas(node ? [node] : []);
  const steps: SharedLocation[] = [{ path: [], before: rootOf(earlier), after: rootOf(later) }];
  for (const step of steps) {
    const { path, before, after } = step;
    if (before.roots.length === 0 || !markVisited(visited, step)) continue;
    yield step;
    const inside = (key: string, pick: (schemas: ApplicableSchemas) => ApplicableSchemas): void =>
      void steps.push({ path: [...path, key], before: pick(before), after: pick(after) });
    const known = new Set(before.names);
    for (const name of after.names) if (known.has(name)) inside(name, (schemas) => schemas.member(name));
    for (let index = 0; index < after.tupleLength; index++) inside(String(index), (schemas) => schemas.item(index));
    inside('*', (schemas) => schemas.item(Infinity));
    inside('*', (schemas) => schemas.otherMembers());
  }
}

/** Says whether anything was new. */
function markVisited(visited: Visited, { before, after }: SharedLocation): boolean {
  let isNew = false;
  for (const root of after.roots) {
    const seen = visited.get(root) ?? new Set();
    isNew ||= !seen.has(before.roots[0]);
    visited.set(root, seen.add(before.roots[0]));
  }
  return isNew;
}
