import type { Diagnostic, Place } from '../../diagnostics/error.ts';
import { shorten } from '../../diagnostics/words.ts';
import { numberText } from '../../value/number.ts';
import type { NumberValue } from '../../value/value.ts';
import { resolvePlain } from './plain.ts';

/** The warning for an integer such as `0644` whose decimal value is used. */
export function leadingZeroWarning(text: string, place: Place): Diagnostic {
  const [decimal, octal] = (['1.2', '1.1'] as const).map((version) =>
    shorten(numberText(resolvePlain(text, version) as NumberValue), 40),
  );
  const other =
    decimal === octal ? '' : `, but YAML 1.1 readers such as Kubernetes and Ansible take it for octal, ${octal}`;
  const advice = other ? '--yaml-version 1.1 reads it as they do' : 'quotes keep it as text';
  return {
    message: `${shorten(text, 40)} has a leading zero and is read as the decimal number ${decimal}${other}`,
    place,
    hint: `${advice}; --yaml-version 1.2 turns this warning off`,
  };
}
