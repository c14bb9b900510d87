// Text in an encoding that is named by its WHATWG label, and the conversion of any encoding to UTF-8.
import { JsonKnifeError } from '../diagnostics/error.ts';
import { LineTracker } from '../diagnostics/line-tracker.ts';
import { quote } from '../diagnostics/words.ts';
import { decodeWide, detectEncoding, type Encoding, WINDOWS_1252 } from './encoding.ts';

/** The name of the encoding that a label such as `latin2` or `sjis` stands for, if any. */
export function encodingNamed(label: string): string | undefined {
  try {
    return new TextDecoder(label).encoding;
  } catch {
    return undefined;
  }
}

/** A byte-order mark outranks the label, as it does on the web. */
export function chooseEncoding(head: Buffer, label: string | undefined): Encoding {
  const detected = detectEncoding(head);
  if (label === undefined) return detected;
  const name = encodingNamed(label);
  if (name === undefined) {
    throw new JsonKnifeError(`${quote(label)} names no encoding that is supported`, {
      code: 'usage',
      hint: '--encoding takes a WHATWG label, such as shift_jis, gbk or windows-1251',
    });
  }
  if (detected.markLength > 0) return detected;
  if (name === 'utf-16le' || name === 'utf-16be') return { name, markLength: 0 };
  return { name: 'utf-8', markLength: 0, charset: name };
}

export function needsTranscoding({ name, charset }: Encoding): boolean {
  return name !== 'utf-8' || charset !== undefined;
}

type Decode = (chunk: Buffer, isLast: boolean) => { text: string; complete: boolean };

/** Returns a function that turns each chunk of a text into UTF-8. Chunks of UTF-16 and UTF-32 are whole characters. */
export function transcoder({ name, charset }: Encoding, file: string): (chunk: Buffer, isLast: boolean) => Buffer {
  const tracker = new LineTracker(file);
  const decode: Decode = charset === undefined ? (chunk) => decodeWide(chunk, name) : charsetDecoder(charset);
  return (chunk, isLast) => {
    const { text, complete } = decode(chunk, isLast);
    const bytes = Buffer.from(text);
    tracker.pass(bytes);
    if (complete) return bytes;
    throw new JsonKnifeError(`this is not valid ${charset ?? name.toUpperCase()}`, {
      code: 'encoding',
      place: tracker.place(),
    });
  };
}

function charsetDecoder(charset: string): Decode {
  if (charset === 'windows-1252') {
    const widen = (control: string): string => WINDOWS_1252[control.charCodeAt(0) - 0x80];
    return (chunk) => ({ text: chunk.toString('latin1').replace(/[\x80-\x9f]/g, widen), complete: true });
  }
  // The strict decoder knows whether the bytes are valid, and the lenient one shows where they stop being so.
  const [strict, lenient] = [true, false].map((fatal) => new TextDecoder(charset, { fatal }));
  return (chunk, isLast) => {
    const text = lenient.decode(chunk, { stream: !isLast });
    try {
      strict.decode(chunk, { stream: !isLast });
      return { text, complete: true };
    } catch {
      return { text: text.slice(0, Math.max(0, text.indexOf('\ufffd'))), complete: false };
    }
  };
}
