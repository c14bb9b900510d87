import type { EditableFile } from '../../node/editable-file.ts';
import { JsonKnifeError } from '../diagnostics/error.ts';
import { JsonText } from '../formats/json/edit/layout.ts';
import type { YamlDocument } from '../formats/yaml/parse.ts';
import { characterSetOf } from './escapes.ts';
import { usualLineBreak } from './lines.ts';
import { mismatch, readBack } from './verify.ts';

export interface Formatting {
  /** One level of indentation, or empty to minify. */
  readonly indent: string;
  /** Whether a minified file of one document ends in a line break. All others do. */
  readonly finalLineBreak: boolean;
}

/** Lays out a file in its own format, and proves that it holds what it did. Nothing is written. */
export async function reformatFile(file: EditableFile, formatting: Formatting): Promise<EditableFile> {
  const { format, name, framing } = file.input;
  if (formatting.indent !== '' && (format === 'jsonl' || format === 'serialized')) {
    throw new JsonKnifeError(
      `${format === 'jsonl' ? 'JSON Lines' : 'PHP serialization'} cannot be indented and stay in its format`,
      {
        place: { file: name },
        hint: 'print it as JSON instead, or name a file for that with --output',
      },
    );
  }
  if (format === 'serialized' || file.documents.length === 0) return file;
  const endsLine = formatting.finalLineBreak || formatting.indent !== '' || file.isStream;
  const text = framing
    ? jsonText(file, new JsonText(file.text, framing), formatting.indent, endsLine)
    : await yamlText(file, formatting.indent, endsLine);
  const values = file.documents.map(({ value }) => value);
  const formatted = text.equals(file.text) ? file : await readBack(file, text, values);
  if (!formatted) throw mismatch(file);
  return formatted;
}

function jsonText(file: EditableFile, json: JsonText, indent: string, endsLine: boolean): Buffer {
  const comment = json.firstComment();
  if (comment !== undefined && indent === '') throw wouldDrop(file, comment);
  const body = comment === undefined ? json.tokens(indent) : json.withComments(indent);
  return Buffer.concat([body, Buffer.from(endsLine ? json.lineBreak : '')]);
}

async function yamlText(file: EditableFile, indent: string, endsLine: boolean): Promise<Buffer> {
  const { firstComment, indentYaml, minifyYaml } = await import('../formats/yaml/edit/layout.ts');
  const text = file.source.content.toString();
  const roots = (file.documents as readonly YamlDocument[]).map(({ root }) => root);
  if (indent !== '') return Buffer.from(indentYaml(text, roots, indent.length, characterSetOf(file)));
  const comment = firstComment(text, roots);
  if (comment !== undefined) throw wouldDrop(file, comment);
  return Buffer.from(minifyYaml(text, roots, characterSetOf(file)) + (endsLine ? usualLineBreak(text) : ''));
}

function wouldDrop({ source }: EditableFile, offset: number): JsonKnifeError {
  return new JsonKnifeError('minifying in place would drop this comment, so the file is left as it is', {
    place: source.place(offset),
    hint: 'to drop the comments, name the file with --output instead',
  });
}
