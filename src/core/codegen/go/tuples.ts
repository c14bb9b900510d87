import { paragraphsOf } from '../describe.ts';
import type { ArrayType } from '../model/types.ts';
import { titleWords } from '../naming/candidates.ts';
import type { GoField } from './file.ts';
import { collectionOf, pointerTo } from './file.ts';
import { exportedName } from './names.ts';
import { leadsBack } from './properties.ts';
import { hasMethods } from './rules.ts';
import type { Struct } from './struct.ts';

/** A struct with a field for each position, which is read and written as an array. */
export function tupleDeclarations(struct: Struct, tuple: ArrayType, mayBeNull: boolean): string[] {
  const { file } = struct;
  const { support } = file;
  const count = String(tuple.prefix.length);
  const mandatory = Math.min(tuple.constraints.minItems ?? 0, tuple.prefix.length);
  const items = tuple.prefix.map((item, index) => {
    const name = struct.claimName(exportedName(titleWords(item.notes.title) ?? ['item', String(index + 1)]));
    const type = index < mandatory && !leadsBack(item, tuple) ? file.typeOf(item) : pointerTo(file.typeOf(item));
    return struct.add({ name, type, paragraphs: hasMethods(item) ? [] : paragraphsOf(item.notes, name) });
  });
  const rest: GoField | undefined =
    tuple.items.kind === 'never'
      ? undefined
      : struct.add({
          name: struct.claimName('AdditionalItems'),
          type: collectionOf('slice', file.typeOf(tuple.items)),
        });
  return struct.declarations({
    read: () => [
      `${support.name('ReadTuple')}(data, ${mandatory})`,
      ...items.map((field, index) => support.call('r.field', `"${index}"`, struct.address(field))),
      rest ? support.call('r.items', count, struct.address(rest)) : support.call('r.closed'),
      ...struct.readOthers(tuple, mayBeNull),
    ],
    write: () => [
      ...items.map((field, index) =>
        support.call(index < mandatory ? 'w.field' : 'w.optional', `"${index}"`, struct.address(field)),
      ),
      ...(rest ? [support.call('w.items', count, struct.value(rest))] : []),
      support.call('w.tuple'),
    ],
  });
}
