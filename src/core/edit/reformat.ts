import { JsonKnifeError } from '../diagnostics/error.ts';
import type { Formatting } from '../formats/definition.ts';
import { FORMAT_TABLE } from '../formats/table.ts';
import type { EditableText } from './editable.ts';
import { mismatch, readBack } from './verify.ts';

/**
 * Lays out a file in its own format, and proves that it holds what it did. Nothing is written. Only a minified file of
 * one document can go without a final line break.
 */
export function reformatFile(file: EditableText, { indent, finalLineBreak }: Formatting): EditableText {
  const { title, indentation, reformat } = FORMAT_TABLE[file.input.format];
  if (indent !== '' && !indentation) {
    throw new JsonKnifeError(`${title} cannot be indented and stay in its format`, {
      code: 'unrepresentable',
      place: { file: file.input.name },
      hint: 'print it as JSON instead, or name a file for that with --output',
    });
  }
  if (file.documents.length === 0) return file;
  const text = reformat(file, { indent, finalLineBreak: finalLineBreak || indent !== '' || file.isStream });
  const values = file.documents.map(({ value }) => value);
  const formatted = text.equals(file.text) ? file : readBack(file, text, values);
  if (!formatted) throw mismatch(file);
  return formatted;
}
