import { keywordPath, type SchemaNode } from '../schema/node.ts';
import type { StatedDemand } from '../solver/logic/translate.ts';
import type { Outcome } from '../solver/outcome.ts';
import { formatPointer } from '../value/pointer.ts';
import type { Value } from '../value/value.ts';
import type { ChangeFinding } from './finding.ts';
import { type BrokenRule, type ComparisonContext, leadsFurther, pathOf } from './rule-chain.ts';
import { describeBrokenRule, describeUndecided, describeViolation } from './wording.ts';

/** Collects the broken rules that could not be ruled out, and turns them into findings. */
export class FindingCollector {
  private readonly findings = new Map<string, ChangeFinding>();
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

  close(): ChangeFinding[] {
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
    const counterpart = counterpartOf(broken, accepting);
    const detail = broken.former ? comparer.logic.schema(broken.former).id : broken.rule.term.id;
    const identity = `${at.file.url}#${formatPointer(at.path)} ${detail}`;
    if (this.findings.get(identity)?.verdict === 'breaking') return;
    const outcome = comparer.confirmed(claim, accepting, rejecting);
    if (outcome.kind === 'found') {
      const witness = outcome.value;
      const account = leadsFurther(broken.rule)
        ? this.askValidator(witness)
        : { at, message: describeBrokenRule(this.subject, broken, witness) };
      this.findings.set(identity, { verdict: 'breaking', counterpart, ...account, witness });
      this.isBroken = true;
    } else if (outcome.kind === 'unknown') {
      // With the budget gone, every open question fails alike, and one finding says so.
      const name = comparer.isSpent ? 'budget' : identity;
      const message = describeUndecided(sides, broken, pathOf(broken.chain), outcome);
      if (!this.findings.has(name)) this.findings.set(name, { verdict: 'undecided', at, counterpart, message });
    }
  }

  /** For a broken rule whose cause was not traced. */
  private askValidator(witness: Value): Pick<ChangeFinding, 'at' | 'message'> {
    const { comparer, rejecting, sides } = this.subject;
    const [violation] = comparer.validator.errors(rejecting, witness);
    const { node, keyword } = violation;
    return {
      at: { file: node.origin.file, path: keywordPath(node, keyword) },
      message: describeViolation(sides, violation),
    };
  }
}

/** The same keyword on the accepting side, or else the nearest schema that it has there. */
function counterpartOf({ rule, counterpart, chain }: BrokenRule, accepting: SchemaNode): ChangeFinding['at'] {
  const { keyword } = rule.source;
  const hasKey = ({ properties }: SchemaNode): boolean => rule.key !== undefined && properties?.has(rule.key) === true;
  const stating = counterpart.parts.filter((part) => part[keyword] !== undefined);
  const node = stating.find(hasKey) ?? stating.at(0);
  if (node) return { file: node.origin.file, path: keywordPath(node, keyword) };
  let nearest = counterpart.parts.find(hasKey) ?? counterpart.roots.at(0);
  for (let link = chain; link && !nearest; link = link.previous) nearest = link.counterpart.roots.at(0);
  return (nearest ?? accepting).origin;
}

function locationOfRule({ source: { node, keyword }, key }: StatedDemand): ChangeFinding['at'] {
  const path = keywordPath(node, keyword);
  return { file: node.origin.file, path: keyword === 'properties' ? [...path, key as string] : path };
}
