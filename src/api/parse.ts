import type { OutputStyle } from '../core/formats/definition.ts';
import { FORMATS, type Format, type TableOptions } from '../core/formats/document.ts';
import { asOneValue } from '../core/formats/stream.ts';
import { FORMAT_TABLE } from '../core/formats/table.ts';
import { decodeText, parseTextLazily, type TextOptions } from '../core/formats/text.ts';
import { parseIndent, ValueWriter } from '../core/formats/writer.ts';
import { cloneAnnotated } from '../core/value/annotations.ts';
import { charsetNamed } from '../node/input/charsets.ts';
import {
  BOOLEAN,
  checkOptions,
  checkText,
  either,
  NUMBER,
  oneOf,
  type Rules,
  STRING,
  synonymValue,
} from './arguments.ts';
import type { ExactValue } from './kinds.ts';
import { type OptionTable, rulesOf } from './option-table.ts';
import { REPORT_RULES, type ReportOptions, reporterOf } from './options.ts';
import { ValueConverter } from './values.ts';

/** How a text is read. */
export interface ParseTextOptions extends ReportOptions, TableOptions {
  /** The format of the text. Without it the extension of `name` decides, and then the content. */
  readonly format?: Format;
  /** Another name for `format`, after the flag. */
  readonly from?: Format;
  /** What errors and warnings call the text, such as its path. */
  readonly name?: string;
  /** Refuse comments, trailing commas, repeated keys and bytes that are not UTF-8. */
  readonly strict?: boolean;
  /** The encoding of bytes, as a WHATWG label such as `shift_jis`. Unicode needs none. */
  readonly encoding?: string;
  /** Read only this document of a stream, counting from 0. */
  readonly document?: number;
  /** Read the text as the array of its documents, even if there is just one. */
  readonly stream?: boolean;
  /** The version of YAML that has no `%YAML` line. By default 1.2. */
  readonly yamlVersion?: '1.1' | '1.2';
  /** Read CSV cells that are spelled as JSON numbers or booleans as those. */
  readonly types?: boolean;
}

/** How a value is written. */
export interface StringifyOptions extends ReportOptions, TableOptions {
  /** By default `json`. */
  readonly format?: Format;
  /** Another name for `format`, after the flag. */
  readonly to?: Format;
  /** Indent as the command does, where `indent` says nothing else: JSON by four spaces. */
  readonly pretty?: boolean;
  /** Spaces for each level, or `'tab'`. Without it JSON is compact. */
  readonly indent?: number | 'tab';
  /** Sort the keys of objects by code point. */
  readonly sortKeys?: boolean;
  /** Write an array as a YAML stream of its items. JSON Lines and CSV always do so. */
  readonly stream?: boolean;
  /** Leave CSV cells that a spreadsheet would run as formulas as they are. */
  readonly rawCells?: boolean;
}

/**
 * The options of reading that are flags too.
 * @internal
 */
export const READ_OPTIONS = {
  from: { type: 'choice', choices: FORMATS, describe: 'Read input in this format, whatever its name or content' },
  strict: { type: 'boolean', describe: 'Refuse comments, trailing commas, repeated keys and legacy encodings' },
  document: { type: 'integer', minimum: 0, placeholder: 'n', describe: 'Read only this document of a stream, from 0' },
  stream: { type: 'boolean', describe: 'Read input as the array of its documents, even if it has just one' },
  encoding: { type: 'string', placeholder: 'label', describe: 'Read input in this encoding, such as shift_jis' },
  yamlVersion: {
    type: 'choice',
    choices: ['1.1', '1.2'],
    describe: 'Read YAML as this version; Kubernetes and Ansible use 1.1',
  },
  separator: {
    type: 'string',
    placeholder: 'char|tab',
    describe: 'The character between CSV cells (default: detected)',
  },
  types: { type: 'boolean', describe: 'Read CSV cells that are spelled as numbers or booleans as those' },
  header: BOOLEAN,
  flatten: { type: 'boolean', describe: 'Read and write nested members as CSV columns such as place.city' },
} as const satisfies OptionTable<Omit<ParseTextOptions, keyof ReportOptions | 'format' | 'name'>>;

/**
 * The options of writing that are flags too. Those for tables are among the `READ_OPTIONS`.
 * @internal
 */
/** @internal */
export const ALIAS_OPTIONS = {
  followAliases: { type: 'boolean', describe: 'With -i, let YAML aliases follow an anchored value that changes' },
} as const satisfies OptionTable;

export const WRITE_OPTIONS = {
  pretty: { type: 'boolean', describe: 'Indent by four spaces' },
  indent: {
    type: 'string',
    placeholder: 'n|tab',
    rule: either(NUMBER, STRING),
    describe: 'Indent by this many spaces, or by a tab',
  },
  to: { type: 'choice', choices: FORMATS, describe: 'Write this format (default: json)' },
  rawCells: { type: 'boolean', describe: 'Write CSV cells that a spreadsheet would run as formulas unchanged' },
  sortKeys: { type: 'boolean', describe: 'Sort object keys by code point' },
} as const satisfies OptionTable;

/** @internal */
export const PARSE_RULES: Rules<ParseTextOptions> = {
  ...REPORT_RULES,
  format: oneOf(FORMATS),
  name: STRING,
  ...rulesOf(READ_OPTIONS),
};

function stringifyRules(): Rules<StringifyOptions> {
  const { format, stream, separator, header, flatten } = PARSE_RULES;
  return { ...REPORT_RULES, format, stream, separator, header, flatten, ...rulesOf(WRITE_OPTIONS) };
}

/**
 * Reads a text to its exact value: objects are `Map`s in the order of the text, and a number that JavaScript would
 * round or respell is an `ExactNumber`. A value with a YAML tag, or with a spelling that matters such as a
 * TOML date, is `Annotated`. A stream of documents gives their array. `toPlain` gives ordinary JavaScript.
 */
export function parse(content: string | Uint8Array, options: ParseTextOptions = {}): ExactValue {
  checkOptions('parse', options, PARSE_RULES);
  checkText(textName(options), content);
  const { input, text } = decodeText(textName(options), content, textOptionsOf(options));
  return cloneAnnotated(asOneValue(input, parseTextLazily(input, text)).value) as ExactValue;
}

/** Writes an exact or ordinary value as text. JSON has no final line break; formats that are made of lines do. */
export function stringify(value: unknown, options: StringifyOptions = {}): string {
  checkOptions('stringify', options, stringifyRules());
  const { sortKeys = false, separator, header, flatten, rawCells } = options;
  const format = synonymValue({ format: options.format, to: options.to }) ?? 'json';
  const indent = options.indent ?? (options.pretty ? FORMAT_TABLE[format].indentation?.usual : undefined);
  const unit = indent === undefined ? '' : parseIndent(String(indent).replace('\t', 'tab'), format);
  const style: OutputStyle = { format, indent: unit, sortKeys, separator, header, flatten, rawCells };
  const parts: string[] = [];
  const writer = new ValueWriter((text) => parts.push(text.toString()), style, reporterOf(options));
  const exact = new ValueConverter().takeAnnotated(value);
  if (options.stream) writer.writeStream(exact);
  else writer.write(exact);
  writer.end(format === 'jsonl');
  return parts.join('');
}

/** @internal */
export function textOptionsOf(options: ParseTextOptions): TextOptions {
  return { ...options, format: synonymValue({ format: options.format, from: options.from }), charsets: charsetNamed };
}

/** What messages call a text that was passed to the library. */
export function textName({ name }: Pick<ParseTextOptions, 'name'>): string {
  return name ?? 'input';
}
