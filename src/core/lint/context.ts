import type { Progress } from '../diagnostics/reporter.ts';
import type { SchemaEdits } from '../schema/edits.ts';
import type { SchemaLocation } from '../schema/location.ts';
import type { SchemaNode } from '../schema/node.ts';
import type { RuleName } from './rules.ts';

export interface LintProblem {
  readonly rule: RuleName;
  readonly location: SchemaLocation;
  readonly message: string;
  readonly remedy: string;
  /** A correction that changes no verdict. */
  readonly fix?: (edits: SchemaEdits) => void;
}

/** What the rules share in one run. */
export interface LintContext {
  readonly progress: Progress;
  isEnabled(rule: RuleName): boolean;
  report(problem: LintProblem): void;
  /** Records that a rule could not answer its question about a schema. */
  undecided(rule: RuleName, location: SchemaLocation): void;
  /** The linked schema, unless it reaches a fault or a missing reference, so that its meaning is unknown. */
  soundNode(location: SchemaLocation): SchemaNode | undefined;
}
