import { createContext, Script } from 'node:vm';

export const TIMED_OUT = Symbol('timed out');

/** Cuts synchronous work off after a time, even inside a regular expression. Making one takes about a millisecond. */
export class Watchdog {
  private readonly script = new Script('work()');
  private readonly context: { work?: () => unknown } = createContext({});

  /** No `finally` block of the work runs when it is cut off. Each call starts a thread, so it suits batches best. */
  run<Result>(milliseconds: number, work: () => Result): Result | typeof TIMED_OUT {
    this.context.work = work;
    try {
      return this.script.runInContext(this.context, { timeout: Math.ceil(milliseconds), displayErrors: false });
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code === 'ERR_SCRIPT_EXECUTION_TIMEOUT') return TIMED_OUT;
      throw error;
    } finally {
      this.context.work = undefined;
    }
  }
}
