import type { SchemaNode } from '../schema/node.ts';
import { dereference } from '../schema/walk.ts';
import { declaredFor } from '../solver/logic/keys.ts';
import type { Term } from '../solver/logic/term.ts';
import type { Rule } from '../solver/logic/translate.ts';
import type { Outcome } from '../solver/outcome.ts';
import { formatPointer } from '../value/pointer.ts';
import type { Comparer, Effort } from './comparer.ts';
import type { Finding, Sides } from './finding.ts';
import { type Case, Ledger } from './ledger.ts';
import { Place } from './places.ts';
import { type Breach, fromRoot, leadsFurther, placeAfter, type Route } from './route.ts';
import { formerBranches, successor } from './unions.ts';

/** A schema of the rejecting side that is still to be looked into. */
interface Visit {
  readonly node: SchemaNode;
  readonly route: Route | undefined;
  /** What the accepting side has there. */
  readonly place: Place;
}

/** The findings that keep every document of one schema from being valid under another. None means that it is proved. */
export function compareSchemas(
  comparer: Comparer,
  accepting: SchemaNode,
  rejecting: SchemaNode,
  sides: Sides,
): Finding[] {
  if (comparer.logic.schema(accepting) === comparer.logic.schema(rejecting)) return [];
  return new Comparison(comparer, accepting, rejecting, sides).run();
}

/**
 * A document fails a schema by breaking one of its rules. This asks the solver about each rule, and where a rule can
 * be broken and only applies another schema, about the rules of that. Every question is about a whole document, and
 * every split covers all cases, so the verdict never depends on how well the two sides were matched up.
 */
class Comparison implements Case {
  private readonly given: Term;
  private readonly queue: Visit[] = [];
  private readonly seen: Set<string>;
  private readonly ledger = new Ledger(this);

  constructor(
    readonly comparer: Comparer,
    readonly accepting: SchemaNode,
    readonly rejecting: SchemaNode,
    readonly sides: Sides,
  ) {
    const { logic } = comparer;
    const place = new Place([accepting]);
    this.seen = comparer.newRecord(sides);
    this.given = logic.all([logic.schema(accepting), comparer.assumption(place, new Place([rejecting]))]);
  }

  /** Breadth first, so that each witness takes the shortest way to its place. */
  run(): Finding[] {
    const { logic } = this.comparer;
    // One proof for the whole can be far shorter than one for each rule.
    if (this.ask(undefined, logic.not(logic.schema(this.rejecting)), 'overall').kind === 'impossible') return [];
    this.enqueue({ node: this.rejecting, route: undefined, place: new Place([this.accepting]) });
    for (const visit of this.queue) this.lookInto(visit);
    return this.ledger.close();
  }

  ask(route: Route | undefined, term: Term, effort: Effort = 'quick'): Outcome {
    return this.comparer.ask([fromRoot(route, term), this.given], effort);
  }

  /** A schema that has been looked into by another route is not looked into again, which ends recursion. */
  private descend(visit: Visit, breach: Breach, outcome: Outcome): void {
    if (!this.enqueue(visit) || outcome.kind === 'found') this.ledger.reserve(breach);
  }

  private enqueue({ node, route, place }: Visit): boolean {
    const { schema } = this.comparer.logic;
    const target = dereference(node);
    const address = `${target.origin.file.url}#${formatPointer(target.origin.path)}`;
    const key = `${schema(target).id} ${place.roots.map((root) => schema(root).id).sort()} ${address}`;
    if (route && this.seen.has(key)) return false;
    this.seen.add(key);
    this.queue.push({ node: target, route, place });
    return true;
  }

  private lookInto(visit: Visit): void {
    const { logic } = this.comparer;
    const known = new Set(visit.place.parts.flatMap((part) => logic.rulesOf(part)).map(({ term }) => term));
    const rules = logic.rulesOf(visit.node);
    for (const rule of rules.filter(({ term }) => !known.has(term))) this.check(visit, rule);
    this.checkTogether(
      visit,
      rules.filter(({ term }) => known.has(term)),
    );
  }

