import { formatPlace, JsonKnifeError } from '../core/diagnostics/error.ts';
import { count } from '../core/diagnostics/words.ts';
import { type Document, notFoundIn } from '../core/formats/document.ts';
import { JsonSyntaxError } from '../core/formats/json/grammar.ts';
import { parseJson } from '../core/formats/json/parse.ts';
import { Scanner } from '../core/formats/json/scanner.ts';
import { type Tape, WORDS_PER_TOKEN, withView } from '../core/formats/json/tokens.ts';
import type { SampleSink } from '../core/infer/sink.ts';
import { TokenReader } from '../core/infer/token-reader.ts';
import { formatPointer, type Path, valueAt } from '../core/value/pointer.ts';
import type { Value } from '../core/value/value.ts';
import { peek } from './chunks.ts';
import type { Input } from './input.ts';
import { type LineBatch, lineBatches, parseLine, scanInput, streamDocuments } from './lines.ts';
import { terminalReporter } from './reporter.ts';

/** A JSON document up to this size is built whole, which also notices its repeated keys. */
const STREAMED_SIZE = 2 ** 20;

/** Gives the sink the value at `path` in each document, warns of what was skipped, and returns the number given. */
export function readSamples(input: Input, path: Path, sink: SampleSink): Promise<number> {
  return new SampleReader(input, path, sink).read();
}

/** Counts faults of one kind, and keeps the first to show. */
class Skipped {
  total = 0;
  first?: JsonKnifeError;

  add(explain: () => JsonKnifeError): void {
    this.total++;
    this.first ??= explain();
  }
}

class SampleReader {
  private readonly malformed = new Skipped();
  private readonly lacking = new Skipped();
  private readonly tokens?: TokenReader;
  private tape: Tape = new Int32Array(0);
  private values = 0;

  constructor(
    private readonly input: Input,
    private readonly path: Path,
    private readonly sink: SampleSink,
  ) {
    if (sink.statistics && path.length === 0) this.tokens = new TokenReader(sink.statistics);
  }

  async read(): Promise<number> {
    const { input, malformed, lacking } = this;
    if (input.format === 'jsonl') {
      for await (const batch of lineBatches(input)) this.readLines(batch);
    } else await this.readDocuments();
    const samples = this.values + (this.tokens?.documents ?? 0);
    const fault = lacking.first ?? malformed.first;
    if (samples === 0 && fault) throw fault;
    this.report(malformed, count(malformed.total, 'malformed line'));
    this.report(lacking, `${count(lacking.total, 'document')} without ${formatPointer(this.path)}`);
    return samples;
  }

  private async readDocuments(): Promise<void> {
    const { tokens } = this;
    const { chunks, whole } = await peek(this.input.chunks, STREAMED_SIZE);
    const input = { ...this.input, chunks };
    if (tokens && input.framing && !whole) {
      await scanInput(input, ({ bytes }, tape, length) => tokens.read(bytes, tape, length));
    } else for await (const document of streamDocuments(input)) this.take([document]);
  }

  /** Nothing of a batch counts until all of it has parsed, so half of a broken line leaves no trace. */
  private readLines({ lines, firstLine }: LineBatch): void {
    const { name, options } = this.input;
    const bytes = Buffer.from(`${lines.join('\n')}\n`);
    terminalReporter.progress();
    if (this.tokens && !options.strict) {
      if (!this.scan(bytes, this.tokens)) this.take(this.wellFormed({ lines, firstLine }));
      return;
    }
    let documents: Document[];
    try {
      documents = parseJson({ name, bytes, framing: 'lines', firstLine }, options);
    } catch (error) {
      if (!(error instanceof JsonKnifeError) || options.strict) throw error;
      documents = this.wellFormed({ lines, firstLine });
    }
    this.take(documents);
  }

  private scan(bytes: Buffer, tokens: TokenReader): boolean {
    // Every token takes at least a byte.
    const words = WORDS_PER_TOKEN * (bytes.length + 1);
    if (this.tape.length < words) this.tape = new Int32Array(words + (words >> 2));
    try {
      const length = new Scanner('lines', false).scan(withView(bytes), bytes.length, true, this.tape, 0, words);
      tokens.read(bytes, this.tape, length);
      return true;
    } catch (error) {
      if (error instanceof JsonSyntaxError) return false;
      throw error;
    }
  }

  private wellFormed({ lines, firstLine }: LineBatch): Document[] {
    return lines.flatMap((line, index) => {
      try {
        return parseLine(this.input, `${line}\n`, firstLine + index) ?? [];
      } catch (error) {
        if (!(error instanceof JsonKnifeError)) throw error;
        this.malformed.add(() => error);
        return [];
      }
    });
  }

  private take(documents: readonly Document[]): void {
    const samples: Value[] = [];
    for (const document of documents) {
      const sample = valueAt(document.value, this.path);
      if (sample === undefined) this.lacking.add(() => notFoundIn(document, this.path));
      else samples.push(sample);
    }
    this.values += samples.length;
    this.sink.add(samples);
  }

  private report({ first }: Skipped, what: string): void {
    if (!first) return;
    const where = first.place ? ` is at ${formatPlace(first.place)}` : '';
    const place = { file: this.input.name };
    this.input.options.warn({ message: `skipped ${what}; the first${where}: ${first.message}`, place });
  }
}
