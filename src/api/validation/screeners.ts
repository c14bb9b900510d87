import type { SchemaNode } from '../../core/schema/node.ts';
import type { DocumentChecker } from '../../core/validate/document-checker.ts';
import { packGraph } from '../../core/validate/packed-graph.ts';
import { screenTexts } from '../../core/validate/screening.ts';
import type { Input } from '../../node/input.ts';
import { lineBlocks, linesOf } from '../../node/line-blocks.ts';
import { threadCount, WorkerPool } from '../../node/worker-pool.ts';
import type {
  FileTask,
  PassedFile,
  ScreeningResult,
  ScreeningSetup,
  ScreeningTask,
  SharedSchema,
} from './screening-tasks.ts';

/** A thread takes as long to start and to warm up as this much JSON takes to check. */
export const BYTES_PER_THREAD = 4 * 2 ** 20;
/** For a stream of unknown length, unless the user asks for more. Reading it keeps no more than these busy. */
const USUAL_MOST_THREADS = 8;
/** Small enough for a block's strings to die young. */
const BLOCK_BYTES = 96 * 1024;
/** Starting and stopping the timer on patterns costs as much as checking a small block does. */
const TIMED_BLOCK_BYTES = 256 * 1024;
const FILES_PER_TASK = 16;

export interface ScreenedBlock {
  readonly block: Buffer;
  /** One for each line, from `screenTexts`. */
  readonly verdicts?: Uint8Array;
}

/** Gets bare verdicts on lines and files, from this thread and, once there is enough to do, from others. */
export class Screeners {
  private pool?: WorkerPool<ScreeningSetup, ScreeningTask, ScreeningResult, SharedSchema>;
  private readonly keys = new Map<SchemaNode, string>();
  private readonly shared = new Set<string>();
  private bytesRead = 0;

  constructor(
    private readonly checker: DocumentChecker,
    private readonly setup: ScreeningSetup,
    private readonly jobs: number | undefined,
  ) {}

  get hasWorkers(): boolean {
    return this.pool !== undefined;
  }

  /** Starts as many workers as work of this size keeps busy, which may be none. */
  expect(bytes: number): void {
    if (this.pool || bytes < 2 * BYTES_PER_THREAD) return;
    const most = this.jobs ?? Math.min(threadCount(undefined), USUAL_MOST_THREADS);
    const threads = Math.min(most, Math.floor(bytes / BYTES_PER_THREAD));
    if (threads > 1) this.pool = new WorkerPool('validate', this.setup, threads);
  }

  /** Makes a schema known to the workers, and gives its key. */
  share(schema: SchemaNode, key = this.keys.get(schema) ?? `\0${this.keys.size}`): string {
    if (!this.keys.has(schema)) this.keys.set(schema, key);
    if (!this.shared.has(key)) this.pool?.share({ key, graph: packGraph(this.checker.readingsOf(schema)) });
    if (this.pool) this.shared.add(key);
    return key;
  }

  /** The blocks of JSON Lines, in order. Without a schema they come without verdicts. */
  async *screenLines(input: Input, schema: SchemaNode | undefined): AsyncGenerator<ScreenedBlock> {
    const { validator } = this.checker;
    const blocks = lineBlocks(input, () => (validator.patterns.timesBatches ? TIMED_BLOCK_BYTES : BLOCK_BYTES));
    const readings = schema && this.checker.readingsOf(schema);
    const screenHere = (lines: Uint8Array): Uint8Array => screenTexts(validator, readings ?? [], linesOf(lines));
    try {
      while (!this.pool || !schema) {
        const { done, value: block } = await blocks.next();
        if (done) return;
        yield { block, verdicts: readings && screenHere(block) };
        this.bytesRead += schema ? block.length : 0;
        if (this.bytesRead > 2 * BYTES_PER_THREAD) this.expect(Infinity);
      }
      const [key, waiting] = [this.share(schema), [] as Buffer[]];
      const tasks = async function* (): AsyncGenerator<ScreeningTask> {
        for await (const lines of blocks) {
          waiting.push(lines);
          yield { key, lines };
        }
      };
      for await (const verdicts of this.pool.map(tasks(), (task) => ('lines' in task ? screenHere(task.lines) : []))) {
        yield { block: waiting.shift() as Buffer, verdicts: verdicts as Uint8Array };
      }
    } finally {
      await blocks.return(undefined);
    }
  }

  /** For each of so many files in turn, whether a worker has passed it. `taskFor` is called a little ahead. */
  async *screenFiles(count: number, taskFor: (index: number) => Promise<FileTask>): AsyncGenerator<PassedFile> {
    const tasks = async function* (): AsyncGenerator<ScreeningTask> {
      for (let start = 0; start < count; start += FILES_PER_TASK) {
        const files: FileTask[] = [];
        for (let index = start; index < Math.min(count, start + FILES_PER_TASK); index++)
          files.push(await taskFor(index));
        yield { files };
      }
    };
    const leftToCaller = (task: ScreeningTask): PassedFile[] =>
      'files' in task ? task.files.map(() => undefined) : [];
    for await (const results of this.pool?.map(tasks(), leftToCaller) ?? []) yield* results as PassedFile[];
  }

  close(): void {
    this.pool?.close();
  }
}
