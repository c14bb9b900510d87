import type { SchemaNode } from '../schema/node.ts';
import { dereference } from '../schema/walk.ts';
import { formatPointer } from '../value/pointer.ts';
import { isArray, isObject, isScalar, type Value } from '../value/value.ts';
import type { Compiler } from './compiler.ts';
import type { Passes } from './evaluated.ts';
import { explainAssertion } from './explain-assertions.ts';
import { explainConditions, explainNot } from './explain-logic.ts';
import { explainItems, explainProperties } from './explain-members.ts';
import { explainUnion } from './explain-unions.ts';
import { type Inquiry, Instance } from './instance.ts';
import type { Violation } from './violation.ts';

/** Once one of these fails, the rest of the node has nothing useful to add. */
const DECISIVE = new Set(['never', 'const', 'enum', 'types']);

const MAX_NESTED_QUESTIONS = 200;

/** Thrown before the stack runs out. The question is answered first, and the interrupted one then finds the answer. */
class Postponed {
  constructor(
    readonly schema: SchemaNode,
    readonly instance: Instance,
  ) {}
}

/** Walks down from a failed verdict to its causes, asking the compiled tests at each step which parts fail. */
export class Explainer implements Inquiry {
  verbose = false;
  enough = Infinity;
  readonly passes: Passes;
  private depth = 0;

  constructor(private readonly compiler: Compiler) {
    this.passes = compiler.passes;
  }

  explainRoot(node: SchemaNode, value: Value, verbose: boolean, enough: number): Violation[] {
    this.verbose = verbose;
    this.enough = enough;
    const questions = [new Postponed(node, new Instance(value, this.compiler.projection.start(value)))];
    for (;;) {
      const { schema, instance } = questions[questions.length - 1];
      try {
        this.depth = 0;
        const violations = this.explain(schema, instance);
        questions.pop();
        if (questions.length === 0) return violations.map(withContext);
      } catch (thrown) {
        if (!(thrown instanceof Postponed)) throw thrown;
        questions.push(thrown);
      }
    }
  }

  explain(schema: SchemaNode, instance: Instance): Violation[] {
    const node = dereference(schema);
    let violations = instance.explained.get(node);
    if (!violations) {
      if (++this.depth > MAX_NESTED_QUESTIONS && !isScalar(instance.value)) throw new Postponed(node, instance);
      violations = this.passes(node, instance.data) ? [] : withoutRepeats(this.causes(node, instance));
      this.depth--;
      instance.explained.set(node, violations);
    }
    return violations;
  }

  private causes(node: SchemaNode, instance: Instance): Violation[] {
    const failed = this.compiler.rulesOf(node).filter((rule) => !rule.test(instance.data));
    const decisive = failed.find(({ keyword }) => DECISIVE.has(keyword));
    if (decisive) return explainAssertion(decisive.keyword, node, instance);
    return [
      failed.flatMap(({ keyword }) => explainAssertion(keyword, node, instance)),
      isObject(instance.value) ? explainProperties(node, instance, this) : [],
      isArray(instance.value) ? explainItems(node, instance, this) : [],
      node.ref ? this.explain(node.ref, instance) : [],
      (node.allOf ?? []).flatMap((part) => this.explain(part, instance)),
      explainConditions(node, instance, this),
      explainUnion('anyOf', node, instance, this),
      explainUnion('oneOf', node, instance, this),
      explainNot(node, instance, this),
    ].flat();
  }
}

function withoutRepeats(violations: Violation[]): Violation[] {
  if (violations.length < 2) return violations;
  const seen = new Set<string>();
  return violations.filter(({ path, message, alternative }) => {
    const before = seen.size;
    return seen.add(`${formatPointer(path)}\n${alternative}\n${message}`).size > before;
  });
}

function withContext(violation: Violation): Violation {
  const { message, reason, alternative } = violation;
  if (reason === undefined && alternative === undefined) return violation;
  return {
    ...violation,
    message: `${alternative ? `${alternative}: ` : ''}${message}${reason ? ` (since ${reason})` : ''}`,
  };
}
