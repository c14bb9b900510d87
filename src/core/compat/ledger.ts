import { keywordPath, type SchemaNode } from '../schema/node.ts';
import type { Term } from '../solver/logic/term.ts';
import type { Rule } from '../solver/logic/translate.ts';
import type { Outcome } from '../solver/outcome.ts';
import { formatPointer } from '../value/pointer.ts';
import type { Value } from '../value/value.ts';
import type { Comparer, Effort } from './comparer.ts';
import type { Finding, Sides } from './finding.ts';
import { type Breach, leadsFurther, pathOf, type Route } from './route.ts';
import { describeBreach, describeDoubt, describeViolation } from './wording.ts';

/** What one comparison is about. */
export interface Case {
  readonly comparer: Comparer;
  readonly accepting: SchemaNode;
  readonly rejecting: SchemaNode;
  readonly sides: Sides;
  /** Looks for a document of the accepting side whose value at the end of the route meets the term. */
  ask(route: Route | undefined, term: Term, effort?: Effort): Outcome;
}

/** Collects the breaches that could not be ruled out, and turns them into findings. */
export class Ledger {
  private readonly findings = new Map<string, Finding>();
  private readonly doubts: Breach[] = [];
  private readonly reserves: Breach[] = [];
  private isBroken = false;

  constructor(private readonly subject: Case) {}

  /** A breach with nothing further in it to blame. If a quick look left it open, it gets a thorough one at the end. */
  enter(breach: Breach, outcome: Outcome): void {
    if (outcome.kind === 'found') this.record(breach, outcome);
    else if (outcome.kind === 'unknown') this.doubts.push(breach);
  }

  /** A breach whose cause should come up elsewhere. It is reported only if no break does. */
  reserve(breach: Breach): void {
    this.reserves.push(breach);
  }

  close(): Finding[] {
    const settle = (breach: Breach): Outcome => this.subject.ask(breach.route, breach.term, 'thorough');
    for (const breach of this.doubts) this.record(breach, settle(breach));
    for (const breach of this.reserves.toReversed()) {
      if (this.isBroken) break;
      const outcome = settle(breach);
      if (outcome.kind === 'found' || this.findings.size === 0) this.record(breach, outcome);
    }
    return [...this.findings.values()];
  }

  private record(breach: Breach, claim: Outcome): void {
    const { comparer, accepting, rejecting, sides } = this.subject;
    const at = placeOfRule(breach.rule);
    const detail = breach.former ? comparer.logic.schema(breach.former).id : breach.rule.term.id;
    const identity = `${at.file.url}#${formatPointer(at.path)} ${detail}`;
    if (this.findings.get(identity)?.verdict === 'breaking') return;
    const outcome = comparer.confirmed(claim, accepting, rejecting);
    if (outcome.kind === 'found') {
      const witness = outcome.value;
      const account = leadsFurther(breach.rule)
        ? this.askValidator(witness)
        : { at, message: describeBreach(this.subject, breach, witness) };
      this.findings.set(identity, { verdict: 'breaking', ...account, witness });
      this.isBroken = true;
    } else if (outcome.kind === 'unknown') {
      // With the budget gone, every open question fails alike, and one finding says so.
      const name = comparer.isSpent ? 'budget' : identity;
      const message = describeDoubt(sides, breach, pathOf(breach.route), outcome);
      if (!this.findings.has(name)) this.findings.set(name, { verdict: 'undecided', at, message });
    }
  }

  /** For a breach whose cause was not traced. */
  private askValidator(witness: Value): Pick<Finding, 'at' | 'message'> {
    const { comparer, rejecting, sides } = this.subject;
    const [violation] = comparer.validator.errors(rejecting, witness);
    const { node, keyword } = violation;
    return {
      at: { file: node.origin.file, path: keywordPath(node, keyword) },
      message: describeViolation(sides, violation),
    };
  }
}

function placeOfRule({ source: { node, keyword }, key }: Rule): Finding['at'] {
  const path = keywordPath(node, keyword);
  return { file: node.origin.file, path: keyword === 'properties' ? [...path, key as string] : path };
}
