// The jq command, short of its flags. Start here: `runJq` takes each input (inputs.ts) through the filter (filter.ts) to
// the output (outputs.ts), and works out jq's exit code.

import { JsonKnifeError } from '../../../core/diagnostics/error.ts';
import type { OutputStyle } from '../../../core/formats/definition.ts';
import type { Format } from '../../../core/formats/document.ts';
import { FORMAT_TABLE } from '../../../core/formats/table.ts';
import { Halt } from '../../../core/jq/errors.ts';
import type { JqInput } from '../../../core/jq/input.ts';
import type { JqProgram } from '../../../core/jq/program.ts';
import type { JqHost } from '../../../core/jq/runtime.ts';
import { parseColors } from '../../../core/jq/text/colors.ts';
import { toJson } from '../../../core/jq/text/printer.ts';
import { ParseError } from '../../../core/jq/text/tokenizer.ts';
import { isTruthy } from '../../../core/jq/values/access.ts';
import { contentOf } from '../../../core/value/annotations.ts';
import type { LazyValue } from '../../../core/value/value.ts';
import { colorSetting } from '../../../node/jq-host.ts';
import { limitFailure } from '../../../node/memory.ts';
import { note, printError, warn, writeStderr } from '../../../node/output/messages.ts';
import { type Output, type OutputOptions, withOutput } from '../../../node/output/output.ts';
import { findFiles, standsForFiles, type WalkOptions } from '../driver.ts';
import type { Filter } from './filter.ts';
import { type Feed, feedsOf, type InputOptions, joinFeeds, slurp } from './inputs.ts';
import { documentWriter, type JsonStyle, JsonWriter, type OutputWriter } from './outputs.ts';

export const JQ_EXIT = { falseOutput: 1, usage: 2, compile: 3, noOutput: 4, failure: 5 } as const;

export interface RunOptions extends Pick<InputOptions, 'read' | 'mode'>, OutputOptions {
  readonly files: readonly string[];
  readonly walk: WalkOptions;
  readonly isNullInput: boolean;
  readonly isSlurped: boolean;
  /** Whether the last output decides the exit code. */
  readonly exitStatus: boolean;
  readonly json: JsonStyle;
  /** Present if the output is not jq's JSON. */
  readonly style?: OutputStyle;
  /** Hears of the format of each file. */
  readonly onFormat: (format: Format) => void;
}

/** The colours of `JQ_COLORS`, or the usual ones. */
export function jqColors(): readonly string[] | undefined {
  const colors = parseColors(colorSetting());
  if (!colors) warn({ message: 'JQ_COLORS is malformed, so the usual colours are used' });
  return colors ?? parseColors();
}

/** The exit code for a failure that ends the run. */
export function exitCodeOf({ code }: JsonKnifeError): number {
  if (code === 'invalid-filter') return JQ_EXIT.compile;
  return ['usage', 'io', 'network', 'not-found'].includes(code) ? JQ_EXIT.usage : JQ_EXIT.failure;
}

/** Returns jq's exit code. */
export async function runJq(filter: Filter, options: RunOptions): Promise<number> {
  const { output, check, style } = options;
  // The header of a table is fixed once it is out, so a table waits for all its rows unless it is asked not to.
  const unbuffered = options.unbuffered || !(style && FORMAT_TABLE[style.format].hasCells);
  let run: Run | undefined;
  try {
    const answer = await withOutput({ output, check, unbuffered }, async (opened) => {
      run = new Run(filter, options, opened);
      await run.all();
      if (run.hasFailed && opened.isFile) throw run;
    });
    return run?.exitCode || answer;
  } catch (error) {
    if (!run || error !== run) throw error;
    printError({ message: 'the file is not written, as there were errors', place: { file: output ?? '' } });
    return run.exitCode || JQ_EXIT.failure;
  }
}

class Run {
  /** Whether any error was reported. As in jq, only that of the last input shows in the exit code. */
  hasFailed = false;
  private code = 0;
  private isOver = false;
  private hasUnreadable = false;
  private isLastTruthy: boolean | undefined = undefined;
  private readonly program: JqProgram;
  /** Present if the filter gives one array: it then gives the items, which are printed as they come. */
  private readonly itemProgram?: JqProgram;
  private host: JqHost;
  private readonly writer: OutputWriter;
  private input: JqInput = { value: null };

  constructor(
    { program, host }: Filter,
    private readonly options: RunOptions,
    private readonly output: Output,
  ) {
    const { style, json, unbuffered = false } = options;
    this.program = program;
    this.host = host;
    this.writer = style ? documentWriter(output, style) : new JsonWriter(output, json, unbuffered || output.isTerminal);
    this.itemProgram = program.streamPlan && !style ? program.itemProgram() : undefined;
  }

  get exitCode(): number {
    if (this.hasUnreadable) return JQ_EXIT.usage;
    if (this.isOver || this.code !== 0 || !this.options.exitStatus) return this.code;
    return this.isLastTruthy === undefined ? JQ_EXIT.noOutput : this.isLastTruthy ? 0 : JQ_EXIT.falseOutput;
  }

