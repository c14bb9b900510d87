import { assertsFormats } from '../schema/dialect.ts';
import type { SchemaNode } from '../schema/node.ts';
import { compareSchemas } from './compare.ts';
import { Comparer } from './comparer.ts';
import type { CompatOptions, Finding, Sides } from './finding.ts';

/**
 * Whether every document of one schema is valid under another. Drafts disagree on whether `format` is a constraint,
 * and a change of draft alone is no change, so a format that one side asserts is taken as meant on the other too.
 */
export function compareRoots(
  accepting: SchemaNode,
  rejecting: SchemaNode,
  sides: Sides,
  options: CompatOptions = {},
): Finding[] {
  const compare = (assertFormats: boolean | undefined): Finding[] =>
    compareSchemas(new Comparer([accepting, rejecting], { ...options, assertFormats }), accepting, rejecting, sides);
  const [given, wanted] = [accepting, rejecting].map(({ origin }) => assertsFormats(origin.file.dialect));
  if (options.assertFormats !== undefined || given === wanted) return compare(options.assertFormats);
  const findings = compare(true);
  // A witness has to be rejected by the rejecting side as `validate` reads it.
  return wanted || findings.length === 0 ? findings : compare(undefined);
}
