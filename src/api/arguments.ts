// Checks of options that a caller in JavaScript could get wrong.

import { JsonKnifeError } from '../core/diagnostics/error.ts';
import { quote } from '../core/diagnostics/words.ts';

/** An option that takes a list, and one string for a list of one. */
export function listOf(option: string | readonly string[] | undefined): readonly string[] {
  return typeof option === 'string' ? [option] : (option ?? []);
}

export function checkChoice<const T extends string>(
  name: string,
  value: T | undefined,
  choices: readonly T[],
): T | undefined {
  if (value === undefined || choices.includes(value)) return value;
  throw new JsonKnifeError(`${name} is one of ${choices.join(', ')}, not ${quote(String(value))}`, { code: 'usage' });
}
