import type { ObjectValue, Value } from '../value/value.ts';
import { STRING, type Term } from './logic/term.ts';
import { TRUE } from './logic/terms.ts';
import {
  denied,
  exhausted,
  type Fact,
  found,
  impossible,
  MAX_SIZE,
  type Obstacle,
  type Outcome,
  type Stated,
  sizeRange,
  stated,
  TOO_LARGE,
  unknown,
  type Workshop,
  within,
} from './outcome.ts';

/** Keys that read well where any key would do. */
const SPARE_KEYS = ['extra', 'other', 'more'];
const TANGLED = 'several rules each need a property, and no way was found to serve them all';

type Entry = { readonly kind: 'entry'; readonly key: string; readonly value: Value };

/** An object with as few members as the facts allow. */
export function buildObject(shop: Workshop, facts: readonly Fact[]): Outcome {
  return new ObjectBuilder(shop, facts).build();
}

class ObjectBuilder {
  private readonly object: ObjectValue = new Map();
  private readonly required: Stated<'has'>[];
  private readonly named = new Map<string, Stated<'member'>[]>();
  private readonly general: Stated<'members'>[];
  /** What a member has to be so that it goes on breaking the rules that it was put there to break. */
  private readonly duties = new Map<string, Term>();

  constructor(
    private readonly shop: Workshop,
    private readonly facts: readonly Fact[],
  ) {
    this.required = stated(facts, 'has');
    this.general = stated(facts, 'members');
    for (const fact of stated(facts, 'member')) {
      this.named.set(fact.atom.key, [...(this.named.get(fact.atom.key) ?? []), fact]);
    }
  }

  build(): Outcome {
    const { least, most, facts: sizeFacts } = sizeRange(this.facts);
    if (least > most) return impossible(sizeFacts);
    if (this.required.length > most) return impossible([...sizeFacts, ...this.required]);
    const obstacle = this.addRequired() ?? this.addOffenders(most, sizeFacts) ?? this.fill(least, sizeFacts);
    return obstacle ?? found(this.object);
  }

  private factsAbout(key: string): Stated<'member' | 'members'>[] {
    const general = this.general.filter(({ atom }) => this.shop.judge.holds(atom.name, key));
    return [...(this.named.get(key) ?? []), ...general];
  }

  private valueFor(key: string, extra: Term): Outcome {
    this.shop.spend(1);
    return this.shop.part(this.shop.logic.all([...this.factsAbout(key).map(({ atom }) => atom.value), extra]));
  }

  /** Newest first, since that is where a contradiction is most likely; a proof outranks a doubt. */
  private addRequired(): Obstacle | undefined {
    let doubt: Obstacle | undefined;
    for (const { atom } of this.required) this.object.set(atom.key, null);
    for (const fact of this.required.toReversed()) {
      const { key } = fact.atom;
      const outcome = this.valueFor(key, TRUE);
      if (outcome.kind === 'found') this.object.set(key, outcome.value);
      else if (outcome.kind === 'unknown') doubt ??= within([fact], key, outcome);
      else return within([fact, ...this.factsAbout(key)], key, outcome);
    }
    return doubt;
  }

  /** For each denied rule about members, a member that breaks it. */
  private addOffenders(most: number, sizeFacts: readonly Fact[]): Obstacle | undefined {
    const { logic, judge } = this.shop;
    let doubt: Obstacle | undefined;
    for (const fact of denied(this.facts, 'members')) {
      const { name } = fact.atom;
      const wrong = logic.not(fact.atom.value);
      const isFull = this.object.size >= most;
      const keys = [...new Set([...this.object.keys(), ...(isFull ? [] : this.named.keys())])];
      const entry = this.findEntry(
        keys.filter((key) => judge.holds(name, key)),
        isFull ? undefined : name,
        wrong,
      );
      if (entry.kind === 'entry') {
        this.object.set(entry.key, entry.value);
        this.duties.set(entry.key, logic.all([wrong, this.duties.get(entry.key) ?? TRUE]));
      } else if (this.duties.size === 0)
        return exhausted(isFull ? [fact, ...sizeFacts, ...this.required] : [fact], [entry]);
      else {
        // Earlier offenders may be in the way, so only a failure without them is a proof.
        const others = this.facts.filter(({ term }) => term.kind !== 'not' || term === fact.term);
        const alone = buildObject(this.shop, others);
        if (alone.kind === 'impossible') return alone;
        doubt ??= unknown([fact], TANGLED);
      }
    }
    return doubt;
  }

  private fill(least: number, reasons: readonly Fact[]): Obstacle | undefined {
    if (least > MAX_SIZE) return unknown(reasons, TOO_LARGE);
    while (this.object.size < least) {
      const unused = [...this.named.keys()].filter((key) => !this.object.has(key));
      const entry = this.findEntry(unused, TRUE, TRUE);
      if (entry.kind !== 'entry')
        return exhausted(reasons, [{ ...entry, path: [], sources: impossible(this.general).sources }]);
      this.object.set(entry.key, entry.value);
    }
    return undefined;
  }

  /** A member that meets `value`, under one of the keys or else under a new key that meets `name`. */
  private findEntry(keys: readonly string[], name: Term | undefined, value: Term): Entry | Obstacle {
    const failures: Obstacle[] = [];
    for (const key of this.candidates(keys, name, value, failures)) {
      const outcome = this.valueFor(key, this.shop.logic.all([value, this.duties.get(key) ?? TRUE]));
      if (outcome.kind === 'found') return { kind: 'entry', key, value: outcome.value };
      failures.push(within(this.factsAbout(key), key, outcome));
    }
    return exhausted(this.general, failures);
  }

  private *candidates(
    keys: readonly string[],
    name: Term | undefined,
    value: Term,
    failures: Obstacle[],
  ): Generator<string> {
    yield* keys;
    if (!name) return;
    const { logic, judge } = this.shop;
    const isTaken = (key: string): boolean => this.object.has(key) || this.named.has(key);
    const spare = SPARE_KEYS.find((key) => !isTaken(key)) ?? `key${this.object.size + 1}`;
    if (!isTaken(spare) && judge.holds(name, spare)) yield spare;
    const taken = logic.among([...this.object.keys(), ...this.named.keys()]);
    // The keys under a rule that rules the value out by itself need not be told apart.
    const hopeless = this.general
      .filter(({ atom }) => this.shop.part(logic.all([atom.value, value])).kind === 'impossible')
      .map(({ atom }) => atom.name);
    const rules = [...new Set(this.general.map(({ atom }) => atom.name))].filter((rule) => !hopeless.includes(rule));
    const demands = [logic.types(STRING), name, logic.not(taken), ...hopeless.map(logic.not)];
    yield* this.oneKeyOfEachKind(demands, rules, failures);
  }

  /** Keys that fall under the same rules are alike, so one of each combination stands for all. */
  private *oneKeyOfEachKind(demands: Term[], rules: readonly Term[], failures: Obstacle[]): Generator<string> {
    const { logic, judge } = this.shop;
    const outcome = this.shop.part(logic.all(demands));
    if (outcome.kind === 'unknown') failures.push(outcome);
    if (outcome.kind !== 'found') return;
    const key = outcome.value as string;
    yield key;
    const sides = rules.map((rule) => (judge.holds(rule, key) ? rule : logic.not(rule)));
    for (const [at, side] of sides.entries()) {
      yield* this.oneKeyOfEachKind([...demands, ...sides.slice(0, at), logic.not(side)], rules.slice(at + 1), failures);
    }
  }
}
