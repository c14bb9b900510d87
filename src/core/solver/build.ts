import type { Value } from '../value/value.ts';
import { buildArray } from './arrays.ts';
import type { Facts } from './facts.ts';
import { ARRAY, BOOLEAN, NULL, NUMBER, OBJECT, STRING, type Types, typeOf } from './logic/term.ts';
import { buildNumber } from './numbers.ts';
import { buildObject } from './objects.ts';
import {
  exhausted,
  type Fact,
  found,
  impossible,
  type Outcome,
  type SearchContext,
  stated,
  type Unsolved,
} from './outcome.ts';
import { buildString } from './strings.ts';

const TYPE_ORDER = [STRING, NUMBER, BOOLEAN, NULL, OBJECT, ARRAY];

/** A small value that meets the plain facts, or the reason why there is none. It may ignore the choices. */
export function build(context: SearchContext, facts: Facts): Outcome {
  context.spend(4 + (facts.atoms.length >> 2));
  const [listed] = stated(facts.atoms, 'among').sort((a, b) => a.atom.values.length - b.atom.values.length);
  if (listed) return pick(context, facts, listed.atom.values, [listed]);
  // A schema with keywords about properties means an object, even if it would let a string pass.
  const constrainedTypes = facts.atoms.reduce((types, { term }) => types | ('on' in term ? term.on : 0), 0);
  const order = TYPE_ORDER.filter((type) => type & facts.types).sort(
    (a, b) => Number((b & constrainedTypes) !== 0) - Number((a & constrainedTypes) !== 0),
  );
  const failures: Unsolved[] = [];
  for (const type of order) {
    const outcome = buildOfType(context, facts, type);
    if (outcome.kind === 'found') return outcome;
    failures.push(outcome);
  }
  return exhausted(facts.typeFacts, failures);
}

function buildOfType(context: SearchContext, facts: Facts, type: Types): Outcome {
  if (type === NULL || type === BOOLEAN) return pick(context, facts, type === NULL ? [null] : [true, false], []);
  const atoms = facts.atoms.filter(({ atom: core }) => {
    return 'on' in core ? core.on === type : core.kind === 'among' && core.values.some((one) => typeOf(one) & type);
  });
  if (type === NUMBER) return buildNumber(context, atoms, facts.types & NUMBER);
  if (type === STRING) return buildString(context, atoms);
  return type === ARRAY ? buildArray(context, atoms) : buildObject(context, atoms);
}

/** The first of the values that meets every fact, choices included. */
function pick(context: SearchContext, facts: Facts, values: readonly Value[], reasons: readonly Fact[]): Outcome {
  const all = [...facts.typeFacts, ...facts.atoms, ...facts.choices];
  const failedFacts = new Set(reasons);
  for (const value of values) {
    context.spend(1);
    const failedFact = all.find(({ term }) => !context.evaluator.holds(term, value));
    if (!failedFact) return found(value);
    failedFacts.add(failedFact);
  }
  return impossible([...failedFacts]);
}
