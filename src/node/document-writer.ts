import type { ExitCode } from '../core/diagnostics/error.ts';
import type { Document } from '../core/formats/document.ts';
import { JsonPrinter } from '../core/formats/json/printer.ts';
import { ARRAY, ARRAY_END } from '../core/formats/json/tokens.ts';
import { printValue, stringify } from '../core/formats/json/write.ts';
import { UnwritableValue } from '../core/formats/unwritable.ts';
import { sortKeys } from '../core/value/order.ts';
import type { LazyValue } from '../core/value/value.ts';
import { warn } from './messages.ts';
import { type Output, type OutputOptions, withOutput } from './output.ts';

export interface OutputStyle {
  readonly format: 'json' | 'yaml' | 'serialized';
  /** One level of indentation. Empty means compact JSON, or YAML's two spaces. */
  readonly indent: string;
  readonly sortKeys: boolean;
}

export interface WriteOptions extends OutputOptions {
  readonly style: OutputStyle;
}

type Origins = readonly Document<LazyValue>[];

/** Writes values as a stream of documents in one format. */
export class DocumentWriter {
  /** For JSON that goes through as tokens; see `takesTokens`. */
  readonly printer: JsonPrinter;
  private rendered = 0;
  private tagWarned = false;

  private constructor(
    private readonly output: Output,
    private readonly style: OutputStyle,
    /** The text of one document without its final line break, for the formats other than JSON. */
    private readonly render?: (value: LazyValue) => string,
  ) {
    this.printer = new JsonPrinter((bytes) => output.write(bytes), style.indent);
  }

  static async open(output: Output, style: OutputStyle): Promise<DocumentWriter> {
    if (style.format === 'json') return new DocumentWriter(output, style);
    if (style.format === 'serialized') {
      return new DocumentWriter(output, style, (await import('../core/formats/serialized/write.ts')).serialize);
    }
    const { stringifyYaml } = await import('../core/formats/yaml/write.ts');
    return new DocumentWriter(output, style, (value) =>
      stringifyYaml(value, style.indent.length || undefined).slice(0, -1),
    );
  }

  /** Whether tokens can go straight to `printer`, with no value built. */
  get takesTokens(): boolean {
    return !this.render && !this.style.sortKeys;
  }

  get documents(): number {
    return this.rendered + this.printer.documents;
  }

  /** `origins` are the documents that the value was made from; messages point into them. */
  write(value: LazyValue, origins: Origins = []): void {
    this.prepared(value, origins, (ordered) => {
      if (!this.render) printValue(this.printer, ordered);
      else {
        const separator = this.style.format === 'yaml' ? '\n---\n' : '\n';
        this.output.write((this.rendered++ > 0 ? separator : '') + this.render(ordered));
      }
    });
  }

  /**
   * Writes one array whose items `produce` supplies one by one, keeping them only if the format needs that.
   * With `itemPerLine`, indented JSON has each item compact on a line of its own.
   */
  writeItems(produce: (add: (item: LazyValue) => void) => void, origins: Origins, itemPerLine = false): void {
    if (this.render) {
      const items: LazyValue[] = [];
      produce((item) => items.push(item));
      this.write(items, origins);
      return;
    }
    const { printer } = this;
    const print = (item: LazyValue): void =>
      itemPerLine ? printer.scalar(stringify(item)) : printValue(printer, item);
    printer.bracket(ARRAY);
    produce((item) => this.prepared(item, origins, print));
    printer.bracket(ARRAY_END);
  }

  end(finalLineBreak = true): void {
    this.printer.flush();
    // The line break at the end of YAML can be part of a block scalar.
    if (this.documents > 0 && (finalLineBreak || this.style.format === 'yaml')) this.output.write('\n');
  }

  /** Hands `print` the value in its final order, and says where anything that it cannot write came from. */
  private prepared(value: LazyValue, origins: Origins, print: (ordered: LazyValue) => void): void {
    this.warnOfDroppedTag(origins);
    const ordered = this.style.sortKeys ? sortKeys(value) : value;
    try {
      print(ordered);
    } catch (error) {
      throw error instanceof UnwritableValue ? error.located(ordered, origins) : error;
    }
  }

  private warnOfDroppedTag(origins: Origins): void {
    const tag = this.tagWarned ? undefined : origins.find((origin) => origin.droppedTag)?.droppedTag;
    if (!tag) return;
    warn({ message: `the output drops YAML tags such as ${tag.name} and keeps their values`, place: tag.place });
    this.tagWarned = true;
  }
}

/** Opens the output, lets `produce` write documents to it, and commits. */
export function withDocumentWriter(
  options: WriteOptions,
  produce: (writer: DocumentWriter, output: Output) => void | Promise<void>,
): Promise<ExitCode> {
  return withOutput(options, async (output) => {
    const writer = await DocumentWriter.open(output, options.style);
    await produce(writer, output);
    writer.end();
  });
}

/** Writes one value as the command's whole result. */
export function writeValue(options: WriteOptions, value: LazyValue, origins: Origins = []): Promise<ExitCode> {
  return withDocumentWriter(options, (writer) => writer.write(value, origins));
}
