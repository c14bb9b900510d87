import { isUtf8 } from 'node:buffer';
import { JsonKnifeError } from '../diagnostics/error.ts';
import type { ParsedText } from '../formats/definition.ts';
import { type CharsetEncoder, encode, encodeLegacy, legacyByte } from '../formats/encoding.ts';
import { asOneValue, type WholeDocument } from '../formats/stream.ts';
import {
  bytesOf,
  decodeText,
  type InputDescription,
  parseTextLazily,
  repairsStrayBytes,
  type TextOptions,
} from '../formats/text.ts';

/** A text as one value, with all that it takes to write it again as it was. */
export interface EditableText extends WholeDocument, ParsedText {
  readonly input: InputDescription;
  /** The text in its own encoding. */
  readonly bytes: Buffer;
  /** New text, given as UTF-8, in that encoding. */
  encode(text: Buffer): Buffer;
}

export interface EditableOptions extends TextOptions {
  /** Writes an encoding that was named. The core has no tables for those. */
  readonly encoderFor?: (charset: string) => CharsetEncoder;
}

export function readEditable(name: string, content: string | Uint8Array, options: EditableOptions = {}): EditableText {
  const { input, text } = decodeText(name, content, options);
  const bytes = bytesOf(content);
  return { ...parsedAs(input, text), ...encoderOf(input, bytes, text, options), bytes };
}

/** The part of an editable text that follows from its text. */
export function parsedAs(
  input: InputDescription,
  text: Buffer,
): Omit<EditableText, 'bytes' | 'encode' | 'characterSet'> {
  const documents = parseTextLazily(input, text);
  return { ...asOneValue(input, documents), input, documents, text };
}

const WINDOWS_1252_ENCODER: CharsetEncoder = {
  has: (character) => legacyByte(character) !== undefined,
  encode: encodeLegacy,
};

function encoderOf(
  input: InputDescription,
  bytes: Buffer,
  text: Buffer,
  { encoderFor }: EditableOptions,
): Pick<EditableText, 'encode' | 'characterSet'> {
  const { encoding, name } = input;
  const { charset = 'utf-8' } = encoding;
  const hasStrayBytes = repairsStrayBytes(input) && !isUtf8(bytes);
  if (charset === 'utf-8' && !hasStrayBytes)
    return { characterSet: () => true, encode: (next) => encode(next, encoding) };
  const encoder = hasStrayBytes || charset === 'windows-1252' ? WINDOWS_1252_ENCODER : encoderFor?.(charset);
  if (!encoder)
    throw new JsonKnifeError(`${charset} cannot be written`, { code: 'unsupported', place: { file: name } });
  const encodeText = (next: Buffer): Buffer => encode(encoder.encode(next), encoding);
  const cause = hasStrayBytes ? 'mixes UTF-8 with another encoding' : `spells a character in a rare form of ${charset}`;
  return {
    characterSet: encoder.has,
    encode(next: Buffer): Buffer {
      if (encodeText(text).equals(bytes)) return encodeText(next);
      throw new JsonKnifeError(`the file ${cause}, so it cannot be written back as it is`, {
        code: 'encoding',
        place: { file: name },
        hint: 'save it as UTF-8 first',
      });
    },
  };
}