  async all(): Promise<void> {
    const { isNullInput, isSlurped, mode } = this.options;
    const { readsInputs } = this.program;
    try {
      if (readsInputs || (isSlurped && !isNullInput)) {
        const joined = await joinFeeds(await this.feeds(true));
        const feed = isSlurped ? slurp(joined, mode === 'text') : joined;
        this.host = { ...this.host, nextInput: () => this.remember(feed.next()) };
        if (isNullInput) this.runOn(this.input);
        else this.drain(feed);
      } else if (isNullInput) this.runOn(this.input);
      else for await (const feed of await this.feeds(false)) this.drain(feed);
    } catch (error) {
      this.end(error);
    }
    this.writer.end();
  }

  private async feeds(keepsValues: boolean): Promise<AsyncIterable<Feed>> {
    const { files, walk, read, mode, json, style, onFormat } = this.options;
    const locations: (string | JsonKnifeError)[] = files.length === 0 ? ['-'] : [];
    // Unlike the other commands, jq reads a file twice if it is named twice.
    if (walk.exclude?.length || files.some(standsForFiles)) locations.push(...(await findFiles(files, walk)).inputs);
    else locations.push(...files);
    const plan = keepsValues || json.isSequence ? undefined : (this.itemProgram ?? this.program).streamPlan;
    let expectsNumbers = this.program.comparesWithNumbers && !read.types && !mode;
    return feedsOf(locations, {
      read,
      mode,
      onFormat: (format) => {
        onFormat(format);
        if (!expectsNumbers || !FORMAT_TABLE[format].hasCells) return;
        expectsNumbers = false;
        note({
          message: 'the filter compares with a number, but the cells of CSV are strings',
          hint: 'pass --types, or use tonumber',
        });
      },
      isSequence: json.isSequence,
      isGathered: keepsValues,
      // The writers of other formats may keep a value until the end.
      reusesValues: !keepsValues && !style,
      streamed: plan && { names: plan.names, reusesItems: plan.reusesItems && !style },
      onUnreadable: (failure) => {
        this.hasUnreadable = true;
        this.report(failure);
      },
    });
  }

  private drain(feed: Feed): void {
    for (;;) {
      let input: JqInput | undefined;
      try {
        input = feed.next();
      } catch (error) {
        if (!(error instanceof ParseError) || !this.options.json.isSequence) throw error;
        warn({ message: `ignoring ${error.message}`, place: error.place });
        continue;
      }
      if (!input) return;
      this.runOn(input);
    }
  }

  /** The writer learns of the tags that its format drops from the input that it is told of. */
  private remember(input: JqInput | undefined): JqInput | undefined {
    if (input?.document?.droppedTag) this.input = input;
    return input;
  }

  private readonly emit = (value: LazyValue): void => {
    this.writer.write(value, this.input);
    this.isLastTruthy = isTruthy(value);
  };

  private readonly emitItem = (value: LazyValue): void => (this.writer as JsonWriter).writeItem(value);

  private runOn(input: JqInput): void {
    const { writer } = this;
    const itemProgram = input.stream && this.itemProgram;
    let failure: JsonKnifeError | undefined;
    this.input = input;
    // jq prints nothing for a value that turns out to be malformed, or for an array that it could not finish.
    if (input.stream) writer.hold();
    try {
      if (itemProgram) {
        itemProgram.run(input, this.host, this.emitItem);
        (writer as JsonWriter).endItems();
        this.isLastTruthy = true;
      } else this.program.run(input, this.host, this.emit);
    } catch (error) {
      const isCaught = error instanceof JsonKnifeError && error.code === 'filter-failed';
      // A mistake in the input that `input` met is an error of the filter.
      const isUnread = error instanceof ParseError && this.program.readsInputs;
      if (itemProgram || (error instanceof ParseError && !isUnread)) writer.drop();
      if (!isCaught && !isUnread) throw error;
      failure = error as JsonKnifeError;
    }
    if (input.stream) this.finishStream(input.stream);
    if (failure) this.report(failure);
    this.code = failure ? JQ_EXIT.failure : 0;
  }

  private finishStream(stream: NonNullable<JqInput['stream']>): void {
    try {
      stream.finish();
    } catch (error) {
      this.writer.drop();
      throw error;
    }
    this.writer.release();
  }

  /** Takes what ends the run early. */
  private end(error: unknown): void {
    this.writer.release();
    this.isOver = true;
    if (error instanceof Halt) {
      const message = contentOf(error.message ?? null);
      this.flush();
      if (message !== null) writeStderr(typeof message === 'string' ? message : `${toJson(message)}\n`);
      this.code = (this.options.exitStatus ? Math.abs(error.exitCode) : Math.max(0, error.exitCode)) % 256;
      this.hasFailed ||= this.code !== 0;
      return;
    }
    const failure = error instanceof JsonKnifeError ? error : limitFailure(error);
    if (!failure) throw error;
    this.report(failure);
    this.code = exitCodeOf(failure);
  }

  private report(failure: JsonKnifeError): void {
    this.hasFailed = true;
    this.flush();
    printError(failure);
  }

  private flush(): void {
    if (!this.options.style) this.output.flush();
  }
}
