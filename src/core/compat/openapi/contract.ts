import { forDirection } from '../../schema/direction.ts';
import type { SchemaGraph } from '../../schema/graph.ts';
import type { SchemaFile, SchemaNode } from '../../schema/node.ts';
import { linkOperation, listOperations, type Operation } from '../../schema/openapi.ts';
import type { Value } from '../../value/value.ts';
import type { Finding } from '../finding.ts';

/** Two schemas for the same thing: what the earlier version promised, and what the later one does. */
export interface Pair {
  /** `POST /pets, request body`. */
  readonly subject: string;
  readonly direction: 'request' | 'response';
  readonly earlier: SchemaNode;
  readonly later: SchemaNode;
}

/** What comparing two operations comes to: findings that need no search, and schemas that do. */
export type Item = Finding | Pair;

/** The operations of a file by method and route. The names of path parameters never reach the wire, so they do not count. */
export async function operationsOf(graph: SchemaGraph, file: SchemaFile): Promise<Map<string, Operation>> {
  const operations = new Map<string, Operation>();
  for (const entry of await listOperations(graph, file)) {
    const key = `${entry.method} ${entry.route.replace(/\{[^}]*\}/g, '{}')}`;
    operations.set(
      operations.has(key) ? `${entry.method} ${entry.route}` : key,
      await linkOperation(graph, file, entry),
    );
  }
  return operations;
}

/** For a change that is not about a document, the witness names the exchange that no longer works. */
export function exchange({ method, route }: Operation, details: Record<string, Value> = {}): Value {
  return new Map([['method', method], ['path', route], ...Object.entries(details)]);
}

/** The pairs with `readOnly` and `writeOnly` applied. They are copied together, so that they go on sharing their parts. */
export function directed(pairs: readonly Pair[]): Map<Pair, readonly [earlier: SchemaNode, later: SchemaNode]> {
  const result = new Map<Pair, readonly [SchemaNode, SchemaNode]>();
  for (const direction of ['request', 'response'] as const) {
    const group = pairs.filter((pair) => pair.direction === direction);
    if (group.length === 0) continue;
    const all = {
      origin: group[0].earlier.origin,
      prefixItems: group.flatMap(({ earlier, later }) => [earlier, later]),
    };
    const copies = forDirection(all, direction).prefixItems ?? [];
    for (const [index, pair] of group.entries()) result.set(pair, [copies[2 * index], copies[2 * index + 1]]);
  }
  return result;
}
