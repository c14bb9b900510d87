import type { CheckedMessage } from '../core/openapi/checked-message.ts';

/** A pattern is stopped after one and a half times this, during which no other request is served. */
export const PATTERN_LIMIT_MILLISECONDS = 20;

const ATTEMPTS = 4;

/**
 * The limit on patterns is in elapsed time, which on a busy machine also passes while the process is not running. So a
 * check that reached it is repeated, until the attempts together have had that much of the processor.
 */
export function checkFairly<Checked extends CheckedMessage>(check: () => Checked): Checked {
  const start = process.cpuUsage();
  for (let attempt = 1; ; attempt++) {
    const checked = check();
    if (!checked.hasTimedOut || attempt === ATTEMPTS) return checked;
    const { user, system } = process.cpuUsage(start);
    if (user + system >= 1000 * PATTERN_LIMIT_MILLISECONDS) return checked;
  }
}
