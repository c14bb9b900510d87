import type { Source } from '../../../diagnostics/source.ts';

/**
 * A file's text as a string that the offsets of its syntax tree index. Where those count bytes, each byte is one
 * character, so `é` is two. That also spares decoding and encoding the parts that an edit does not touch.
 */
export interface SourceText {
  readonly text: string;
  /** New text in that form. */
  encode(text: string): string;
  /** Part of `text` as the characters that it stands for. */
  decode(text: string): string;
  bytesOf(text: string): Buffer;
}

export function sourceText({ content }: Source): SourceText {
  if (typeof content === 'string') {
    return { text: content, encode: (text) => text, decode: (text) => text, bytesOf: (text) => Buffer.from(text) };
  }
  return {
    text: content.toString('latin1'),
    encode: (text) => Buffer.from(text).toString('latin1'),
    decode: (text) => Buffer.from(text, 'latin1').toString(),
    bytesOf: (text) => Buffer.from(text, 'latin1'),
  };
}

/** Unlike `trim`, this leaves U+00A0, which may be the last byte of a character. */
export function trimBlanks(text: string): string {
  return trimEndBlanks(text).trimStart();
}

export function trimEndBlanks(text: string): string {
  let end = text.length;
  while (end > 0 && ' \t\r\n'.includes(text[end - 1])) end--;
  return text.slice(0, end);
}
