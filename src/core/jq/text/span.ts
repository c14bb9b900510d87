import { type IndexedJson, lastToken, nextSibling } from '../../formats/json/indexed.ts';
import { scalarAt } from '../../formats/json/scalars.ts';
import { readContainer } from '../../formats/json/span.ts';
import { ARRAY, KEY, KIND_BITS, KIND_MASK, sizeAt, WORDS_PER_TOKEN } from '../../formats/json/tokens.ts';
import type { LazyArray, LazyObject, LazyValue } from '../../value/value.ts';
import { View } from '../values/containers.ts';

/** Scanned JSON text, with the wide containers that have been opened, by their first token. */
export interface InputText extends IndexedJson {
  opened: Map<number, LazyArray | LazyObject> | undefined;
}

/** Up to this many members or items are searched on the tape. A wider container is opened once, and kept. */
const NARROW = 48;
export const ABSENT = -1;
const UNKNOWN = -2;

/** A container that is still JSON text. Unlike a `Span`, it may repeat a key, whose last value counts. */
export class InputSpan extends View {
  constructor(
    readonly json: InputText,
    readonly token: number,
  ) {
    super();
  }

  get isArray(): boolean {
    return (this.json.tape[this.token + 1] & KIND_MASK) === ARRAY;
  }

  override get mayHoldAnnotations(): boolean {
    return false;
  }

  get size(): number {
    const opened = this.open();
    return opened instanceof Map ? opened.size : (opened as LazyArray).length;
  }

  open(): LazyArray | LazyObject {
    const { json, token } = this;
    if (sizeAt(json.tape, token) <= NARROW) return this.copy();
    let opened = json.opened?.get(token);
    if (opened) return opened;
    opened = this.copy();
    if ((opened instanceof Map ? opened.size : (opened as LazyArray).length) > NARROW) {
      json.opened = (json.opened ?? new Map()).set(token, opened);
    }
    return opened;
  }

  /** A new container of the children, which the caller may change. */
  copy(): LazyValue[] | Map<string, LazyValue> {
    return readContainer(this.json, this.token, valueAt as (json: IndexedJson, token: number) => LazyValue);
  }

  override member(name: string): LazyValue | undefined {
    const key = this.keyToken(name);
    if (key === UNKNOWN) return (this.open() as LazyObject).get(name);
    return key === ABSENT ? undefined : valueAt(this.json, key + WORDS_PER_TOKEN);
  }

  /** The token of the last key with this name, `ABSENT`, or `UNKNOWN` if the object has to be opened to tell. */
  keyToken(name: string): number {
    const { bytes, tape } = this.json;
    const closing = this.token + (tape[this.token + 1] >>> KIND_BITS) * WORDS_PER_TOKEN;
    const wanted = ((name.length + 2) << KIND_BITS) | KEY;
    let found = ABSENT;
    for (let key = this.token + WORDS_PER_TOKEN, seen = 0; key < closing; seen++) {
      const word = tape[key + 1];
      if (word === wanted) {
        const start = tape[key] + 1;
        let same = 0;
        while (same < name.length && bytes[start + same] === name.charCodeAt(same)) same++;
        if (same === name.length) found = key;
      } else if ((word & KIND_MASK) !== KEY) return UNKNOWN;
      if (seen === NARROW) return UNKNOWN;
      const value = tape[key + 3];
      key += (value & KIND_MASK) <= ARRAY ? 4 + (value >>> KIND_BITS) * WORDS_PER_TOKEN : 4;
    }
    // Only ASCII can be compared with bytes.
    for (let at = 0; at < name.length; at++) if (name.charCodeAt(at) >= 0x80) return UNKNOWN;
    return found;
  }

  item(index: number): LazyValue | undefined {
    if (index > NARROW) return (this.open() as LazyArray)[index];
    const { tape } = this.json;
    const closing = lastToken(tape, this.token);
    let token = this.token + WORDS_PER_TOKEN;
    for (let passed = 0; passed < index && token < closing; passed++) token = nextSibling(tape, token);
    return token < closing ? valueAt(this.json, token) : undefined;
  }
}

/** A member that is set, or without a value deleted. `token` is that of its key in the text, or `ABSENT`. */
export interface MemberEdit {
  readonly name: string;
  readonly token: number;
  readonly value: LazyValue | undefined;
}

/** An object with more edits than this is opened. */
const MAX_EDITS = 8;

/** An object that is still JSON text, with a few members changed. The others are printed from their bytes. */
export class EditedSpan extends View {
  constructor(
    readonly span: InputSpan,
    readonly edits: readonly MemberEdit[] = [],
  ) {
    super();
  }

  get isArray(): boolean {
    return false;
  }

  override member(name: string): LazyValue | undefined {
    for (const edit of this.edits) if (edit.name === name) return edit.value;
    return this.span.member(name);
  }

  /** The object with one more edit, or undefined if it has to be opened for that. */
  with(name: string, value: LazyValue | undefined): EditedSpan | undefined {
    const { span, edits } = this;
    const token = span.keyToken(name);
    if (token === UNKNOWN || edits.length === MAX_EDITS) return undefined;
    const edit = { name, token, value };
    if (edits.length === 0) return new EditedSpan(span, [edit]);
    const earlier = edits.findIndex((other) => other.name === name);
    if (earlier < 0) return new EditedSpan(span, [...edits, edit]);
    // A member that was deleted comes back at the end.
    return edits[earlier].value === undefined ? undefined : new EditedSpan(span, edits.with(earlier, edit));
  }

  /** A new object each time, which the caller may change. */
  open(): Map<string, LazyValue> {
    const members = this.span.copy() as Map<string, LazyValue>;
    for (const { name, value } of this.edits) {
      if (value === undefined) members.delete(name);
      else members.set(name, value);
    }
    return members;
  }
}

export function valueAt(json: InputText, token: number): LazyValue {
  return (json.tape[token + 1] & KIND_MASK) <= ARRAY
    ? new InputSpan(json, token)
    : scalarAt(json.bytes, json.tape, token);
}
