/** Lines of code with this indentation before each that is not empty. An item may hold several lines. */
export function indented(lines: readonly string[], indent = '    '): string[] {
  return lines.map((text) => text.replace(/(?<=^|\n)(?=[^\n])/g, indent));
}

/** `open`, the items with commas and `close`: on one line if that fits in `width`, else with the items on their own. */
export function listed(
  open: string,
  items: readonly string[],
  close: string,
  width: number,
  trailingComma = false,
): string {
  const flat = `${open}${items.join(', ')}${close}`;
  if (items.length === 0 || (flat.length <= width && !flat.includes('\n'))) return flat;
  const body = indented(items).join(',\n');
  return trailingComma ? `${open}\n${body},\n${close}` : `${open}\n${body}${close}`;
}

/** The blocks that are not empty, with an empty line between each two. */
export function paragraphs(blocks: readonly string[]): string {
  return blocks.filter((block) => block !== '').join('\n\n');
}

/** A string literal of Java, C# or Python. `escaped` matches what must be written as `\uXXXX`, one UTF-16 unit at a time. */
export function quoted(text: string, escaped = /[\p{C}\p{Zl}\p{Zp}]/gu): string {
  const unit = (half: string): string => `\\u${half.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return JSON.stringify(text).replace(escaped, (character) => character.split('').map(unit).join(''));
}
