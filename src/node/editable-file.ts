import { isUtf8 } from 'node:buffer';
import { statSync } from 'node:fs';
import { type ExitCode, JsonKnifeError } from '../core/diagnostics/error.ts';
import { displayUrl, isUrl } from '../core/diagnostics/url.ts';
import type { Document } from '../core/formats/document.ts';
import { encode, encodeLegacy } from '../core/formats/encoding.ts';
import type { LazyValue } from '../core/value/value.ts';
import { type Chunks, fileChunks, gunzipChunks, isGzip, oneChunk } from './chunks.ts';
import { inputFromBytes, type ReadOptions } from './input.ts';
import { asOne, type LoadedDocument, parseLazily, readAll } from './load.ts';
import { note } from './messages.ts';
import { fileFailure } from './system.ts';
import { writeFiles } from './write-files.ts';

/** A file as one value, with all that it takes to write it again as it was. */
export interface EditableFile extends LoadedDocument<LazyValue> {
  readonly documents: readonly Document<LazyValue>[];
  /** What the documents were parsed from. */
  readonly text: Buffer;
  /** The file's own bytes, unpacked. */
  readonly bytes: Buffer;
  readonly compressed: boolean;
  /** Whether it was read as Windows-1252. */
  readonly legacy: boolean;
  readonly read: ReadOptions;
}

export async function loadEditable(path: string, read: ReadOptions): Promise<EditableFile> {
  refuseUneditable(path);
  const stored = await collect(path, fileChunks(path, path, true));
  const compressed = isGzip(stored);
  const bytes = compressed ? await collect(path, gunzipChunks(oneChunk(stored), path)) : stored;
  return { ...(await editableFromBytes(path, bytes, read)), compressed };
}

export async function editableFromBytes(name: string, bytes: Buffer, read: ReadOptions): Promise<EditableFile> {
  const input = await inputFromBytes(name, bytes, read);
  const text = await readAll(input, true);
  const documents = await parseLazily(input, text);
  const legacy = input.format !== 'serialized' && input.encoding.name === 'utf-8' && !isUtf8(bytes);
  return { ...asOne(input, documents), documents, text, bytes, compressed: false, legacy, read };
}

function collect(name: string, chunks: Chunks): Promise<Buffer> {
  return readAll({ name, chunks }, true);
}

function refuseUneditable(path: string): void {
  const hint = 'print the result instead, or name a file for it with --output';
  if (path === '-') throw new JsonKnifeError('stdin cannot be edited in place', { hint });
  if (isUrl(path))
    throw new JsonKnifeError('a URL cannot be edited in place', { place: { file: displayUrl(path) }, hint });
  try {
    const stats = statSync(path);
    if (stats.isDirectory() || (stats.isFile() && !/^\/(?:dev\/(?:stdin$|fd\/)|proc\/self\/fd\/)/.test(path))) return;
  } catch (error) {
    throw fileFailure(error, 'read', path);
  }
  throw new JsonKnifeError('a pipe or device cannot be edited in place', { place: { file: path }, hint });
}

/** New text for a file, in the file's encoding. */
export function encodeLike(file: EditableFile, text: Buffer): Buffer {
  const { encoding, name } = file.input;
  if (!file.legacy) return encode(text, encoding);
  if (!encode(encodeLegacy(file.text), encoding).equals(file.bytes)) {
    throw new JsonKnifeError('the file mixes UTF-8 with another encoding, so it cannot be written back as it is', {
      place: { file: name },
      hint: 'save it as UTF-8 first',
    });
  }
  return encode(encodeLegacy(text), encoding);
}

/** Replaces a file with its edited version, unless that is the same. With `check`, answers 1 where it would. */
export async function saveEditable(
  path: string,
  old: EditableFile,
  edited: EditableFile,
  check: boolean,
): Promise<ExitCode> {
  if (edited.bytes.equals(old.bytes)) return 0;
  if (check) {
    note({ message: 'would change', place: { file: path } });
    return 1;
  }
  const stored = old.compressed ? (await import('node:zlib')).gzipSync(edited.bytes) : edited.bytes;
  return writeFiles(new Map([[path, stored]]));
}
