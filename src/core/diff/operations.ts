import { replacementFor } from '../value/annotations.ts';
import type { LazyObject, LazyValue } from '../value/value.ts';
import { type Change, pointerOf } from './change.ts';

function operation(op: string, path: string, value?: LazyValue): LazyObject {
  const members = new Map<string, LazyValue>().set('op', op).set('path', path);
  return value === undefined ? members : members.set('value', value);
}

/** The RFC 6902 operations for a change. With `tests`, a `test` of the old value guards a `replace`. */
export function operationsFor(change: Change, tests: boolean): LazyObject[] {
  const path = pointerOf(change.path, 'now');
  switch (change.kind) {
    case 'add':
      return [operation('add', path, change.value)];
    case 'remove':
      return [operation('remove', path)];
    case 'move': {
      const from = `${pointerOf(change.path.parent, 'now')}/${change.from}`;
      return [
        new Map([
          ['op', 'move'],
          ['from', from],
          ['path', path],
        ]),
      ];
    }
    case 'replace': {
      const replace = operation('replace', path, replacementFor(change.old, change.value));
      return tests ? [operation('test', path, change.old), replace] : [replace];
    }
  }
}
