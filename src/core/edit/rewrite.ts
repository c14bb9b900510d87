import type { EditableFile } from '../../node/editable-file.ts';
import { type Diagnostic, JsonKnifeError } from '../diagnostics/error.ts';
import { count } from '../diagnostics/words.ts';
import type { Document } from '../formats/document.ts';
import { editJson, editJsonStream } from '../formats/json/edit/documents.ts';
import type { JsonLayout } from '../formats/json/layout.ts';
import { editSerialized } from '../formats/serialized/edit.ts';
import { UnwritableValue } from '../formats/unwritable.ts';
import type { YamlDocument } from '../formats/yaml/parse.ts';
import type { Operation } from '../patch/apply.ts';
import { describeType, isArray, type LazyValue, open } from '../value/value.ts';
import { type CharacterSet, characterSetOf } from './escapes.ts';
import { isUnchanged, type ValueChange } from './plan.ts';
import { traceOperations } from './trace.ts';
import { mismatch, readBack } from './verify.ts';

/** What a file is to hold. */
export interface Edit {
  /** For a stream, the array of its documents. */
  readonly value: LazyValue;
  /** The operations that led to the value, if they are known. Comments then follow their members exactly. */
  readonly operations?: readonly Operation[];
  /** Other documents that parts of the value come from, for messages. */
  readonly borrowsFrom?: readonly Document<LazyValue>[];
}

export interface Rewritten {
  /** The file with its new content, as read back from its new bytes. It is the same object if nothing changed. */
  readonly file: EditableFile;
  readonly notes: readonly Diagnostic[];
}

interface Attempt {
  readonly text: Buffer;
  readonly notes?: readonly Diagnostic[];
}

/** Edits a file's text so that it holds a new value, and proves that it does. Nothing is written. */
export async function rewrite(file: EditableFile, { value, operations, borrowsFrom = [] }: Edit): Promise<Rewritten> {
  const change = { before: file.value, after: value, trace: operations && traceOperations(file.value, operations) };
  if (isUnchanged(change)) return { file, notes: [] };
  const documents = documentsOf(file, value);
  try {
    for await (const { text, notes = [] } of attempts(file, change)) {
      const edited = await readBack(file, text, documents);
      if (edited) return { file: edited, notes };
    }
  } catch (error) {
    throw error instanceof UnwritableValue ? error.located(value, borrowsFrom) : error;
  }
  throw mismatch(file);
}

function documentsOf({ isStream, input }: EditableFile, value: LazyValue): readonly LazyValue[] {
  const documents = isStream ? open(value) : [value];
  const place = { file: input.name };
  if (!isArray(documents)) {
    throw new JsonKnifeError(
      `the file is a stream of documents, so it can hold an array but not ${describeType(value)}`,
      {
        place,
      },
    );
  }
  if (documents.length === 0 && input.format !== 'jsonl')
    throw new JsonKnifeError('the edit would leave no document in the file', { place });
  return documents;
}

async function* attempts(file: EditableFile, change: ValueChange): AsyncGenerator<Attempt> {
  const { text, documents, isStream, input } = file;
  const repertoire = characterSetOf(file);
  if (input.format === 'yaml') {
    yield* yamlAttempts(file, change, repertoire);
    return;
  }
  const roots = documents.map((document) => document.layout());
  if (input.format === 'serialized') yield { text: editSerialized(text, roots, change, isStream) };
  else if (isStream) yield { text: editJsonStream(text, roots as JsonLayout[], change, repertoire) };
  else yield { text: editJson(text, roots[0] as JsonLayout, change, repertoire) };
}

async function* yamlAttempts(
  { documents, source }: EditableFile,
  change: ValueChange,
  repertoire: CharacterSet,
): AsyncGenerator<Attempt> {
  const { editYaml } = await import('../formats/yaml/edit/documents.ts');
  const roots = (documents as readonly YamlDocument[]).map(({ root }) => root);
  for (const cautious of [false, true]) {
    const { text, expanded } = editYaml(source.content.toString(), roots, change, { repertoire, cautious });
    const others = expanded.length > 1 ? `, as in ${count(expanded.length - 1, 'more place')}` : '';
    const message = `this alias now differs from its anchor, so its value is written out${others}`;
    yield {
      text: Buffer.from(text),
      notes: expanded.slice(0, 1).map(({ start }) => ({ message, place: source.place(start) })),
    };
  }
}
