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
  type Obstacle,
  type Outcome,
  stated,
  type Workshop,
} from './outcome.ts';
import { buildString } from './strings.ts';

const TYPE_ORDER = [STRING, NUMBER, BOOLEAN, NULL, OBJECT, ARRAY];

/** A small value that meets the plain facts, or the reason why there is none. It may ignore the choices. */
export function build(shop: Workshop, facts: Facts): Outcome {
  shop.spend(4 + (facts.atoms.length >> 2));
  const [listed] = stated(facts.atoms, 'among').sort((a, b) => a.atom.values.length - b.atom.values.length);
  if (listed) return pick(shop, facts, listed.atom.values, [listed]);
  // A schema that speaks of properties means an object, even if it would let a string pass.
  const spokenOf = facts.atoms.reduce((types, { term }) => types | ('on' in term ? term.on : 0), 0);
  const order = TYPE_ORDER.filter((type) => type & facts.types).sort(
    (a, b) => Number((b & spokenOf) !== 0) - Number((a & spokenOf) !== 0),
  );
  const failures: Obstacle[] = [];
  for (const type of order) {
    const outcome = buildOfType(shop, facts, type);
    if (outcome.kind === 'found') return outcome;
    failures.push(outcome);
  }
  return exhausted(facts.typeFacts, failures);
}

function buildOfType(shop: Workshop, facts: Facts, type: Types): Outcome {
  if (type === NULL || type === BOOLEAN) return pick(shop, facts, type === NULL ? [null] : [true, false], []);
  const atoms = facts.atoms.filter(({ atom: core }) => {
    return 'on' in core ? core.on === type : core.kind === 'among' && core.values.some((one) => typeOf(one) & type);
  });
  if (type === NUMBER) return buildNumber(shop, atoms, facts.types & NUMBER);
  if (type === STRING) return buildString(shop, atoms);
  return type === ARRAY ? buildArray(shop, atoms) : buildObject(shop, atoms);
}

/** The first of the values that meets every fact, choices included. */
function pick(shop: Workshop, facts: Facts, values: readonly Value[], reasons: readonly Fact[]): Outcome {
  const all = [...facts.typeFacts, ...facts.atoms, ...facts.choices];
  const objections = new Set(reasons);
  for (const value of values) {
    shop.spend(1);
    const objection = all.find(({ term }) => !shop.judge.holds(term, value));
    if (!objection) return found(value);
    objections.add(objection);
  }
  return impossible([...objections]);
}
