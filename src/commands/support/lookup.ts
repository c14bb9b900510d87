import { JsonKnifeError } from '../../core/diagnostics/error.ts';
import { count } from '../../core/diagnostics/words.ts';
import { printError } from '../../node/messages.ts';
import type { Output } from '../../node/output.ts';
import { fileExists, isTerminal, STDIN } from '../../node/system.ts';

const MISSES_SHOWN = 10;

/** The documents of a stream in which a pointer led nowhere. */
export class Misses {
  private readonly shown: JsonKnifeError[] = [];
  private total = 0;

  constructor(private readonly output: Output) {}

  add(explain: () => JsonKnifeError): void {
    this.output.answer = 1;
    if (this.total++ < MISSES_SHOWN) this.shown.push(explain());
  }

  /** Call once the whole input is read, as broken input outranks a miss. A file is not written after one. */
  report(): void {
    const hidden = this.total - this.shown.length;
    const failures = [...this.shown];
    if (hidden > 0)
      failures.push(
        new JsonKnifeError(`it is missing from ${count(hidden, 'more document')}`, { code: 'not-found', exitCode: 1 }),
      );
    const fatal = this.output.isFile ? failures.pop() : undefined;
    for (const failure of failures) printError(failure);
    if (fatal) throw fatal;
  }
}

/** Whether a lone argument is the pointer into piped input, rather than a path. */
export function isPointerIntoStdin(argument: string): boolean {
  return /^(?:[/#]|$)/.test(argument) && !fileExists(argument) && !isTerminal(STDIN);
}
