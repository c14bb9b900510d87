import { type ExitCode, Failure } from '../report/failure.ts';
import { Comparison } from './compare-file.ts';
import { type Colors, clearStatus, colorsFor } from './messages.ts';
import { stopProgress } from './progress.ts';
import { type Destination, directly, openDestination } from './replace-file.ts';
import { errorCode, isTerminal, STDOUT } from './system.ts';

export interface OutputOptions {
  /** A path; stdout if absent. */
  readonly output?: string;
  /** Write nothing, and answer no if the file differs. */
  readonly check?: boolean;
}

/** Broken input of ordinary size should print nothing but its error, so this much waits for the end. */
const HELD_BYTES = 16 * 1024 * 1024;
/** Once output flows, pieces of text are gathered up to about this size to save system calls. */
const TEXT_BATCH = 64 * 1024;

/** Where a command's result goes. */
export class Output {
  /** The command's exit code. Set it as soon as it is known, as a closed pipe ends the command with it. */
  answer: ExitCode = 0;
  /** Bytes written so far, less any text that is still being gathered. */
  private size = 0;
  private held: Buffer[] = [];
  private text = '';
  private destination?: Destination;

  constructor(private readonly options: OutputOptions) {}

  get isFile(): boolean {
    return this.options.output !== undefined && this.options.output !== '-';
  }

  get colors(): Colors {
    return colorsFor(this.isFile ? undefined : STDOUT);
  }

  /** The bytes may be reused once this returns. */
  write(content: string | Uint8Array): void {
    if (typeof content === 'string') {
      this.text += content;
      if (this.text.length >= TEXT_BATCH) this.flushText();
      return;
    }
    this.flushText();
    this.writeBytes(content);
  }

  /** A position for `rewind`. */
  mark(): number {
    this.flushText();
    return this.size;
  }

  /** Takes back all that was written since `mark`, unless it has left already. */
  rewind(mark: number): boolean {
    if (this.mark() === mark) return true;
    if (this.destination) return false;
    this.held = [Buffer.concat(this.held, mark)];
    this.size = mark;
    return true;
  }

  /** Sends what is still held, and makes a file final. */
  commit(): void {
    this.flushText();
    const destination = this.release();
    destination.commit();
    if (destination instanceof Comparison && destination.differs && this.answer === 0) this.answer = 1;
  }

  discard(): void {
    this.destination?.discard();
  }

  private flushText(): void {
    if (this.text === '') return;
    const bytes = Buffer.from(this.text);
    this.text = '';
    this.writeBytes(bytes);
  }

  private writeBytes(bytes: Uint8Array): void {
    this.size += bytes.length;
    if (this.size <= HELD_BYTES) this.held.push(Buffer.from(bytes));
    else this.release().write(bytes);
  }

  private release(): Destination {
    if (this.destination) return this.destination;
    const { output, check } = this.options;
    clearStatus();
    if (!this.isFile && isTerminal(STDOUT)) stopProgress();
    if (output === undefined) this.destination = directly(STDOUT, 'stdout');
    else this.destination = check ? new Comparison(output) : openDestination(output);
    for (const bytes of this.held.splice(0)) this.destination.write(bytes);
    return this.destination;
  }
}

/** Runs `produce` and commits what it wrote. If it throws, a file stays as it was and held output is dropped. */
export async function withOutput(
  options: OutputOptions,
  produce: (output: Output) => void | Promise<void>,
): Promise<ExitCode> {
  const output = new Output(options);
  if (options.check && !output.isFile)
    throw new Failure('--check needs a file to compare with', { hint: 'name one with --output' });
  try {
    await produce(output);
    output.commit();
  } catch (error) {
    if (errorCode(error) !== 'EPIPE') throw error;
  } finally {
    output.discard();
  }
  return output.answer;
}

/** Writes one finished text. */
export function writeText(options: OutputOptions, text: string | Uint8Array): Promise<ExitCode> {
  return withOutput(options, (output) => output.write(text));
}
