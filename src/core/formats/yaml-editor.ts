import { count } from '../diagnostics/words.ts';
import { usualLineBreak } from '../edit/lines.ts';
import type { ValueChange } from '../edit/plan.ts';
import type { EditedText, EditOptions, Formatting, ParsedText } from './definition.ts';
import { wouldDropComment } from './unwritable.ts';
import { editYaml } from './yaml/edit/documents.ts';
import { firstComment, indentYaml, minifyYaml } from './yaml/edit/layout.ts';
import type { YamlDocument } from './yaml/parse.ts';

/** Behind an alias or a merge key, the order of keys is the anchor's. */
const ALIAS_OR_MERGE_KEY = /(?<![^\s[{,])(?:\*\S|<<[ \t]*:)/;

export function* editYamlFile(file: ParsedText, change: ValueChange, { progress }: EditOptions): Generator<EditedText> {
  const { source, characterSet } = file;
  const roots = (file.documents as readonly YamlDocument[]).map(({ root }) => root);
  for (const cautious of [false, true]) {
    const { text, expanded } = editYaml(source.content.toString(), roots, change, {
      repertoire: characterSet,
      cautious,
      progress,
    });
    const others = expanded.length > 1 ? `, as in ${count(expanded.length - 1, 'more place')}` : '';
    const message = `this alias now differs from its anchor, so its value is written out${others}`;
    yield {
      text: Buffer.from(text),
      notes: expanded.slice(0, 1).map(({ start }) => ({ message, place: source.place(start) })),
      anyKeyOrder: ALIAS_OR_MERGE_KEY.test(text),
    };
  }
}

export function reformatYaml(file: ParsedText, { indent, finalLineBreak }: Formatting): Buffer {
  const text = file.source.content.toString();
  const roots = (file.documents as readonly YamlDocument[]).map(({ root }) => root);
  if (indent !== '') return Buffer.from(indentYaml(text, roots, indent.length, file.characterSet));
  const comment = firstComment(text, roots);
  if (comment !== undefined) throw wouldDropComment(file.source, comment);
  return Buffer.from(minifyYaml(text, roots, file.characterSet) + (finalLineBreak ? usualLineBreak(text) : ''));
}
