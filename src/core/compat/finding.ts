import type { Progress } from '../diagnostics/reporter.ts';
import type { Origin } from '../schema/node.ts';
import type { Value } from '../value/value.ts';

/** What messages call the side whose documents are taken, and the side that has to accept them. */
export interface Sides {
  readonly accepting: 'old' | 'new';
  readonly rejecting: 'old' | 'new';
}

export function reversed({ accepting, rejecting }: Sides): Sides {
  return { accepting: rejecting, rejecting: accepting };
}

interface FindingBase {
  /** The keyword or entry to blame. */
  readonly at: Pick<Origin, 'file' | 'path'>;
  /** One sentence. It may hold raw input. */
  readonly message: string;
}

export type Finding =
  | (FindingBase & { readonly verdict: 'breaking'; readonly witness: Value })
  | (FindingBase & { readonly verdict: 'undecided'; readonly witness?: undefined });

export interface CompatOptions {
  /** Let a document use any name that its schema allows, declared or not. */
  readonly open?: boolean;
  /** Treat `format` as a constraint on both sides, or on neither. */
  readonly assertFormats?: boolean;
  /** The effort for a whole comparison. */
  readonly maxSteps?: number;
  readonly progress?: Progress;
}

export const DEFAULT_STEPS = 10_000_000;
