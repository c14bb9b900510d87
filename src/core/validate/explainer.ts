import type { SchemaNode } from '../schema/node.ts';
import { dereference } from '../schema/walk.ts';
import { formatPointer } from '../value/pointer.ts';
import { isArray, isObject, type Value } from '../value/value.ts';
import type { Rule } from './assertions.ts';
import type { Compiler } from './compiler.ts';
import type { Check } from './engine.ts';
import type { Passes } from './evaluated.ts';
import { explainAssertion } from './explain-assertions.ts';
import { explainConditions, explainNot } from './explain-logic.ts';
import { explainItems, explainProperties } from './explain-members.ts';
import { explainUnion } from './explain-unions.ts';
import { type Inquiry, Instance } from './instance.ts';
import type { Violation } from './violation.ts';

/** Once one of these fails, the rest of the node has nothing useful to add. */
const DECISIVE = new Set(['never', 'const', 'enum', 'types']);

/** Walks down from a failed verdict to its causes, asking the compiled tests at each step which parts fail. */
export class Explainer implements Inquiry {
  verbose = false;
  readonly passes: Passes;
  private readonly rules = new Map<SchemaNode, (Rule & Check)[]>();

  constructor(private readonly compiler: Compiler) {
    this.passes = compiler.passes;
  }

  explainRoot(node: SchemaNode, value: Value, verbose: boolean): Violation[] {
    this.verbose = verbose;
    return this.explain(node, new Instance(value, this.compiler.projection.start(value))).map(withContext);
  }

  explain(schema: SchemaNode, instance: Instance): Violation[] {
    const node = dereference(schema);
    let violations = instance.explained.get(node);
    if (!violations) {
      violations = this.passes(node, instance.data) ? [] : withoutRepeats(this.causes(node, instance));
      instance.explained.set(node, violations);
    }
    return violations;
  }

  private causes(node: SchemaNode, instance: Instance): Violation[] {
    const failed = this.rulesOf(node).filter((rule) => !rule.test(instance.data));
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

  private rulesOf(node: SchemaNode): (Rule & Check)[] {
    const rules = this.rules.get(node) ?? this.compiler.separateRules(node);
    this.rules.set(node, rules);
    return rules;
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
