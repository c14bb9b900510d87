// Writes the outputs of a jq command.

import { JsonKnifeError } from '../../../core/diagnostics/error.ts';
import type { OutputStyle } from '../../../core/formats/definition.ts';
import type { JqInput } from '../../../core/jq/input.ts';
import { Printer, type PrintStyle } from '../../../core/jq/text/printer.ts';
import { quoteText } from '../../../core/jq/text/writer.ts';
import { LINE_FEED, RECORD_SEPARATOR } from '../../../core/platform/ascii.ts';
import { contentOf, firstTag } from '../../../core/value/annotations.ts';
import type { LazyValue } from '../../../core/value/value.ts';
import { DocumentWriter } from '../../../node/output/document-writer.ts';
import { warn } from '../../../node/output/messages.ts';
import { HELD_BYTES, type Output } from '../../../node/output/output.ts';

export interface JsonStyle extends PrintStyle {
  /** Whether a string is printed as its text. */
  readonly isRaw: boolean;
  /** What follows each output. */
  readonly terminator: '\n' | '\0' | '';
  readonly isSequence: boolean;
}

export interface OutputWriter {
  write(value: LazyValue, input: JqInput): void;
  /** Keeps back what is written from now on, up to `HELD_BYTES`, so that `drop` can undo it. */
  hold(): void;
  release(): void;
  drop(): void;
  end(): void;
}

/** Writes JSON as jq does. */
export class JsonWriter implements OutputWriter {
  private readonly printer: Printer;
  private held: Buffer[] | undefined = undefined;
  private heldLimit = 0;
  /** How many of the printer's bytes are from before `hold`. */
  private earlier = 0;
  private items = 0;
  private hasWarnedOfTags = false;

  constructor(
    private readonly output: Output,
    private readonly style: JsonStyle,
    /** Whether each output is sent at once. */
    private readonly isImmediate: boolean,
  ) {
    this.printer = new Printer(style, (bytes) => this.receive(bytes));
    output.stopHolding();
    output.onFlush(() => this.printer.flush());
  }

  write(value: LazyValue, input: JqInput): void {
    const { printer, style } = this;
    const content = contentOf(value);
    if (input.document) this.warnOfTags(value, input);
    if (style.isRaw && typeof content === 'string') {
      if (style.terminator === '\0' && !style.ascii && content.includes('\0')) {
        const message = 'Cannot dump a string containing NUL with --raw-output0 option';
        throw new JsonKnifeError(message, { code: 'filter-failed', place: input.place?.([]) });
      }
      printer.text(style.ascii ? quoteText(content, true) : content);
    } else {
      if (style.isSequence) printer.byte(RECORD_SEPARATOR);
      printer.value(value);
    }
    this.terminate();
  }

  /** Writes an item of an array, which `endItems` then closes. */
  writeItem(value: LazyValue): void {
    if (this.items === 0 && this.style.isSequence) this.printer.byte(RECORD_SEPARATOR);
    this.printer.item(value, this.items++ === 0);
  }

  endItems(): void {
    if (this.items === 0) this.write([], { value: null });
    else {
      this.printer.endItems();
      this.terminate();
    }
    this.items = 0;
  }

  hold(): void {
    this.held = [];
    this.heldLimit = HELD_BYTES;
    this.earlier = this.printer.size;
  }

  release(): void {
    const { held = [] } = this;
    this.held = undefined;
    for (const bytes of held) this.output.write(bytes);
    if (!this.output.isFile && (held.length > 0 || this.isImmediate)) this.output.flush();
  }

  drop(): void {
    if (this.held) this.printer.truncate(this.earlier);
    this.held = undefined;
    this.items = 0;
  }

  end(): void {
    this.printer.flush();
  }

  private terminate(): void {
    const { terminator } = this.style;
    if (terminator !== '') this.printer.byte(terminator === '\n' ? LINE_FEED : 0);
    if (this.isImmediate && !this.held) this.printer.flush();
  }

  private receive(bytes: Buffer): void {
    const { held, earlier } = this;
    this.earlier = 0;
    if (held) held.push(Buffer.from(bytes.subarray(earlier)));
    this.heldLimit -= bytes.length;
    this.send(held ? bytes.subarray(0, earlier) : bytes);
    if (held && this.heldLimit < 0) this.release();
  }

  private send(bytes: Buffer): void {
    if (bytes.length === 0) return;
    this.output.write(bytes);
    if (!this.output.isFile) this.output.flush();
  }

  private warnOfTags(value: LazyValue, { document }: JqInput): void {
    const tag = this.hasWarnedOfTags || !document?.droppedTag ? undefined : firstTag(value);
    if (tag === undefined) return;
    const { name, place } = document?.droppedTag ?? {};
    this.hasWarnedOfTags = true;
    warn({
      message: `the output drops YAML tags such as ${tag} and keeps their values`,
      place: name === tag ? place : undefined,
    });
  }
}

/** Writes each output as a document of another format. Nothing that it has written can be undone. */
export function documentWriter(output: Output, style: OutputStyle): OutputWriter {
  const writer = DocumentWriter.open(output, style);
  return {
    write: (value, { document }) =>
      writer.write(value, document && (!document.droppedTag || firstTag(value)) ? [document] : []),
    hold: () => {},
    release: () => {},
    drop: () => {},
    end: () => writer.end(),
  };
}
