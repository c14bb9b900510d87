// Turns what a filter makes of a file's documents into an edit. It refuses results that would lose documents by accident.

import { JsonKnifeError, type Warn } from '../diagnostics/error.ts';
import type { Progress } from '../diagnostics/reporter.ts';
import { type Document, placeOf } from '../formats/document.ts';
import { FORMAT_TABLE } from '../formats/table.ts';
import { isEmptyDocument } from '../patch/subject.ts';
import { tagOf } from '../value/annotations.ts';
import { describeType, isArray, type LazyValue, open, type Scalar, typeName } from '../value/value.ts';
import type { EditableText } from './editable.ts';
import { Origin } from './origins.ts';
import type { Edit } from './rewrite.ts';
import { traceResult } from './trace-result.ts';

/** A filter must pass on the annotations of values, as `origins.ts` says. */
export interface DocumentFilter {
  /** Returns the outputs for one document. */
  each(document: Document<LazyValue>): readonly LazyValue[];
  /** Returns the outputs for the array of some documents. */
  all(documents: readonly Document<LazyValue>[]): readonly LazyValue[];
  /** Returns the scalar to write for one that the filter has computed. */
  settle(computed: Scalar): Scalar;
}

export interface FilterEditOptions {
  /** Remove a document for which the filter has no output. */
  readonly allowDrop?: boolean;
  /** Give the filter the array of the documents. The file must have been read as a stream. */
  readonly slurp?: boolean;
  readonly progress?: Progress;
  readonly warn?: Warn;
}

/** A document of the file, with its parts marked. */
interface Input {
  readonly origin: Origin;
  readonly document: Document<LazyValue>;
  /** The filter passes over an empty document, and the edit keeps it. */
  readonly isEmpty: boolean;
}

/** A document of the result, and the old one that it replaces if that is known. */
type Output = readonly [value: LazyValue, entry?: Origin];

export function filterEdit(file: EditableText, filter: DocumentFilter, options: FilterEditOptions): Edit {
  const root = new Origin(file.value);
  const origins = file.isStream ? (root.members as readonly Origin[]) : [root];
  const inputs = (file.isStream ? file.documents : [file]).map((document, index): Input => {
    const { source, droppedTag } = document;
    const origin = origins[index];
    const marked = { value: origin.marked, source, droppedTag, layout: () => document.layout() };
    return { origin, document: marked, isEmpty: isEmptyDocument(document) };
  });
  const outputs = options.slurp
    ? filterAll(file, inputs, filter)
    : inputs.flatMap((input) => filterOne(file, input, filter, options));
  const empties = inputs.filter(({ isEmpty }) => isEmpty).length;
  const mayBeEmpty = file.isStream && FORMAT_TABLE[file.input.format].holds === 'stream';
  if (outputs.length === empties && !mayBeEmpty && empties < inputs.length) {
    const message = file.chosenFrom
      ? 'the chosen document cannot be dropped'
      : 'the edit would leave no document in the file';
    throw new JsonKnifeError(message, { code: 'unrepresentable', place: { file: file.input.name } });
  }
  const lostTags = new Set<string | undefined>();
  const onLostTag = ({ value, path }: Origin): void => {
    const tag = tagOf(value);
    if (lostTags.has(tag)) return;
    lostTags.add(tag);
    options.warn?.({
      level: 'note',
      message: `the new value here does not have the tag ${tag}`,
      place: placeOf(file, path),
    });
  };
  const tracing = { settle: filter.settle, onLostTag, progress: options.progress };
  if (!file.isStream) return traceResult(root, outputs[0][0], tracing);
  const documents = options.slurp ? undefined : outputs.map(([, entry]) => entry);
  return traceResult(
    root,
    outputs.map(([value]) => value),
    { ...tracing, documents },
  );
}

const KEEP_THE_REST = 'to change some documents and keep the others, write: if CONDITION then CHANGE end';
const ASSIGN = 'to change a part and keep the rest, assign to it, as in .a |= f or (.items[] | select(…)).b = 1';
const REMOVE = 'to remove some documents, pass --allow-drop and write: select(CONDITION | not)';

function filterOne(
  file: EditableText,
  input: Input,
  filter: DocumentFilter,
  { allowDrop }: FilterEditOptions,
): Output[] {
  const { origin, document, isEmpty } = input;
  if (isEmpty) return [[origin.marked, origin]];
  const outputs = filter.each(document);
  const noun = FORMAT_TABLE[file.input.format].hasCells ? 'row' : 'document';
  if (outputs.length === 0 && allowDrop) return [];
  if (outputs.length === 0) {
    throw refusal(
      `the filter gives no output for this ${noun}`,
      document,
      `${KEEP_THE_REST}; to remove it, pass --allow-drop`,
    );
  }
  if (outputs.length > 1)
    throw refusal(`the filter gives ${outputs.length} outputs for this ${noun}`, document, ASSIGN);
  if (!isSameKind(origin.value, outputs[0])) {
    throw refusal(
      `the filter gives ${describeType(outputs[0])} for this ${noun}, which is ${describeType(origin.value)}`,
      document,
      outputs[0] === null ? REMOVE : ASSIGN,
    );
  }
  return [[outputs[0], origin]];
}

function filterAll(file: EditableText, inputs: readonly Input[], filter: DocumentFilter): Output[] {
  const filled = inputs.filter(({ isEmpty }) => !isEmpty);
  const outputs = filter.all(filled.map(({ document }) => document));
  const items = outputs.length === 1 ? open(outputs[0]) : undefined;
  const place = { file: file.input.name };
  if (!isArray(items)) {
    const given = outputs.length === 1 ? describeType(outputs[0]) : `${outputs.length} outputs`;
    const hint = 'it gets the documents as one array and must give one back, as map(…) and sort_by(…) do';
    throw new JsonKnifeError(`the filter gives ${given} for the array of documents`, {
      code: 'invalid-input',
      place,
      hint,
    });
  }
  const kinds = [...new Map(filled.map(({ origin }) => [typeName(origin.value), origin.value])).values()];
  const odd = kinds.length === 0 ? undefined : items.find((item) => !kinds.some((old) => isSameKind(old, item)));
  if (odd !== undefined) {
    const message = `the filter gives ${describeType(odd)} as a document, where the file has ${describeType(kinds[0])}`;
    throw new JsonKnifeError(message, { code: 'invalid-input', place, hint: ASSIGN });
  }
  // An empty document keeps its place, and one at the end stays at the end.
  const result = [...items];
  const last = inputs.findLastIndex(({ isEmpty }) => !isEmpty);
  for (const [index, { origin, isEmpty }] of inputs.entries()) {
    const isOnlyText = filled.length === 0 && items.length > 0;
    if (isEmpty && !isOnlyText) result.splice(index > last ? result.length : index, 0, origin.marked);
  }
  return result.map((value) => [value]);
}

/** A null may become anything, as it does under `.a = 1`. */
function isSameKind(old: LazyValue, output: LazyValue): boolean {
  return typeName(old) === 'null' || typeName(old) === typeName(output);
}

function refusal(message: string, document: Document<LazyValue>, hint: string): JsonKnifeError {
  return new JsonKnifeError(message, { code: 'invalid-input', place: placeOf(document, []), hint });
}
