import type { Progress } from '../diagnostics/reporter.ts';
import type { SchemaNode } from '../schema/node.ts';
import { childrenOf, dereference, reachable } from '../schema/walk.ts';
import { Interner } from '../value/interner.ts';
import type { Value } from '../value/value.ts';

type Keyword = keyof SchemaNode;

const VALUES = ['const', 'minimum', 'maximum', 'exclusiveMinimum', 'exclusiveMaximum', 'multipleOf'] as const;
const PLAIN: readonly Keyword[] = [
  'never',
  'minLength',
  'maxLength',
  'minItems',
  'maxItems',
  'uniqueItems',
  'minContains',
  'maxContains',
  'minProperties',
  'maxProperties',
];
const SINGLE_CHILDREN = [
  'ref',
  'not',
  'if',
  'ifTrue',
  'ifFalse',
  'items',
  'contains',
  'unevaluatedItems',
  'additionalProperties',
  'propertyNames',
  'unevaluatedProperties',
] as const;
const UNORDERED_CHILDREN = ['allOf', 'anyOf', 'oneOf'] as const;

/** What a node says by itself, and its children in groups. The order within a group does not count. */
interface NodeSummary {
  readonly label: string;
  readonly groups: readonly (readonly SchemaNode[])[];
}

/**
 * Gives the same number to nodes that are the same schema once annotations, order and the names of definitions are
 * set aside. It starts from what each node says by itself, and splits classes by the classes of their children until
 * nothing changes, which also settles cycles.
 */
export function classify(
  roots: readonly SchemaNode[],
  assertFormats: boolean | undefined,
  progress?: Progress,
): Map<SchemaNode, number> {
  const nodes = reachable(roots.map(dereference), (node) => childrenOf(node).map(dereference));
  const indexes = new Map(nodes.map((node, index) => [node, index]));
  const values = new Interner();
  const countsContains = nodes.some((node) => node.unevaluatedItems);
  const summaries = nodes.map((node) => summaryOf(node, values, assertFormats, countsContains));
  const children = summaries.map(({ groups }) =>
    groups.map((group) => group.map((child) => indexes.get(dereference(child)) as number)),
  );
  let { classes, size } = numbered(summaries.map(({ label }) => label));
  for (let before = 0; size > before; ) {
    progress?.();
    const current = classes;
    const signature = (group: number[]): unknown => group.map((child) => current[child]).sort();
    before = size;
    ({ classes, size } = numbered(
      children.map((groups, index) => `${current[index]}:${groups.map(signature).join(';')}`),
    ));
  }
  return new Map(nodes.map((node, index) => [node, classes[index]]));
}

function numbered(signatures: readonly string[]): { classes: number[]; size: number } {
  const numbers = new Map<string, number>();
  const classes = signatures.map((signature) => {
    if (!numbers.has(signature)) numbers.set(signature, numbers.size);
    return numbers.get(signature) as number;
  });
  return { classes, size: numbers.size };
}

function summaryOf(
  node: SchemaNode,
  values: Interner,
  assertFormats: boolean | undefined,
  countsContains: boolean,
): NodeSummary {
  const label: unknown[] = [];
  const groups: (readonly SchemaNode[])[] = [];
  const say = (keyword: Keyword, what: unknown): void => void (what !== undefined && label.push(keyword, what));
  const hold = (keyword: Keyword, name: string | number, group: readonly SchemaNode[]): void => {
    say(keyword, name);
    groups.push(group);
  };
  const idOf = (value: Value): number => values.idOf(value);

  for (const keyword of PLAIN) say(keyword, node[keyword]);
  for (const keyword of VALUES) if (node[keyword] !== undefined) say(keyword, idOf(node[keyword]));
  say('types', node.types?.toSorted());
  say('enum', node.enum?.map(idOf).sort());
  say('required', node.required?.toSorted());
  say('pattern', node.pattern?.source);
  if (assertFormats ?? node.assertsFormat) say('format', node.format);
  if (countsContains) say('containsEvaluates', node.containsEvaluates);
  for (const [key, names] of byKey(node.dependentRequired)) say('dependentRequired', [key, names.toSorted()]);

  for (const keyword of SINGLE_CHILDREN) if (node[keyword]) hold(keyword, '', [node[keyword]]);
  for (const keyword of UNORDERED_CHILDREN) if (node[keyword]) hold(keyword, '', node[keyword]);
  for (const [index, child] of node.prefixItems?.entries() ?? []) hold('prefixItems', index, [child]);
  for (const keyword of ['properties', 'dependentSchemas'] as const) {
    for (const [key, child] of byKey(node[keyword])) hold(keyword, key, [child]);
  }
  const patterns = node.patternProperties?.map(({ pattern, schema }) => [pattern.source, schema] as const);
  for (const [source, child] of byKey(patterns)) hold('patternProperties', source, [child]);
  return { label: JSON.stringify(label), groups };
}

function byKey<Entry>(entries: Iterable<readonly [string, Entry]> = []): (readonly [string, Entry])[] {
  return [...entries].sort(([a], [b]) => (a < b ? -1 : 1));
}
