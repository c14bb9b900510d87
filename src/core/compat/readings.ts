import type { SchemaNode } from '../schema/node.ts';
import { addsNull } from '../schema/nullable.ts';
import { childrenOf, inPlaceChildren, reachable } from '../schema/walk.ts';
import { Reading, type ReadingOptions } from '../validate/readings.ts';
import { formatPointer } from '../value/pointer.ts';
import { compareSchemas } from './compare.ts';
import { Comparer } from './comparer.ts';
import type { ChangeFinding, CompareSettings, SideNames } from './finding.ts';

/** Asks whether `rejecting` accepts all that `accepting` does. */
export interface SchemaQuestion {
  readonly accepting: SchemaNode;
  readonly rejecting: SchemaNode;
  readonly sides: SideNames;
}

const BY_TAG = 'the discriminator picks the branch';
const LENIENT = '"nullable" always allows null';

const OTHER_READINGS: readonly (readonly [ReadingOptions, string])[] = [
  [{ discriminator: true }, BY_TAG],
  [{ lenientNullable: true }, LENIENT],
  [{ discriminator: true, lenientNullable: true }, `${BY_TAG} and ${LENIENT}`],
];

/**
 * The findings for each question: first by the specification, then those that only another reading of
 * `discriminator` or `nullable` has. The questions of one reading share a solver and a budget.
 */
export function compareInAllReadings(
  questions: readonly SchemaQuestion[],
  settings: CompareSettings,
): ChangeFinding[][] {
  const literal = answer(questions, settings);
  const results = literal.findings;
  const nodes = reachable(questions.flatMap(({ accepting, rejecting }) => [accepting, rejecting]));
  const tagged = leadingTo(nodes, (node) => node.discriminator !== undefined);
  const nullable = leadingTo(nodes, dependsOnNullable);
  for (const [options, condition] of OTHER_READINGS) {
    const sets = [...(options.discriminator ? [tagged] : []), ...(options.lenientNullable ? [nullable] : [])];
    const affected = [...questions.entries()].filter(([, { accepting, rejecting }]) =>
      sets.every((set) => set.has(accepting) || set.has(rejecting)),
    );
    if (affected.length === 0) continue;
    const reading = new Reading(options);
    const copies = affected.map(([, { accepting, rejecting, sides }]) => ({
      accepting: reading.of(accepting),
      rejecting: reading.of(rejecting),
      sides,
    }));
    for (const [at, findings] of answer(copies, settings).findings.entries()) {
      const [index, question] = affected[at];
      const added = findings.filter((finding) => isNew(finding, results[index], literal.comparer, question));
      results[index].push(
        ...added.map((finding) => ({ ...finding, reading: options, message: `${finding.message} (if ${condition})` })),
      );
    }
  }
  return results;
}

function answer(
  questions: readonly SchemaQuestion[],
  settings: CompareSettings,
): { comparer: Comparer; findings: ChangeFinding[][] } {
  const comparer = new Comparer(
    questions.flatMap(({ accepting, rejecting }) => [accepting, rejecting]),
    settings,
  );
  let isBudgetReported = false;
  const findings = questions.map(({ accepting, rejecting, sides }) => {
    const found = compareSchemas(comparer, accepting, rejecting, sides);
    // Once the budget is gone, the first question that it left open stands for the rest.
    const reported = isBudgetReported ? found.filter(({ verdict }) => verdict === 'breaking') : found;
    isBudgetReported ||= comparer.isSpent && found.some(({ verdict }) => verdict === 'undecided');
    return reported;
  });
  return { comparer, findings };
}

function isNew(
  finding: ChangeFinding,
  known: readonly ChangeFinding[],
  literal: Comparer,
  question: SchemaQuestion,
): boolean {
  if (finding.verdict === 'undecided') return known.length === 0;
  const address = ({ at }: ChangeFinding): string => `${at.file.url}#${formatPointer(at.path)}`;
  const breaks = known.filter(({ verdict }) => verdict === 'breaking');
  if (breaks.some((other) => address(other) === address(finding) && other.message.startsWith(finding.message))) {
    return false;
  }
  const claim = { kind: 'found', value: finding.witness } as const;
  return breaks.length === 0 || literal.confirmed(claim, question.accepting, question.rejecting).kind !== 'found';
}

/** False of `{type: string, nullable: true}`, which allows null in every reading. */
function dependsOnNullable(node: SchemaNode): boolean {
  if (!addsNull(node, { lenient: true })) return false;
  return !addsNull(node) || node.enum !== undefined || node.const !== undefined || inPlaceChildren(node).length > 0;
}

/** Those of the nodes that pass the test, and all that lead to them. */
function leadingTo(nodes: readonly SchemaNode[], test: (node: SchemaNode) => boolean): Set<SchemaNode> {
  const targets = nodes.filter(test);
  if (targets.length === 0) return new Set();
  const parents = new Map<SchemaNode, SchemaNode[]>(nodes.map((node) => [node, []]));
  for (const node of nodes) for (const child of childrenOf(node)) parents.get(child)?.push(node);
  return new Set(reachable(targets, (node) => parents.get(node) ?? []));
}
