import { JsonKnifeError } from '../core/diagnostics/error.ts';
import type { Document } from '../core/formats/document.ts';
import { selectDocuments } from '../core/formats/stream.ts';
import { FORMAT_TABLE } from '../core/formats/table.ts';
import { decodeText, parseText } from '../core/formats/text.ts';
import { crdCheckOf, isCrdSchema } from '../core/kubernetes/crd-schema.ts';
import { isEmptyDocument } from '../core/patch/subject.ts';
import { documentOf } from '../core/schema/memory.ts';
import type { SchemaFile } from '../core/schema/node.ts';
import { rootOf } from '../core/schema/roots.ts';
import { DocumentChecker, type DocumentOutcome } from '../core/validate/document-checker.ts';
import type { SchemaFinding } from '../core/validate/report/finding.ts';
import { directTest } from '../core/validate/validator.ts';
import { isPlainJson } from '../core/value/plain.ts';
import { withAnnotationsFrom } from '../core/value/restore.ts';
import { clone } from '../core/value/value.ts';
import { checkOptions, checkText, type Rules, STRING } from './arguments.ts';
import type { InKind, OrdinaryValue } from './kinds.ts';
import { rulesOf } from './option-table.ts';
import { reporterOf } from './options.ts';
import { PARSE_RULES, type ParseTextOptions, textName, textOptionsOf } from './parse.ts';
import { SCHEMA_RULES, Schema, type SchemaOptions, toSchema } from './schema.ts';
import { type GivenSchema, operationSchema } from './validation/given-schema.ts';
import {
  assertsFormatsBy,
  COMPLETING_OPTIONS,
  type CompletingOptions,
  EXPECTING_OPTIONS,
  type ExpectingOptions,
  JUDGING_OPTIONS,
  type JudgingOptions,
} from './validation/options.ts';
import { ValueConverter } from './values.ts';

export interface VerdictOptions extends SchemaOptions, JudgingOptions, CompletingOptions {}

export interface ValidateOptions extends VerdictOptions, ExpectingOptions {
  /** What errors give as their `file`. By default `value`. */
  readonly name?: string;
}

export interface ValidateTextOptions
  extends Omit<VerdictOptions, keyof CompletingOptions>,
    ExpectingOptions,
    ParseTextOptions {}

/** @internal */
export const VERDICT_RULES: Rules<VerdictOptions> = {
  ...SCHEMA_RULES,
  ...rulesOf({ ...JUDGING_OPTIONS, ...COMPLETING_OPTIONS }),
};
const VALIDATE_RULES: Rules<ValidateOptions> = { ...VERDICT_RULES, ...rulesOf(EXPECTING_OPTIONS), name: STRING };
const VALIDATE_TEXT_RULES: Rules<ValidateTextOptions> = {
  ...SCHEMA_RULES,
  ...rulesOf({ ...JUDGING_OPTIONS, ...EXPECTING_OPTIONS }),
  ...PARSE_RULES,
};

/** An error has the members of a line of the `jsonl` report. */
export type ValidationError = SchemaFinding;

export interface ValidationResult<Data = OrdinaryValue> {
  readonly valid: boolean;
  /** Empty exactly when the data is valid. */
  readonly errors: readonly ValidationError[];
  /** With `coerce` or `applyDefaults`: what was judged, in the kind of value that was given. */
  readonly value?: Data;
}

/**
 * Checks a value against a schema from `loadSchema`, or against a schema value that refers to no other file. A loaded
 * schema is prepared once, however often it is used. A value has no text, so each error has line and column 1.
 */
export function validate<Data>(
  schema: unknown,
  value: Data,
  options: ValidateOptions = {},
): ValidationResult<InKind<[Data]>> {
  checkOptions('validate', options, VALIDATE_RULES);
  const prepared = prepare(toSchema(schema, options), options);
  // The quick test pays off only for a schema that is used again, and it gives no notes.
  if (
    schema instanceof Schema &&
    !options.coerce &&
    !options.applyDefaults &&
    !options.warn &&
    !options.progress &&
    !options.expectInvalid
  ) {
    prepared.passes ??= quickTest(prepared);
    if (isPlainJson(value) && prepared.passes(value)) return { valid: true, errors: [] };
  }
  return checkValue(prepared, value, options, new ValueConverter());
}

/** @internal Checks an exact copy of a value. */
export function checkValue<Data>(
  prepared: Prepared,
  value: unknown,
  options: ValidateOptions,
  converter: ValueConverter,
): ValidationResult<Data> {
  const completes = options.coerce || options.applyDefaults;
  const original = completes ? converter.takeAnnotated(value) : undefined;
  const document = documentOf(null, options.name ?? 'value');
  const data = original === undefined ? converter.take(value) : clone(original);
  const outcomes = check(prepared, [{ ...document, value: data }], options);
  const result = resultOf(outcomes, options);
  return completes ? { ...result, value: converter.give(withAnnotationsFrom(original, outcomes[0].value)) } : result;
}

