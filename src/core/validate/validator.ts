// This folder judges values against a schema graph. Start here: a verdict comes from `compiler.ts`, which interprets a node
// and hands a busy one to ajv (`engine.ts`). Only an invalid value goes to `explainer.ts`, which words its errors.

import type { SchemaNode } from '../schema/node.ts';
import type { PatternMatcher } from '../schema/patterns.ts';
import { reachable } from '../schema/walk.ts';
import type { Plain } from '../value/plain.ts';
import type { Value } from '../value/value.ts';
import { Compiler, type CompilerOptions } from './compiler.ts';
import type { Passes } from './evaluated.ts';
import { type ErrorOptions, Explainer } from './explainer.ts';
import { Reading, type ReadingOptions } from './readings.ts';
import type { Violation } from './violation.ts';

export interface ValidatorOptions extends Omit<CompilerOptions, 'onInstance'>, ReadingOptions {}

/**
 * Judges values against any node of any graph, or against a node built by hand (`{ origin, allOf: [a, b] }`).
 * A node is prepared when data first reaches it and must not change afterwards, so keep one validator for a whole
 * run. Values are only read. To make many checks that involve patterns cheaper, run them in `patterns.batch`.
 */
export class Validator {
  private readonly compiler: Compiler;
  private readonly reading?: Reading;

  constructor(options: ValidatorOptions = {}) {
    this.compiler = new Compiler(options);
    if (options.discriminator || options.lenientNullable) this.reading = new Reading(options);
  }

  get patterns(): PatternMatcher {
    return this.compiler.patterns;
  }

  /** The node that is in fact judged: a copy where the options depart from the specification. */
  asRead(node: SchemaNode): SchemaNode {
    return this.reading?.of(node) ?? node;
  }

  accepts(node: SchemaNode, value: Value): boolean {
    return this.acceptsPlain(node, this.compiler.projection.start(value));
  }

  /** For the result of `JSON.parse`, when no number in its text was rounded or lies beyond 1e±300. */
  acceptsPlain(node: SchemaNode, data: Plain): boolean {
    const root = this.asRead(node);
    try {
      return this.compiler.passes(root, data);
    } catch (error) {
      return this.passesAfter(error)(root, data);
    }
  }

  /** Empty exactly when the value is valid. */
  errors(node: SchemaNode, value: Value, options: ErrorOptions = {}): Violation[] {
    const explain = (passes: Passes): Violation[] =>
      new Explainer(this.compiler, passes, options).explainRoot(this.asRead(node), value);
    try {
      return explain(this.compiler.passes);
    } catch (error) {
      return explain(this.passesAfter(error));
    }
  }

  /** Returns the slower test for a value that has used up the stack, and throws any other error again. */
  private passesAfter(error: unknown): Passes {
    if (!(error instanceof RangeError && error.message.includes('call stack'))) throw error;
    return this.compiler.passesAtAnyDepth();
  }
}

const NO_VERDICT = Symbol('no verdict');

/**
 * Judges a program's own values as they are, with no copy. For JSON data the verdict is the `Validator`'s. It gives none
 * on meeting an object of a class, such as a `Date` or an exact value, or nesting too deep for the stack.
 */
export function directTest(node: SchemaNode, options: CompilerOptions): (data: unknown) => boolean | undefined {
  const onInstance = (): never => {
    throw NO_VERDICT;
  };
  const compiler = new Compiler({ ...options, onInstance });
  const [check, { patterns }] = [compiler.checkOf(node), compiler];
  const hasPatterns = reachable([node]).some(({ pattern, patternProperties }) => pattern ?? patternProperties);
  return (data) => {
    try {
      if (!hasPatterns) return check.test(data as Plain);
      patterns.timesBatches = false;
      return patterns.batchOnDemand(() => check.test(data as Plain));
    } catch (error) {
      if (error === NO_VERDICT || error instanceof RangeError) return undefined;
      throw error;
    }
  };
}
