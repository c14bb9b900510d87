import { JsonKnifeError } from '../diagnostics/error.ts';
import type { SchemaGraph } from '../schema/graph.ts';
import { locationOf, type SchemaLocation } from '../schema/location.ts';
import type { SchemaNode } from '../schema/node.ts';
import { childrenOf, reachable } from '../schema/walk.ts';

/** Each loop makes the linker start again, so only so many are looked for. */
const MAX_LOOPS = 20;

export interface LinkedSchemas {
  readonly nodes: ReadonlyMap<SchemaLocation, SchemaNode>;
  /** The nodes that have or reach a fault. */
  readonly unsound: ReadonlySet<SchemaNode>;
}

/** Links every schema in a graph that tolerates faults and records them in `faults`. */
export function linkAll(
  graph: SchemaGraph,
  schemas: readonly SchemaLocation[],
  faults: Map<SchemaLocation, JsonKnifeError>,
): LinkedSchemas {
  const nodes = new Map<SchemaLocation, SchemaNode>();
  const loops = new Set<string>();
  for (const location of schemas) {
    try {
      nodes.set(location, graph.link(location.file, location.path));
    } catch (error) {
      if (!(error instanceof JsonKnifeError) || error.code !== 'invalid-schema') throw error;
      // The hint spells out the loop, from wherever it was entered.
      const loop = [...new Set(error.hint?.split(' '))].sort().join();
      if (!loops.has(loop)) faults.set(location, error);
      if (loops.add(loop).size > MAX_LOOPS) throw error;
    }
  }
  if (faults.size === 0) return { nodes, unsound: new Set() };
  const all = reachable(nodes.values());
  const parents = new Map<SchemaNode, SchemaNode[]>(all.map((node) => [node, []]));
  for (const node of all) for (const child of childrenOf(node)) parents.get(child)?.push(node);
  const faulty = all.filter((node) => faults.has(locationOf(node)));
  return { nodes, unsound: new Set(reachable(faulty, (node) => parents.get(node) ?? [])) };
}
