import { fillLines } from '../../diagnostics/words.ts';
import type { Annotations } from '../../schema/node.ts';
import { jsonText, summaryOf } from '../describe.ts';
import { printable } from './syntax.ts';

const WIDTH = 100;
const LONGEST_DEFAULT = 80;

/** What the schema says of a type, field or constant, as paragraphs. */
export function paragraphsOf(notes: Annotations, name: string): string[] {
  const fallback = jsonText(notes.default);
  return [
    summaryOf(notes, name),
    fallback !== undefined && fallback.length <= LONGEST_DEFAULT ? `The schema's default is ${fallback}.` : '',
    notes.deprecated ? 'Deprecated: the schema advises against its use.' : '',
  ];
}

/** Comment lines that gofmt and go vet leave alone, whatever the text. */
export function commentLines(texts: readonly string[]): string[] {
  const paragraphs = texts
    .flatMap((text) => text.replace(/\r\n?/g, '\n').split(/\n\s*\n/))
    .map((paragraph) => paragraph.split('\n').map(defuse).flatMap(wrap))
    .filter((lines) => lines.length > 0);
  return paragraphs.flatMap((lines, index) => [
    ...(index > 0 ? ['//'] : []),
    ...(lines.length === 1 ? [asSentence(lines[0])] : lines).map((line) => `// ${line}`),
  ]);
}

/** gofmt rewrites indented text, doubled quotes and link definitions; it and go vet look for build constraints. */
function defuse(line: string): string {
  return printable(line.replace(/\s+/g, ' ').trim())
    .replace(/`{2,}/g, '`')
    .replaceAll("''", '""')
    .replaceAll(']: ', '] : ')
    .replace(/(\+|go:)(?=build)/g, '$1 ');
}

/** gofmt makes a heading of a lone line that has no punctuation. */
function asSentence(line: string): string {
  return /[!-/:-@[-`{-~。]$/.test(line) || /:\/\/\S+$/.test(line) ? line : `${line}.`;
}

function wrap(line: string): string[] {
  return line === '' ? [] : fillLines(line.split(' '), WIDTH);
}
