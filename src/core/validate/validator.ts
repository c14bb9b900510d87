import type { SchemaNode } from '../schema/node.ts';
import type { PatternMatcher } from '../schema/patterns.ts';
import type { Plain } from '../value/plain.ts';
import type { Value } from '../value/value.ts';
import { Compiler, type CompilerOptions } from './compiler.ts';
import type { Passes } from './evaluated.ts';
import { type ErrorOptions, Explainer } from './explainer.ts';
import { Reading, type ReadingOptions } from './readings.ts';
import type { Violation } from './violation.ts';

export interface ValidatorOptions extends CompilerOptions, ReadingOptions {}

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
    return this.atAnyDepth((passes) => passes(root, data));
  }

  /** Empty exactly when the value is valid. */
  errors(node: SchemaNode, value: Value, options: ErrorOptions = {}): Violation[] {
    return this.atAnyDepth((passes) =>
      new Explainer(this.compiler, passes, options).explainRoot(this.asRead(node), value),
    );
  }

  private atAnyDepth<Result>(work: (passes: Passes) => Result): Result {
    try {
      return work(this.compiler.passes);
    } catch (error) {
      if (!(error instanceof RangeError && error.message.includes('call stack'))) throw error;
      return work(this.compiler.passesAtAnyDepth());
    }
  }
}
