import { pulse } from '../core/diagnostics/pulse.ts';
import type { Reporter } from '../core/diagnostics/reporter.ts';
import { warn } from './messages.ts';

/** What a command hands to the core: warnings go to stderr, and progress to the terminal and the memory guard. */
export const terminalReporter: Reporter = { warn, progress: pulse };