  /** Rules that both sides state nearly always hold, so they are cleared in bulk. */
  private checkTogether(visit: Visit, rules: readonly Rule[]): void {
    const { logic } = this.comparer;
    if (rules.length === 1) this.check(visit, rules[0]);
    if (rules.length < 2) return;
    if (this.ask(visit.route, logic.not(logic.all(rules.map(({ term }) => term)))).kind === 'impossible') return;
    this.checkTogether(visit, rules.slice(0, rules.length >> 1));
    this.checkTogether(visit, rules.slice(rules.length >> 1));
  }

  private check({ route, place }: Visit, rule: Rule): void {
    const breach: Breach = { route, place, rule, term: this.comparer.logic.not(rule.term) };
    const outcome = this.ask(route, breach.term);
    if (outcome.kind === 'impossible') return;
    const { node, keyword } = rule.source;
    const isUnion = (keyword === 'anyOf' || keyword === 'oneOf') && !rule.exclusive;
    if (this.comparer.isSpent) this.ledger.enter(breach, outcome);
    else if (isUnion) this.splitByBranch(breach, node[keyword] ?? [], outcome);
    else if (keyword === 'additionalProperties' || keyword === 'unevaluatedProperties')
      this.splitByName(breach, outcome);
    else this.follow(breach, outcome);
  }

  /** Goes on into the schema that the rule applies, or reports the rule if it has none with anything to say. */
  private follow(breach: Breach, outcome: Outcome, ...conditions: Term[]): void {
    const { logic } = this.comparer;
    const { rule, route, place } = breach;
    if (outcome.kind === 'impossible') return;
    if (!leadsFurther(rule)) this.ledger.enter(breach, outcome);
    else {
      const { applies } = rule;
      const wrap = (inner: Term): Term => logic.all([logic.not(applies.with(logic.not(inner))), ...conditions]);
      const visit = { node: applies.schema, route: { previous: route, rule, wrap }, place: placeAfter(place, rule) };
      this.descend(visit, breach, outcome);
    }
  }

  /** A property that is no longer declared falls under the rule for the rest, and gets a finding of its own. */
  private splitByName(breach: Breach, whole: Outcome): void {
    const { logic } = this.comparer;
    const { route, place, rule } = breach;
    const { node, keyword } = rule.source;
    const schema = rule.applies?.schema as SchemaNode;
    const declarers = keyword === 'unevaluatedProperties' ? new Place([node]).parts : [node];
    const isLeftOver = (key: string): boolean => declarers.every((part) => declaredFor(part, key).length === 0);
    const cleared: Term[] = [];
    for (const key of place.names.filter(isLeftOver)) {
      const applies = { schema, with: (is: Term) => logic.member(key, is) };
      const named = { ...rule, key, applies, term: applies.with(logic.schema(schema)) };
      const term = logic.all([logic.not(named.term), breach.term]);
      this.follow({ ...breach, rule: named, term }, this.ask(route, term), breach.term);
      cleared.push(named.term);
    }
    const term = logic.all([breach.term, ...cleared]);
    this.follow({ ...breach, term }, cleared.length > 0 ? this.ask(route, term) : whole, ...cleared);
  }

  /** A value that no branch takes any more is best explained by the branch that used to take it. */
  private splitByBranch(breach: Breach, branches: readonly SchemaNode[], whole: Outcome): void {
    const { logic } = this.comparer;
    const { route, place, rule } = breach;
    const formers = formerBranches(this.comparer, place, branches);
    const kept = new Set(branches.map(logic.schema));
    const rest = [breach.term];
    for (const former of formers.filter((one) => !kept.has(logic.schema(one)))) {
      const term = logic.all([logic.schema(former), ...rest]);
      const outcome = this.ask(route, term);
      if (outcome.kind === 'impossible') continue;
      rest.push(logic.not(logic.schema(former)));
      const node = successor(this.comparer, former, formers, branches);
      const wrap = (inner: Term): Term => logic.all([inner, term]);
      const part = { ...breach, term, former };
      if (node)
        this.descend({ node, route: { previous: route, rule, wrap }, place: new Place([former]) }, part, outcome);
      else this.ledger.enter(part, outcome);
    }
    const term = logic.all(rest);
    this.ledger.enter({ ...breach, term }, rest.length > 1 ? this.ask(route, term) : whole);
  }
}
