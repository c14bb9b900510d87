// This folder holds what filters do to values: `access.ts` reads parts, `update.ts` sets them, and `operators.ts` computes.
// Start here, as all of them open a value with `read`.

import { Annotated, Deferred, type LazyValue, type OpenValue } from '../../value/value.ts';
import { View } from './containers.ts';

/**
 * Like `open`, but a container of another format keeps what it opened to. A filter may look into it many times, and its
 * children are then the same objects each time.
 */
export function read(value: LazyValue): OpenValue {
  if (typeof value !== 'object' || !(value instanceof Deferred)) return value;
  if (value instanceof View) return value.open();
  if (value instanceof Annotated) return read(value.content);
  const holder: Deferred & { opened?: OpenValue } = value;
  holder.opened ??= value.open();
  return holder.opened;
}
