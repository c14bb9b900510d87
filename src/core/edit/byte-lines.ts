// A text as lines of bytes, whatever its encoding.

export const LINE_BREAK = /\r\n?$|\n$/;

/** The lines with their line breaks. Each byte is one character, so joining them gives the same bytes again. */
export function splitLines(text: Buffer): string[] {
  return text.toString('latin1').match(/[^\r\n]*(?:\r\n?|\n)|[^\r\n]+/g) ?? [];
}

export function joinLines(lines: readonly string[]): Buffer {
  return Buffer.from(lines.join(''), 'latin1');
}

export function lineBreakOf(line: string | undefined): string {
  return LINE_BREAK.exec(line ?? '')?.[0] ?? '';
}
