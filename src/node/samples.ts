import { formatPlace, JsonKnifeError } from '../core/diagnostics/error.ts';
import { count } from '../core/diagnostics/words.ts';
import { type Document, notFoundIn } from '../core/formats/document.ts';
import { parseJson } from '../core/formats/json/parse.ts';
import type { SampleSink } from '../core/infer/sink.ts';
import { TokenReader } from '../core/infer/token-reader.ts';
import { LineScanner, type ScannedLines } from '../core/infer/tokens.ts';
import type { Dependence } from '../core/infer/widen/change.ts';
import { markAsKnown, type NewLines } from '../core/infer/widen/signatures.ts';
import { formatPointer, type Path, valueAt } from '../core/value/pointer.ts';
import type { Value } from '../core/value/value.ts';
import { peek } from './chunks.ts';
import type { Input } from './input.ts';
import { type LineBatch, parseLine, scanInput, streamDocuments } from './lines.ts';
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
  private readonly filter?: (lines: ScannedLines) => NewLines;
  private readonly scanner = new LineScanner();
  private firstLine = 1;
  private values = 0;

  constructor(
    private readonly input: Input,
    private readonly path: Path,
    private readonly sink: SampleSink,
  ) {
    if (sink.statistics && path.length === 0) this.tokens = new TokenReader(sink.statistics);
    this.filter = sink.lineFilter?.(path);
  }

  async read(): Promise<number> {
    const { input, malformed, lacking } = this;
    if (input.format === 'jsonl') {
      for await (const batch of lineChunks(input)) this.readLines(batch);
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

  /** Nothing of a batch counts until all of it has scanned, so half of a broken line leaves no trace. */
  private readLines(bytes: Buffer): void {
    const { name, options } = this.input;
    const { firstLine, tokens, filter } = this;
    const scanned = (tokens || filter) && !options.strict ? this.scanner.scan(bytes) : undefined;
    terminalReporter.progress();
    if (scanned) {
      this.firstLine += scanned.lineBreaks;
      if (filter) this.takeNew(filter(scanned), firstLine);
      else tokens?.read(bytes, scanned.tape, scanned.length);
      return;
    }
    const lines = bytes.toString().split(/\r\n?|\n/);
    this.firstLine += lines.length - 1;
    let documents: Document[];
    try {
      documents = parseJson({ name, bytes, framing: 'lines', firstLine }, options);
    } catch (error) {
      if (!(error instanceof JsonKnifeError) || options.strict) throw error;
      documents = this.wellFormed({ lines, firstLine });
    }
    this.take(documents);
  }

  private takeNew({ bytes, lines, skipped }: NewLines, firstLine: number): void {
    const { name, options } = this.input;
    this.values += skipped;
    if (lines.length === 0) return;
    const documents = parseJson({ name, bytes, framing: 'lines', firstLine }, options);
    const dependences = this.take(documents) ?? [];
    let taken = 0;
    for (const [index, { value }] of documents.entries()) {
      if (valueAt(value, this.path) !== undefined) markAsKnown(lines[index], value, dependences[taken++]);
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

  private take(documents: readonly Document[]): readonly Dependence[] | undefined {
    const samples: Value[] = [];
    for (const document of documents) {
      const sample = valueAt(document.value, this.path);
      if (sample === undefined) this.lacking.add(() => notFoundIn(document, this.path));
      else samples.push(sample);
    }
    this.values += samples.length;
    return this.sink.add(samples);
  }

  private report({ first }: Skipped, what: string): void {
    if (!first) return;
    const where = first.place ? ` is at ${formatPlace(first.place)}` : '';
    const place = { file: this.input.name };
    this.input.options.warn({ message: `skipped ${what}; the first${where}: ${first.message}`, place });
  }
}

async function* lineChunks(input: Input): AsyncGenerator<Buffer> {
  let carried: Buffer[] = [];
  for await (const chunk of input.chunks) {
    for (let start = 0; start < chunk.length; start += 65536) {
      const piece = chunk.subarray(start, start + 65536);
      const end = piece.lastIndexOf(10) + 1 || piece.subarray(0, -1).lastIndexOf(13) + 1;
      if (end > 0) {
        const joined = carried.length > 0 ? piece.indexOf(10) + 1 || end : 0;
        if (joined > 0) yield Buffer.concat([...carried, piece.subarray(0, joined)]);
        if (joined < end) yield piece.subarray(joined, end);
        carried = [];
      }
      if (end < piece.length) carried.push(Buffer.from(piece.subarray(end)));
    }
  }
  if (carried.length > 0) yield Buffer.concat([...carried, Buffer.from('\n')]);
}