/** @internal Judges a value with no copy of it, or gives undefined where only `checkValue` can tell. */
export function quickTest(prepared: Prepared, compileAfter?: number): (value: unknown) => boolean | undefined {
  const { given, checker, assertFormats } = prepared;
  if (typeof given === 'function' || !checker.isScreenable(given)) return () => undefined;
  const test = directTest(checker.readingsOf(given)[0], { assertFormats, compileAfter });
  return (value) => (value === undefined ? undefined : test(value));
}

/** Checks each document of a text in any format, as the command does a file. The errors have their lines and columns. */
export function validateText(
  schema: unknown,
  content: string | Uint8Array,
  options: ValidateTextOptions = {},
): ValidationResult<never> {
  checkOptions('validateText', options, VALIDATE_TEXT_RULES);
  checkText(textName(options), content);
  const loaded = toSchema(schema, options);
  const yamlVersion = options.yamlVersion ?? (isCrdSchema(loaded.file) ? '1.1' : undefined);
  const { input, text } = decodeText(textName(options), content, textOptionsOf({ ...options, yamlVersion }));
  const documents = selectDocuments(input, parseText(input, text));
  const outcomes = check(
    prepare(loaded, options),
    documents,
    options,
    options.document,
    FORMAT_TABLE[input.format].hasCells,
  );
  return resultOf(outcomes, { ...options, name: textName(options) });
}

function resultOf(
  outcomes: readonly DocumentOutcome[],
  { maxErrors, expectInvalid, name }: ValidateOptions,
): ValidationResult<never> {
  const errors = outcomes.flatMap(({ findings = [] }) => findings).slice(0, maxErrors || undefined);
  const valid = outcomes.every(({ findings }) => !findings);
  if (!expectInvalid) return { valid, errors };
  const place = { file: name ?? 'value', document: 0, pointer: '', line: 1, column: 1 };
  const message = 'this was expected to be rejected, but its schema accepts it';
  return { valid: !valid, errors: valid ? [{ ...place, keyword: 'expect-invalid', schema: '', message }] : [] };
}

function check(
  { given, checker }: Prepared,
  documents: Document[],
  options: ValidateOptions,
  first = 0,
  hasCells = false,
): DocumentOutcome[] {
  const all = documents.map((document, at) => ({
    schema: typeof given === 'function' ? given(document.value) : given,
    document,
    index: first + at,
    hasCells,
  }));
  const written = all.length > 1 ? all.filter(({ document }) => !isEmptyDocument(document)) : all;
  const cases = written.length > 0 ? written : all.slice(0, 1);
  const outcomes = checker.check(cases, options.maxErrors || Infinity, documents[0]?.source.content.length);
  for (const note of new Set(outcomes.map((outcome) => outcome.note))) if (note) options.warn?.(note);
  return outcomes;
}

/** @internal */
export interface Prepared {
  readonly given: GivenSchema;
  readonly checker: DocumentChecker;
  readonly assertFormats?: boolean;
  passes?: ReturnType<typeof quickTest>;
}

const PREPARED = new WeakMap<SchemaFile, Map<string, Prepared>>();

/** @internal A checker that holds one of the caller's callbacks is not kept for the next call. */
export function prepare(schema: Schema, options: ValidateOptions, compileAfter?: number): Prepared {
  const { operation, request, response, parameters, discriminator, lenientNullable, verbose, coerce, applyDefaults } =
    options;
  const assertFormats = assertsFormatsBy(options);
  const settings = { assertFormats, discriminator, lenientNullable, verbose, coerce, applyDefaults };
  const isKept = !options.progress && !(applyDefaults && options.warn);
  // Making the key takes longer than checking a small value does, so the commonest call has a fixed one.
  const isUsual = schema.paths.length === 0 && compileAfter === undefined && Object.keys(options).length === 0;
  const key = isUsual
    ? ''
    : JSON.stringify([schema.paths, settings, String(compileAfter), operation, request, response, parameters]);
  const known = isKept ? PREPARED.get(schema.file)?.get(key) : undefined;
  if (known) return known;
  const parts = [request, response !== undefined, parameters].filter(Boolean).length;
  if (parts !== (operation === undefined ? 0 : 1)) {
    throw new JsonKnifeError('an operation goes with exactly one of the options request, response and parameters', {
      code: 'usage',
    });
  }
  const prepared = {
    given: operation === undefined ? rootOf(schema) : operationSchema(schema, options),
    checker: new DocumentChecker({ ...settings, compileAfter, ownCheckOf: crdCheckOf, ...reporterOf(options) }),
    assertFormats,
  };
  if (isKept) PREPARED.set(schema.file, (PREPARED.get(schema.file) ?? new Map()).set(key, prepared));
  return prepared;
}
