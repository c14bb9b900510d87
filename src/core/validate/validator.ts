import { Failure } from '../report/failure.ts';
import { placeOfNode, type SchemaNode } from '../schema/node.ts';
import type { Plain } from '../value/plain.ts';
import type { Value } from '../value/value.ts';
import { Compiler, type CompilerOptions } from './compiler.ts';
import { Explainer } from './explainer.ts';
import type { Violation } from './violation.ts';

export type ValidatorOptions = CompilerOptions;

/**
 * Judges values against any node of any graph, or against a node built by hand (`{ origin, allOf: [a, b] }`).
 * A node is prepared when data first reaches it and must not change afterwards, so keep one validator for a whole
 * run. Values are only read. To make many checks that involve patterns cheaper, see `batchMatches`.
 */
export class Validator {
  private readonly compiler: Compiler;
  private readonly explainer: Explainer;

  constructor(options: ValidatorOptions = {}) {
    this.compiler = new Compiler(options);
    this.explainer = new Explainer(this.compiler);
  }

  accepts(node: SchemaNode, value: Value): boolean {
    return this.acceptsPlain(node, this.compiler.projection.start(value));
  }

  /** For the result of `JSON.parse`, when no number in its text was rounded or lies beyond 1e±300. */
  acceptsPlain(node: SchemaNode, data: Plain): boolean {
    try {
      return this.compiler.passes(node, data);
    } catch (error) {
      throw withoutOverflow(error, node);
    }
  }

  /**
   * Empty exactly when the value is valid. Under `anyOf` and `oneOf` these are the errors of the branch that the
   * author evidently meant, or with `verbose` of every branch. The search may stop once it has more than `enough`.
   */
  errors(node: SchemaNode, value: Value, { verbose = false, enough = Infinity } = {}): Violation[] {
    try {
      return this.explainer.explainRoot(node, value, verbose, enough);
    } catch (error) {
      throw withoutOverflow(error, node);
    }
  }
}

function withoutOverflow(error: unknown, node: SchemaNode): unknown {
  if (!(error instanceof RangeError && error.message.includes('call stack'))) return error;
  return new Failure('the data and the schema together nest too deeply to be checked', { place: placeOfNode(node) });
}
