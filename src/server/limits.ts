// Checks run on the one thread that serves every request, so these limits keep each of them short.

import { count } from '../core/diagnostics/words.ts';
import type { CheckedMessage } from '../core/openapi/checked-message.ts';
import type { HttpRequest } from '../core/openapi/messages.ts';
import { TIMED_OUT, Watchdog } from '../core/platform/platform.ts';
import { DEFAULT_MAX_BODY } from './options.ts';
import type { JsonOutline } from './plain-json.ts';
import { nextTurn } from './streams.ts';

/** A pattern is stopped after one and a half times this, during which no other request is served. */
export const PATTERN_LIMIT_MILLISECONDS = 20;

/** The limits on containers, values and time hold for the default size of a body, and grow with a larger one. */
const MAX_CONTAINERS = 250_000;
const MAX_VALUES = 2_000_000;
const CHECK_MILLISECONDS = 750;

/** A request within these bounds is checked without a timer, which would cost more than the check. */
const SMALL = { bytes: 64 * 1024, depth: 6 };
const ATTEMPTS = 4;

/** Returns the processor time of this process, or the time of day where the runtime has no other. */
function cpuMilliseconds(): number {
  const usage = process.cpuUsage?.();
  return usage ? (usage.user + usage.system) / 1000 : performance.now();
}

/**
 * The limit on patterns is in elapsed time, which on a busy machine also passes while the process is not running. So a
 * check that reached it is repeated, until the attempts together have had that much of the processor.
 */
export function retryIfStarved<Checked extends CheckedMessage>(check: () => Checked): Checked {
  let checked = check();
  const start = checked.hasTimedOut ? cpuMilliseconds() : 0;
  for (let attempt = 1; checked.hasTimedOut && attempt < ATTEMPTS; attempt++) {
    if (cpuMilliseconds() - start >= PATTERN_LIMIT_MILLISECONDS) break;
    checked = check();
  }
  return checked;
}

/** Decides which requests are too costly to check, and cuts off a check that takes too long. */
export class WorkLimit {
  private readonly scale: number;
  private watchdog?: Watchdog;

  constructor(maxBody: number) {
    this.scale = Math.min(Math.max(1, maxBody / DEFAULT_MAX_BODY), 1e6);
  }

  /** Returns `small` for a request that needs no timer, `timed` for one that does, or the reason to refuse it. */
  classify(
    { target, headers, body, decodedBody }: HttpRequest,
    outline: JsonOutline | undefined,
    isReadByLine: boolean,
  ): 'small' | 'timed' | { readonly refusal: string } {
    let isShallow = !hasManyBrackets(target);
    for (const value of headers.values()) isShallow &&= !hasManyBrackets(value);
    const length = decodedBody === undefined ? (body?.length ?? 0) : Number(headers.get('content-length') ?? Infinity);
    if (!body?.length) return isShallow && length <= SMALL.bytes && nestsLittle(decodedBody) ? 'small' : 'timed';
    const most = Math.floor(MAX_CONTAINERS * this.scale);
    if (isReadByLine && hasMoreLines(body, most))
      return { refusal: `the body has more than ${most.toLocaleString('en')} lines` };
    if (outline && outline.containers > most)
      return { refusal: `the body has more than ${most.toLocaleString('en')} objects and arrays` };
    if (length > MAX_VALUES && (outline || isReadByLine)) {
      const values = Math.floor(MAX_VALUES * this.scale);
      if (countCommas(body) >= values)
        return { refusal: `the body has more than ${values.toLocaleString('en')} values` };
    }
    if (!outline) return 'timed';
    return isShallow && length <= SMALL.bytes && outline.depth <= SMALL.depth ? 'small' : 'timed';
  }

  /** Runs repeatable work under the timer. `onCut` must renew whatever the work may have left half changed. */
  async run<Result>(work: () => Result, onCut: () => void): Promise<Result | { readonly refusal: string }> {
    const milliseconds = Math.round(CHECK_MILLISECONDS * this.scale);
    this.watchdog ??= new Watchdog();
    for (let attempt = 1; ; attempt++) {
      const [start, began] = [cpuMilliseconds(), performance.now()];
      const result = this.watchdog.run(milliseconds, work);
      const wasStarved = cpuMilliseconds() - start < 0.8 * milliseconds;
      if (result === TIMED_OUT) onCut();
      // Other requests get their turn between a long check and the work that follows it.
      if (performance.now() - began > PATTERN_LIMIT_MILLISECONDS) await serveOthers();
      if (result !== TIMED_OUT) return result;
      if (!wasStarved || attempt === ATTEMPTS) {
        return { refusal: `the request takes more than ${count(milliseconds, 'millisecond')} to check` };
      }
    }
  }
}

/** Every value but the first follows a comma that is outside of quotes. */
function countCommas(bytes: Uint8Array): number {
  let commas = 0;
  for (let at = 0; at < bytes.length; at++) {
    if (bytes[at] === 0x2c) commas++;
    else if (bytes[at] === 0x22) for (at++; at < bytes.length && bytes[at] !== 0x22; at++) if (bytes[at] === 0x5c) at++;
  }
  return commas;
}

/** A waiting request needs up to four turns of the event loop to be accepted, read and answered. */
async function serveOthers(): Promise<void> {
  for (let turn = 0; turn < 4; turn++) await nextTurn();
}

/** Runs work to its end. Once it has taken long, other requests are served where it yields. */
export function inTurns<Result>(work: Generator<void, Result>): Result | Promise<Result> {
  const began = performance.now();
  for (;;) {
    const step = work.next();
    if (step.done) return step.value;
    if (performance.now() - began > PATTERN_LIMIT_MILLISECONDS) return serveOthers().then(() => inTurns(work));
  }
}

function hasMoreLines(bytes: Uint8Array, most: number): boolean {
  let lines = 0;
  for (let at = bytes.indexOf(0x0a); at >= 0 && lines <= most; at = bytes.indexOf(0x0a, at + 1)) lines++;
  return lines > most;
}

/** A parameter may hold JSON or names with brackets, which can nest as a body can. */
function hasManyBrackets(text: string): boolean {
  return (
    text.length > 2 * SMALL.depth && /[[{%]/.test(text) && (text.match(/[[{]|%[57]b/gi)?.length ?? 0) > SMALL.depth
  );
}

function nestsLittle(value: unknown, levels = SMALL.depth): boolean {
  if (!(value instanceof Map) && !Array.isArray(value)) return true;
  if (levels === 0) return false;
  for (const member of value.values()) if (!nestsLittle(member, levels - 1)) return false;
  return true;
}

/** Promises the result of `work`, or what `onLate` gives if that is late. `extension` may grant more time then. */
export function withDeadline<Result>(
  work: Promise<Result>,
  milliseconds: number,
  onLate: () => Result,
  extension = (): number => 0,
): Promise<Result> {
  if (milliseconds === Infinity) return work;
  return new Promise((resolve, reject) => {
    const expire = (): void => {
      const more = extension();
      if (more > 0) timer = setTimeout(expire, more);
      else resolve(onLate());
    };
    let timer = setTimeout(expire, milliseconds);
    work.then(
      (result) => {
        clearTimeout(timer);
        resolve(result);
      },
      (error) => {
        clearTimeout(timer);
        reject(error);
      },
    );
  });
}
