import { fillLines } from '../../diagnostics/words.ts';
import { printable } from './syntax.ts';

const WIDTH = 100;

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
