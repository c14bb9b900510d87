import { type EditableFile, editableFromBytes, encodeLike } from '../../node/editable-file.ts';
import { JsonKnifeError } from '../diagnostics/error.ts';
import type { Document } from '../formats/document.ts';
import type { LazyValue } from '../value/value.ts';
import { identical } from './identical.ts';

/** The file that new text makes, if reading it from its bytes gives exactly the intended documents. */
export async function readBack(
  file: EditableFile,
  text: Buffer,
  intended: readonly LazyValue[],
): Promise<EditableFile | undefined> {
  if (text.equals(file.text) && holds(file.documents, intended, file)) return file;
  const bytes = encodeLike(file, text);
  try {
    const edited = await editableFromBytes(file.input.name, bytes, { ...file.read, warn: () => {} });
    const isFaithful = edited.text.equals(text) && holds(edited.documents, intended, file);
    return isFaithful ? { ...edited, compressed: file.compressed } : undefined;
  } catch (error) {
    if (error instanceof JsonKnifeError) return undefined;
    throw error;
  }
}

function holds(
  documents: readonly Document<LazyValue>[],
  intended: readonly LazyValue[],
  { input, text }: EditableFile,
): boolean {
  // Behind an alias or a merge key, the order of keys is the anchor's.
  const anyOrder = input.format === 'yaml' && /(?<![^\s[{,])(?:\*\S|<<[ \t]*:)/.test(text.toString('latin1'));
  return (
    documents.length === intended.length &&
    documents.every(({ value }, index) => identical(value, intended[index], anyOrder))
  );
}

export function mismatch({ input }: EditableFile): JsonKnifeError {
  return new JsonKnifeError('the edited text would not read back as the intended value, so the file is left as it is', {
    place: { file: input.name },
    hint: 'print the result instead, or write it with --output; that keeps the value but not the comments',
  });
}
