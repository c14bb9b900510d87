import { keywordPath, type SchemaNode } from '../schema/node.ts';
import type { Term } from '../solver/logic/term.ts';
import type { Rule } from '../solver/logic/translate.ts';
import type { Outcome } from '../solver/outcome.ts';
import { formatPointer } from '../value/pointer.ts';
import type { Value } from '../value/value.ts';
import type { Comparer, Effort } from './comparer.ts';
import type { Finding, Sides } from './finding.ts';
import { type BrokenRule, leadsFurther, pathOf, type RuleChain } from './rule-chain.ts';
import { describeBrokenRule, describeUndecided, describeViolation } from './wording.ts';

/** What one comparison is about. */
export interface ComparisonContext {
  readonly comparer: Comparer;
  readonly accepting: SchemaNode;
  readonly rejecting: SchemaNode;
  readonly sides: Sides;
  /** Looks for a document of the accepting side whose value at the end of the chain meets the term. */
  ask(chain: RuleChain | undefined, term: Term, effort?: Effort): Outcome;
}

/** Collects the broken rules that could not be ruled out, and turns them into findings. */
export class FindingCollector {
  private readonly findings = new Map<string, Finding>();
  private readonly undecided: BrokenRule[] = [];
  private readonly fallbacks: BrokenRule[] = [];
  private isBroken = false;

  constructor(private readonly subject: ComparisonContext) {}

  /** A rule with no subschema to blame. If a quick search left it open, it gets a thorough one at the end. */
  add(broken: BrokenRule, outcome: Outcome): void {
    if (outcome.kind === 'found') this.report(broken, outcome);
    else if (outcome.kind === 'unknown') this.undecided.push(broken);
  }

  /** A rule whose cause should come up elsewhere. It is reported only if no break does. */
  addFallback(broken: BrokenRule): void {
    this.fallbacks.push(broken);
  }

  close(): Finding[] {
    const settle = (broken: BrokenRule): Outcome => this.subject.ask(broken.chain, broken.term, 'thorough');
    for (const broken of this.undecided) this.report(broken, settle(broken));
    for (const broken of this.fallbacks.toReversed()) {
      if (this.isBroken) break;
      const outcome = settle(broken);
      if (outcome.kind === 'found' || this.findings.size === 0) this.report(broken, outcome);
    }
    return [...this.findings.values()];
  }

  private report(broken: BrokenRule, claim: Outcome): void {
    const { comparer, accepting, rejecting, sides } = this.subject;
    const at = locationOfRule(broken.rule);
    const detail = broken.former ? comparer.logic.schema(broken.former).id : broken.rule.term.id;
    const identity = `${at.file.url}#${formatPointer(at.path)} ${detail}`;
    if (this.findings.get(identity)?.verdict === 'breaking') return;
    const outcome = comparer.confirmed(claim, accepting, rejecting);
    if (outcome.kind === 'found') {
      const witness = outcome.value;
      const account = leadsFurther(broken.rule)
        ? this.askValidator(witness)
        : { at, message: describeBrokenRule(this.subject, broken, witness) };
      this.findings.set(identity, { verdict: 'breaking', ...account, witness });
      this.isBroken = true;
    } else if (outcome.kind === 'unknown') {
      // With the budget gone, every open question fails alike, and one finding says so.
      const name = comparer.isSpent ? 'budget' : identity;
      const message = describeUndecided(sides, broken, pathOf(broken.chain), outcome);
      if (!this.findings.has(name)) this.findings.set(name, { verdict: 'undecided', at, message });
    }
  }

  /** For a broken rule whose cause was not traced. */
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

function locationOfRule({ source: { node, keyword }, key }: Rule): Finding['at'] {
  const path = keywordPath(node, keyword);
  return { file: node.origin.file, path: keyword === 'properties' ? [...path, key as string] : path };
}
