// This folder edits YAML in place, and lays it out anew. Start here, with what the format table calls. `documents.ts` goes
// through a stream, `block.ts` rewrites one collection, and the `render` files write new values like their neighbours.

import type { Diagnostic } from '../../../diagnostics/error.ts';
import { JsonKnifeError } from '../../../diagnostics/error.ts';
import { SILENT } from '../../../diagnostics/reporter.ts';
import type { Source } from '../../../diagnostics/source.ts';
import { count } from '../../../diagnostics/words.ts';
import { Bytes } from '../../../platform/platform.ts';
import { isBlank, usualLineBreak } from '../../../splice/lines.ts';
import type { ValueChange } from '../../../splice/plan.ts';
import { childOf } from '../../../value/pointer.ts';
import { type LazyArray, type LazyValue, open } from '../../../value/value.ts';
import type { EditedText, FormatEditOptions, Formatting, ParsedText } from '../../definition.ts';
import type { Layout, ParseOptions } from '../../document.ts';
import { wouldDropComment } from '../../unwritable.ts';
import { parseYamlLazily } from '../parse.ts';
import type { YamlDocument, YamlNode } from '../syntax.ts';
import { editYaml } from './documents.ts';
import { withAliasesFollowing } from './follow-aliases.ts';
import { firstComment, indentYaml, minifyYaml } from './format.ts';
import { sourceText } from './source-text.ts';

export function* editYamlFile(file: ParsedText, asked: ValueChange, options: FormatEditOptions): Generator<EditedText> {
  const { source, characterSet, isStream } = file;
  const { followAliases, progress } = options;
  const roots = rootsOf(file);
  const original = sourceText(source);
  const change = followAliases ? { ...asked, after: withAliasesFollowing(roots, asked, isStream) } : asked;
  const intended = isStream ? (open(change.after) as LazyArray) : [change.after];
  const attempts: EditedText[] = [];
  for (const avoidBlockScalars of [false, true]) {
    const edit = editYaml(original, roots, change, { characterSet, isStream, avoidBlockScalars, progress });
    const notes = edit.expanded.length > 0 ? [expansionNote(edit.expanded, source, followAliases)] : [];
    attempts.push({ text: original.bytesOf(edit.text), notes, intended, anyKeyOrder: edit.hasAliases });
    yield attempts[attempts.length - 1];
  }
  for (const attempt of attempts) {
    const text = withoutGainedBlankLines(attempt.text, intended, { ...file.input.options, warn: SILENT.warn });
    if (text) yield { ...attempt, text };
  }
}

function expansionNote(aliases: readonly YamlNode[], source: Source, followAliases = false): Diagnostic {
  const others = aliases.length > 1 ? `, as in ${count(aliases.length - 1, 'more place')}` : '';
  return {
    message: `this alias now differs from its anchor, so its value is written out${others}`,
    place: source.place(aliases[0].start),
    hint: followAliases ? undefined : 'to change an anchored value together with its aliases, pass --follow-aliases',
  };
}

export function reformatYaml(file: ParsedText, { indent, finalLineBreak }: Formatting): Bytes {
  const original = sourceText(file.source);
  const { text, bytesOf } = original;
  const roots = rootsOf(file);
  if (indent !== '') return bytesOf(indentYaml(original, roots, indent.length, file.characterSet));
  const comment = firstComment(text, roots);
  if (comment !== undefined) throw wouldDropComment(file.source, comment);
  return bytesOf(minifyYaml(original, roots, file.characterSet) + (finalLineBreak ? usualLineBreak(text) : ''));
}

function rootsOf({ documents }: ParsedText): YamlNode[] {
  return (documents as readonly YamlDocument[]).map((document) => document.syntax());
}

/**
 * A `|+` scalar takes in the blank lines below it, so it grows when an edit removes the entry that stood between them.
 * Returns the text without the lines that its scalars have gained, or undefined if they have gained none.
 */
function withoutGainedBlankLines(
  text: Bytes,
  intended: readonly LazyValue[],
  options: ParseOptions,
): Bytes | undefined {
  const lines = text.toString().split(/(?<=\n|\r(?!\n))/);
  const gained = new Set<number>();
  try {
    for (const [index, document] of parseYamlLazily('', text, options).entries()) {
      const visit = (found: LazyValue | undefined, wanted: LazyValue | undefined, place: Layout): void => {
        const [has, wants] = [open(found ?? null), open(wanted ?? null)];
        for (const [key, child] of place.children() ?? []) visit(childOf(has, key), childOf(wants, key), child);
        if (typeof has !== 'string' || typeof wants !== 'string' || !has.startsWith(wants)) return;
        if (!/^\n+$/.test(has.slice(wants.length))) return;
        let end = document.source.position(place.end - 1).line;
        while (end < lines.length && isBlank(lines[end])) end++;
        for (let line = end - (has.length - wants.length); line < end; line++) gained.add(line);
      };
      visit(document.value, intended[index], document.layout());
    }
  } catch (error) {
    if (!(error instanceof JsonKnifeError)) throw error;
  }
  return gained.size > 0 ? Bytes.from(lines.filter((_, line) => !gained.has(line)).join('')) : undefined;
}
