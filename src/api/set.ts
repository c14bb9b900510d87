import type { Edit } from '../core/edit/rewrite.ts';
import type { Patched } from '../core/patch/apply.ts';
import type { Subject } from '../core/patch/subject.ts';
import { deleteValues, setValues } from '../core/query/edits.ts';
import { parseTarget } from '../core/query/targets.ts';
import type { LazyValue } from '../core/value/value.ts';
import { BOOLEAN, checkArgument, checkOptions, listOf, STRING, STRINGS } from './arguments.ts';
import type { Changed } from './kinds.ts';
import { REPORT_RULES, type ReportOptions, reporterOf } from './options.ts';
import { ValueConverter } from './values.ts';

export interface DeleteOptions extends ReportOptions {
  /** Change nothing where a path leads nowhere. Without it that is an error with the code `not-found`. */
  readonly allowNone?: boolean;
}

export interface SetOptions extends DeleteOptions {
  /** Create the objects that are missing on the way. */
  readonly parents?: boolean;
}

/** A copy of a document with a value set at a JSON Pointer, or at every match of a JSONPath. A missing last key is added. */
export function set<Document, Given>(
  document: Document,
  path: string,
  value: Given,
  options: SetOptions = {},
): Changed<Document, Given> {
  checkArgument('the path', path, STRING);
  checkOptions('set', options, { ...REPORT_RULES, allowNone: BOOLEAN, parents: BOOLEAN });
  const converter = new ValueConverter();
  const subject = { value: converter.takeAnnotated(document) };
  return converter.give(setter(path, options)(subject, converter.takeAnnotated(value)).value);
}

/** A copy of a document without what some pointers or JSONPaths select in it. The `delete` command, whose name is reserved. */
export function remove<Document>(
  document: Document,
  paths: string | readonly string[],
  options: DeleteOptions = {},
): Changed<Document> {
  checkArgument('the paths', paths, STRINGS);
  checkOptions('remove', options, { ...REPORT_RULES, allowNone: BOOLEAN });
  const converter = new ValueConverter();
  return converter.give(remover(paths, options)({ value: converter.takeAnnotated(document) }).value);
}

/**
 * Checks the path before any document is read.
 * @internal
 */
export function setter(path: string, options: SetOptions): (subject: Subject, value: LazyValue) => Patched {
  const target = parseTarget(path);
  return (subject, value) => setValues(subject, target, value, options, reporterOf(options));
}

/** @internal */
export function remover(paths: string | readonly string[], options: DeleteOptions): (subject: Subject) => Edit {
  const targets = listOf(paths).map(parseTarget);
  return (subject) => deleteValues(subject, targets, options, reporterOf(options));
}
