import { escapeControls } from '../../diagnostics/words.ts';

/** Go source can hold neither a byte-order mark nor half of a surrogate pair. */
export function printable(text: string): string {
  if (!/[^ -~]/.test(text)) return text;
  return escapeControls(text.replace(/\p{Cs}/gu, '\ufffd')).replaceAll('\ufeff', '\\ufeff');
}

/** A raw string where that saves escapes. */
export function stringLiteral(text: string): string {
  if (/["\\]/.test(text) && !text.includes('`') && printable(text) === text) return `\`${text}\``;
  return `"${printable(text.replace(/["\\]/g, '\\$&'))}"`;
}

export function indent(lines: readonly string[]): string[] {
  return lines.map((line) => (line === '' ? line : `\t${line}`));
}

export function func(comment: string, signature: string, body: readonly string[]): string {
  return [`// ${comment}`, `func ${signature} {`, ...indent(body), '}'].join('\n');
}

const LIST_WIDTH = 90;

/** Items with commas between them, on as many lines as they need. */
export function commaLines(items: readonly string[]): string[] {
  const lines: string[] = [];
  for (const item of items) {
    const last = lines.length - 1;
    if (last >= 0 && lines[last].length + item.length < LIST_WIDTH) lines[last] += `, ${item}`;
    else lines.push(item);
  }
  return lines.map((line, index) => (index < lines.length - 1 ? `${line},` : line));
}

export type MethodCall = readonly [method: string, ...args: string[]];

/** Method calls one after another, each on its own lines if they do not fit on one. */
export function chain(start: string, calls: readonly MethodCall[]): string {
  const flat = [start, ...calls.map(([method, ...args]) => `${method}(${args.join(', ')})`)].join('.');
  if (flat.length <= LIST_WIDTH + 20) return flat;
  return [start, ...calls.map(([method, ...args]) => `${method}(${commaLines(args).join('\n\t\t')})`)].join('.\n\t');
}

/** A field or a constant. */
export interface Row {
  readonly comment: readonly string[];
  readonly cells: readonly string[];
}

/** The rows in columns, as gofmt lays them out. One with a comment stands apart from its neighbours. */
export function alignRows(rows: readonly Row[]): string[] {
  const groups: Row[][] = [];
  for (const [index, row] of rows.entries()) {
    if (index === 0 || row.comment.length > 0 || rows[index - 1].comment.length > 0) groups.push([]);
    groups[groups.length - 1].push(row);
  }
  return groups.flatMap((group, index) => [...(index > 0 ? [''] : []), ...group[0].comment, ...alignGroup(group)]);
}

function alignGroup(rows: readonly Row[]): string[] {
  const widthOf = (cell: string): number => [...cell].length;
  const widths = rows[0].cells.map((_, at) => rows.reduce((most, { cells }) => Math.max(most, widthOf(cells[at])), 0));
  return rows.map(({ cells }) =>
    cells.map((cell, at) => (at < cells.length - 1 ? cell + ' '.repeat(widths[at] - widthOf(cell)) : cell)).join(' '),
  );
}
