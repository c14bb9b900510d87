// Puts back the comments that an edit removed with their members.

import { JsonKnifeError } from '../diagnostics/error.ts';
import type { Layout } from '../formats/document.ts';
import { formatPointer, parsePointer } from '../value/pointer.ts';
import { commentsNotIn, commentsOf, withComments } from './comments.ts';
import type { EditableText } from './editable.ts';
import { readBack } from './verify.ts';

/** `edited` with every comment of `original`. `newOwnerOf` takes an old member's pointer to a new one's. */
export function restoreComments(
  original: EditableText,
  edited: EditableText,
  newOwnerOf: (pointer: string) => string,
): EditableText {
  if (edited === original) return edited;
  const wanted = commentsOf(original).map((comment) => ({
    ...comment,
    owner: comment.owner === undefined ? undefined : newOwnerOf(comment.owner),
  }));
  const lost = (wanted.length === 0 ? [] : commentsNotIn(wanted, commentsOf(edited))).map((comment) => ({
    ...comment,
    owner: comment.owner === undefined ? undefined : firstWrittenAt(edited.layout(), comment.owner),
  }));
  if (lost.length === 0) return edited;
  const intended = edited.documents.map(({ value }) => value);
  const restored = withComments(edited, lost, (text) => readBack(edited, text, intended));
  if (restored) return restored;
  throw new JsonKnifeError('the edit would lose a comment, so the file is left as it is', {
    code: 'unrepresentable',
    place: { file: original.input.name },
  });
}

/** The member at a pointer or, if that has no key and is no scalar, the first within it that has or is. */
function firstWrittenAt(root: Layout, pointer: string): string {
  const wanted = parsePointer(pointer);
  const path: string[] = [];
  for (let layout = root; ; ) {
    const children = layout.children();
    const key =
      path.length < wanted.length ? wanted[path.length] : layout.key ? undefined : children?.keys().next().value;
    const child = key === undefined ? undefined : children?.get(key);
    if (key === undefined || !child) return formatPointer(path);
    path.push(key);
    layout = child;
  }
}
