// What a format provides. `table.ts` has one such record for each format.
import type { Diagnostic } from '../diagnostics/error.ts';
import type { Progress, Reporter } from '../diagnostics/reporter.ts';
import type { Source } from '../diagnostics/source.ts';
import type { CharacterSet } from '../edit/escapes.ts';
import type { ValueChange } from '../edit/plan.ts';
import type { LazyValue, Value } from '../value/value.ts';
import type { Document, Format, ParseOptions } from './document.ts';
import type { Framing } from './json/grammar.ts';
import type { JsonPrinter } from './json/printer.ts';

export interface FormatDefinition {
  /** What messages call it. */
  readonly title: string;
  readonly extensions: readonly string[];
  /** Matches the media types that name it, in lower case and without parameters. */
  readonly mediaTypes?: RegExp;
  /** Whether a text holds one document, one or several, or a stream however many documents it has. */
  readonly holds: 'one' | 'several' | 'stream';
  /** Whether a stream is written as its documents. If not, it is written as their array. */
  readonly writesStreams: boolean;
  /** Present for the formats that the JSON scanner reads. */
  readonly framing?: Framing;
  /** Whether bytes that are not UTF-8 reach the parser as they are, as it counts or refuses them. */
  readonly takesStrayBytes?: boolean;
  /** Whether its specification allows UTF-8 alone. Another encoding then has to be named. */
  readonly isUtf8Only?: boolean;
  /** Whether it holds YAML's tags and spellings. */
  readonly hasTags?: boolean;
  /** Whether it is a table, which the options about cells apply to. */
  readonly hasCells?: boolean;
  /** Absent if it cannot be indented. */
  readonly indentation?: Indentation;
  parse(text: FormatText, options: ParseOptions): Document[];
  /** Like `parse`, but values keep their annotations, and containers may be built only when they are opened. */
  parseLazily?(text: FormatText, options: ParseOptions): Document<LazyValue>[];
  /** Like `parse`, for a text that arrives in chunks and is never in memory all at once. */
  reader?(name: string, options: ParseOptions): DocumentReader<Value>;
  /** Like `reader`, with the values of `parseLazily`. */
  lazyReader?(name: string, options: ParseOptions): DocumentReader<LazyValue>;
  write(sink: TextSink, style: OutputStyle, reporter: Reporter): FormatWriter;
  /** New texts for a file whose value is to change, best first. The first that reads back as that value is taken. */
  edit(file: ParsedText, change: ValueChange, options: EditOptions): Iterable<EditedText>;
  /** The same text in a regular layout, with its comments. */
  reformat(file: ParsedText, formatting: Formatting): Buffer;
}

/** How many spaces one level may have. */
export interface Indentation {
  readonly least: number;
  readonly most: number;
  readonly allowsTab: boolean;
  /** What "pretty" means. */
  readonly usual: number;
  /** Whether output is indented even when that is not asked for. */
  readonly always?: boolean;
}

export interface FormatText {
  readonly name: string;
  /** UTF-8, without a byte-order mark. */
  readonly bytes: Buffer;
  readonly framing?: Framing;
}

export interface DocumentReader<V extends LazyValue> {
  /** The documents that a chunk of whole characters completes. The chunk may be reused once they are all taken. */
  push(chunk: Buffer): Iterable<Document<V>>;
  end(): Iterable<Document<V>>;
}

/** Receives whole characters. Bytes may be reused after it returns. */
export type TextSink = (text: string | Buffer) => void;

export interface OutputStyle {
  readonly format: Format;
  /** One level of indentation. Empty means compact JSON, or YAML's two spaces. */
  readonly indent: string;
  readonly sortKeys: boolean;
  /** CSV: leave strings that a spreadsheet would run as they are. */
  readonly rawCells?: boolean;
  /** CSV: what stands between cells. */
  readonly separator?: string;
}

/** The documents that a value was made from. Messages point into them. */
export type Origins = readonly Document<LazyValue>[];

export interface FormatWriter {
  /** Present if JSON tokens can be written as they are. */
  readonly printer?: JsonPrinter;
  write(value: LazyValue, origins: Origins): void;
  /** `finalLineBreak` is a wish, which a format that needs the line break does not grant. */
  end(finalLineBreak: boolean): void;
}

/** A whole text and what was read from it. */
export interface ParsedText {
  /** What the documents were parsed from. */
  readonly text: Buffer;
  readonly source: Source;
  readonly documents: readonly Document<LazyValue>[];
  /** Whether its value is the array of its documents. There may be just one. */
  readonly isStream: boolean;
  readonly characterSet: CharacterSet;
  readonly input: { readonly name: string; readonly framing?: Framing; readonly options: ParseOptions };
}

export interface EditOptions {
  /** YAML: when an anchored value changes, its aliases change with it. */
  readonly followAliases?: boolean;
  /** CSV: leave new strings that a spreadsheet would run as they are. */
  readonly rawCells?: boolean;
  readonly progress?: Progress;
  /** The other documents that parts of the new value come from. */
  readonly origins?: Origins;
}

export interface EditedText {
  readonly text: Buffer;
  readonly notes?: readonly Diagnostic[];
  /** The documents that the text must hold, where the format makes those differ from the ones asked for. */
  readonly intended?: readonly LazyValue[];
  /** Whether the text may hold the keys of an object in another order than the value does. */
  readonly anyKeyOrder?: boolean;
}

export interface Formatting {
  /** One level of indentation, or empty to minify. */
  readonly indent: string;
  /** Whether the text ends in a line break. */
  readonly finalLineBreak: boolean;
}
