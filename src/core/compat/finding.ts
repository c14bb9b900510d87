import type { Progress } from '../diagnostics/reporter.ts';
import type { Origin } from '../schema/node.ts';
import type { ReadingOptions } from '../validate/readings.ts';
import type { Value } from '../value/value.ts';

/** What messages call the side whose documents are taken, and the side that has to accept them. */
export interface SideNames {
  readonly accepting: 'old' | 'new';
  readonly rejecting: 'old' | 'new';
}

export function reversed({ accepting, rejecting }: SideNames): SideNames {
  return { accepting: rejecting, rejecting: accepting };
}

export type FileLocation = Pick<Origin, 'file' | 'path'>;

/** A request or a response as JSON: `{method, path, status, headers, body}`. */
export interface WitnessMessage {
  readonly kind: 'request' | 'response';
  readonly value: Value;
}

interface FindingBase {
  /** The keyword or entry to blame. */
  readonly at: FileLocation;
  /** The nearest thing to `at` in the other version. */
  readonly counterpart: FileLocation;
  /** One sentence. It may hold raw input. */
  readonly message: string;
  /** `POST /pets`, for a finding about one operation. */
  readonly operation?: string;
  /** Present if it is no break by the specification, only in this other reading. */
  readonly reading?: ReadingOptions;
}

export interface Break extends FindingBase {
  readonly verdict: 'breaking';
  readonly witness: Value;
  /** The witness as a whole message, if one can be made. That takes samples of all its other parts. */
  readonly wholeMessage?: () => WitnessMessage | undefined;
}

export type ChangeFinding = Break | (FindingBase & { readonly verdict: 'undecided'; readonly witness?: undefined });

export interface CompareSettings {
  /** Let a document use any name that its schema allows, declared or not. */
  readonly open?: boolean;
  /** Treat `format` as a constraint on both sides, or on neither. */
  readonly assertFormats?: boolean;
  /** The effort for a whole comparison, in each reading. */
  readonly maxSteps?: number;
  readonly progress?: Progress;
}

export const DEFAULT_STEPS = 10_000_000;

export type DirectedFinding = ChangeFinding & {
  readonly direction: 'backward' | 'forward';
  /** Whichever of `at` and `counterpart` lies in the new version. */
  readonly inNew: FileLocation;
  /** Whether it is among the breaks that were agreed on. */
  readonly isAccepted?: boolean;
};
