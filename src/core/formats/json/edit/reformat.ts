// Lays out JSON text anew. Only white space changes: strings keep their escapes, and repeated keys stay.

import { format } from 'jsonc-parser';
import { SLASH } from '../../../platform/ascii.ts';
import { Bytes } from '../../../platform/platform.ts';
import { hasLineBreak, splice, usualLineBreak } from '../../../splice/lines.ts';
import type { Formatting, ParsedText } from '../../definition.ts';
import { wouldDropComment } from '../../unwritable.ts';
import type { Framing } from '../grammar.ts';
import { type IndexedJson, indexJson } from '../indexed.ts';
import { JsonPrinter } from '../printer.ts';
import { Scanner } from '../scanner.ts';
import { ARRAY_END, kindAt, sizeAt, WORDS_PER_TOKEN } from '../tokens.ts';

const LINE_BREAKS_SAMPLED = 1024 * 1024;

export function reformatJson({ text, source, input }: ParsedText, { indent, finalLineBreak }: Formatting): Bytes {
  const json = new ScannedJson(text, input.framing ?? 'single');
  const comment = json.firstComment();
  if (comment !== undefined && indent === '') throw wouldDropComment(source, comment);
  const body =
    comment === undefined
      ? json.tokens(indent)
      : Bytes.from(indentWithComments(text.toString(), indent, json.lineBreak));
  return Bytes.concat([body, Bytes.from(finalLineBreak ? json.lineBreak : '')]);
}

class ScannedJson {
  private readonly json: IndexedJson;
  readonly lineBreak: string;

  constructor(bytes: Bytes, framing: Framing) {
    this.json = indexJson(bytes, new Scanner(framing, false)).json;
    this.lineBreak = usualLineBreak(bytes.toString('latin1', 0, LINE_BREAKS_SAMPLED));
  }

  /** The offset of the first slash that is in no string. */
  firstComment(): number | undefined {
    const { bytes, tape, length } = this.json;
    let slash = bytes.indexOf(SLASH);
    for (let token = 0; token < length && slash >= tape[token]; token += WORDS_PER_TOKEN) {
      const end = tape[token] + (kindAt(tape, token) <= ARRAY_END ? 1 : sizeAt(tape, token));
      if (slash < end) slash = bytes.indexOf(SLASH, end);
    }
    return slash < 0 ? undefined : slash;
  }

  /** The tokens alone, with no final line break. `indent` is one level, or empty for compact text. */
  tokens(indent: string): Bytes {
    const parts: Bytes[] = [];
    const { json, lineBreak } = this;
    const keep = (part: Bytes): void => {
      parts.push(lineBreak === '\n' ? Bytes.from(part) : Bytes.from(part.toString().replaceAll('\n', lineBreak)));
    };
    const printer = new JsonPrinter(keep, indent, { keepEscapes: true });
    printer.tokens(json, json.tape, 0, json.length);
    printer.flush();
    return Bytes.concat(parts);
  }
}

/** Indents a document and its comments. Blank lines say which comments go with what, so one of each run stays. */
export function indentWithComments(original: string, indent: string, lineBreak: string): string {
  const text = original.trim();
  const options = { insertSpaces: indent !== '\t', tabSize: indent.length };
  const edits = format(text, undefined, options).map(({ offset, length, content }) => {
    const hadBlankLine = /(?:\n|\r(?!\n))[ \t]*[\r\n]/.test(text.slice(offset, offset + length));
    // jsonc-parser gives no content for an indentation of exactly 200 characters.
    const space = (content ?? `\n${indent[0].repeat(200)}`).replace(/\r\n|\r|\n/g, lineBreak);
    return [offset, offset + length, hadBlankLine && hasLineBreak(space) ? lineBreak + space : space] as const;
  });
  return splice(text, 0, text.length, edits);
}
