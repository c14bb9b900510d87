// This folder edits JSON, JSON with comments and JSON Lines in place. Start here for a whole file. `editor.ts` rewrites one
// value in the manner that `style.ts` finds, and `part.ts` edits one container of a large file.

import { Bytes } from '../../../platform/platform.ts';
import type { CharacterSet } from '../../../splice/escapes.ts';
import { arrangeGaps, gapAbove } from '../../../splice/gaps.ts';
import { hasLineBreak, lineIndent, splice, terminated, withoutFinalLineBreak } from '../../../splice/lines.ts';
import { isUnchanged, NEW, planMembers, type ValueChange } from '../../../splice/plan.ts';
import type { EditedText, ParsedText } from '../../definition.ts';
import type { BracketLayout } from '../layout.ts';
import { JsonEditor, type TokenSpelling } from './editor.ts';

export function editJsonFile(
  { text, documents, isStream, characterSet }: ParsedText,
  change: ValueChange,
): EditedText[] {
  const roots = documents.map((document) => document.layout() as BracketLayout);
  return [
    {
      text: isStream
        ? editJsonStream(text, roots, change, characterSet)
        : editJson(text, roots[0], change, characterSet),
    },
  ];
}

/** The new text of a file of one JSON document. */
export function editJson(
  bytes: Bytes,
  root: BracketLayout,
  change: ValueChange,
  characterSet: CharacterSet,
  spelling?: TokenSpelling,
): Bytes {
  const text = bytes.toString('latin1');
  const written = text.slice(root.start, root.end);
  const indent = lineIndent(text, root.start);
  const inline = !hasLineBreak(written) && root.entries().length > 0;
  const edited = new JsonEditor(text, root, characterSet, spelling).value(root, change, {
    indent,
    inline,
    model: root,
  });
  return Bytes.from(splice(text, 0, text.length, [[root.start, root.end, edited]]), 'latin1');
}

/** The rest of a document's line, or a line between documents. A block comment may span several. */
const LINE = /(?:[ \t]|\/\*(?:(?!\*\/)[\s\S])*\*\/)*(?:\/\/[^\r\n]*)?(?:\r\n|\r|\n)/gy;

/** The new text of JSON Lines, or of indented documents one after another. */
function editJsonStream(
  bytes: Bytes,
  roots: readonly BracketLayout[],
  change: ValueChange,
  characterSet: CharacterSet,
): Bytes {
  const original = bytes.toString('latin1');
  const editor = new JsonEditor(original, roots, characterSet);
  const { lineBreak } = editor.style;
  const text = terminated(original);
  const inline = roots.every(({ start, end }) => !hasLineBreak(text.slice(start, end)));

  // Between two documents: the rest of the first one's line, whole lines, and the start of the second one's.
  const between = [...roots, undefined].map((root, index) => {
    const part = text.slice(roots[index - 1]?.end ?? 0, root?.start);
    const lines: string[] = part.match(LINE) ?? [];
    const opening = part.slice(lines.join('').length);
    const rest = index > 0 ? (lines.shift() ?? '') : '';
    return { rest, opening, gap: root ? gapAbove(lines) : { loose: lines, attached: [] } };
  });
  const steps = planMembers(change);
  const { lines } = arrangeGaps(
    between.map(({ gap }) => gap),
    steps.map(({ source }) => source),
    lineBreak,
  );
  const documents = steps.map((step, index) => {
    const { source } = step;
    const place = { indent: '', inline, model: roots.at(source) };
    const above = lines[index].join('');
    if (source === NEW) return above + editor.arrival(step, place).text + lineBreak;
    const root = roots[source];
    const value = isUnchanged(step) ? text.slice(root.start, root.end) : editor.value(root, step, place);
    return above + between[source].opening + value + between[source + 1].rest;
  });
  const edited = documents.join('') + lines[steps.length].join('');
  return Bytes.from(text === original ? edited : withoutFinalLineBreak(edited), 'latin1');
}
