import { createContext, Script } from 'node:vm';

export const TIMED_OUT = Symbol('timed out');

let runner: { readonly script: Script; readonly context: { work?: () => unknown } } | undefined;

/**
 * Runs synchronous work and cuts it off after a time, even inside a regular expression. No `finally` block of the
 * work runs when that happens. Each call starts a thread, so it suits batches better than single steps.
 */
export function withTimeLimit<Result>(milliseconds: number, work: () => Result): Result | typeof TIMED_OUT {
  runner ??= { script: new Script('work()'), context: createContext({}) };
  runner.context.work = work;
  try {
    return runner.script.runInContext(runner.context, { timeout: milliseconds, displayErrors: false });
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'ERR_SCRIPT_EXECUTION_TIMEOUT') return TIMED_OUT;
    throw error;
  } finally {
    runner.context.work = undefined;
  }
}
