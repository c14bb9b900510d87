import type { Scalar } from '../../../value/value.ts';
import { resolvePlain } from '../plain.ts';
import { type BuildListener, watchLeadingZero } from '../values.ts';
import type { Dialect } from '../version.ts';
import { MAYBE_TYPED, START, type YamlTape } from './tape.ts';
import { textAt } from './text.ts';

/** A text that the scanner has read. */
export interface ScannedYaml {
  readonly bytes: Buffer;
  readonly tape: YamlTape;
  readonly dialect: Dialect;
  readonly listener: BuildListener;
}

/** The value of a scalar node. */
export function scalarAt({ bytes, tape, dialect, listener }: ScannedYaml, node: number): Scalar {
  const text = textAt(bytes, tape, node);
  if ((tape[node] & MAYBE_TYPED) === 0) return text;
  return watchLeadingZero(resolvePlain(text, dialect.version), dialect, listener, tape[node + START]);
}
