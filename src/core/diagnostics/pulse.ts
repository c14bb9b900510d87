/**
 * Long synchronous work blocks timers, so it calls in here now and then. The command line listens in order to
 * show progress, and to stop with a message before the heap runs out, which Node would not survive.
 */
export type PulseListener = (bytesWanted: number) => void;

const STEPS_PER_PULSE = 8192;

let listener: PulseListener | undefined;
let steps = 0;

export function onPulse(next: PulseListener): void {
  listener = next;
}

/** Call between sizeable pieces of work, naming the heap that the next piece needs if that is a lot. */
export function pulse(bytesWanted = 0): void {
  listener?.(bytesWanted);
}

/** Cheap enough to call for every value. */
export function step(): void {
  if (++steps < STEPS_PER_PULSE) return;
  steps = 0;
  pulse();
}
