// Containers that make repeated updates and slices cheap. To all other code they are deferred values.

import { clone, Deferred, type LazyArray, type LazyObject, type LazyValue, type Value } from '../../value/value.ts';

/** A deferred value that has no quick way to be compared or hashed. */
export abstract class View extends Deferred {
  override get mayHoldAnnotations(): boolean {
    return true;
  }

  build(): Value {
    return clone(this.open());
  }

  quickEquals(): undefined {
    return undefined;
  }

  hash(): undefined {
    return undefined;
  }
}

/** However small a container is, this many versions may share its storage. */
const FREE_VERSIONS = 32;

/**
 * One version of an object that is being updated. The next version takes its storage over and changes that in place, and
 * this one keeps only what undoes the change. So an update costs no copy, and yet no value ever changes: an old version
 * that is read again rebuilds itself. Once opened, a version keeps its storage.
 */
export class ObjectDraft extends View {
  private next: ObjectDraft | undefined = undefined;
  private undoKey = '';
  private undoValue: LazyValue | undefined = undefined;
  private opened: LazyObject | undefined = undefined;

  constructor(
    /** A deleted key stays, with no value, so that undoing the deletion puts it back in its place. */
    private storage: Map<string, LazyValue | undefined> | undefined,
    readonly size: number,
    /** How many versions had the storage before. The limit bounds the memory that an old version can keep alive. */
    private readonly age = 0,
  ) {
    super();
  }

  get isArray(): boolean {
    return false;
  }

  override member(key: string): LazyValue | undefined {
    return (this.storage ?? this.restore()).get(key);
  }

  /** The version in which `key` has this value, or with undefined is deleted. */
  with(key: string, value: LazyValue | undefined): ObjectDraft {
    const storage = this.storage ?? this.restore();
    const old = storage.get(key);
    if (old === undefined && value === undefined) return this;
    const isRevived = old === undefined && storage.size !== this.size && storage.has(key);
    if (this.opened || isRevived || this.age > 4 * this.size + FREE_VERSIONS) {
      return new ObjectDraft(copyObject(this.open()), this.size).with(key, value);
    }
    const size = this.size + (old === undefined ? 1 : value === undefined ? -1 : 0);
    this.next = new ObjectDraft(storage.set(key, value), size, this.age + 1);
    this.storage = undefined;
    this.undoKey = key;
    this.undoValue = old;
    return this.next;
  }

  open(): LazyObject {
    const storage = this.storage ?? this.restore();
    this.opened ??= storage.size === this.size ? (storage as LazyObject) : copyObject(storage);
    return this.opened;
  }

  private restore(): Map<string, LazyValue | undefined> {
    const stale: ObjectDraft[] = [];
    let holder: ObjectDraft = this;
    for (; holder.next; holder = holder.next) stale.push(holder);
    const storage = new Map(holder.storage);
    for (const draft of stale.reverse()) {
      if (draft.undoValue === undefined) storage.delete(draft.undoKey);
      else storage.set(draft.undoKey, draft.undoValue);
    }
    this.storage = storage;
    this.next = undefined;
    // A version that was read late once is likely to be so again.
    this.open();
    return storage;
  }
}

/** A copy, without the keys that have no value. */
export function copyObject(members: ReadonlyMap<string, LazyValue | undefined>): Map<string, LazyValue> {
  const copy = new Map<string, LazyValue>();
  for (const [key, member] of members) if (member !== undefined) copy.set(key, member);
  return copy;
}

/** An array whose items can be read one by one without opening it. */
export abstract class ArrayView extends View {
  abstract readonly length: number;
  abstract get(index: number): LazyValue;
  abstract override open(): LazyArray;

  get isArray(): boolean {
    return true;
  }
}

/** One version of an array that is being updated, as `ObjectDraft` is of an object. */
export class ArrayDraft extends ArrayView {
  readonly length: number;
  private storage: LazyValue[] | undefined;
  private next: ArrayDraft | undefined = undefined;
  private undoIndex = 0;
  private undoValue: LazyValue = null;
  private isOpened = false;

  constructor(
    storage: LazyValue[],
    private readonly age = 0,
  ) {
    super();
    this.storage = storage;
    this.length = storage.length;
  }

  get(index: number): LazyValue {
    return (this.storage ?? this.restore())[index];
  }

  /** The version with this item, and with nulls before it if it lies past the end. */
  with(index: number, value: LazyValue): ArrayDraft {
    const storage = this.storage ?? this.restore();
    if (this.isOpened || this.age > 4 * this.length + FREE_VERSIONS) {
      return new ArrayDraft(this.open().slice()).with(index, value);
    }
    this.undoIndex = index;
    if (index < storage.length) this.undoValue = storage[index];
    while (storage.length < index) storage.push(null);
    storage[index] = value;
    this.storage = undefined;
    this.next = new ArrayDraft(storage, this.age + 1);
    return this.next;
  }

  open(): LazyArray {
    this.isOpened = true;
    return this.storage ?? this.restore();
  }

  private restore(): LazyValue[] {
    const stale: ArrayDraft[] = [];
    let holder: ArrayDraft = this;
    for (; holder.next; holder = holder.next) stale.push(holder);
    const storage = (holder.storage as LazyValue[]).slice(0, this.length);
    for (const draft of stale.reverse()) if (draft.undoIndex < this.length) storage[draft.undoIndex] = draft.undoValue;
    this.storage = storage;
    this.next = undefined;
    this.isOpened = true;
    return storage;
  }
}

/** A long stretch of an array, which is copied only when it is opened. It keeps recursion on `.[1:]` linear. */
export class ArraySlice extends ArrayView {
  private opened: LazyArray | undefined = undefined;

  constructor(
    private readonly items: LazyArray,
    private readonly start: number,
    readonly length: number,
  ) {
    super();
  }

  get(index: number): LazyValue {
    return this.items[this.start + index];
  }

  slice(start: number, end: number): ArraySlice {
    return new ArraySlice(this.items, this.start + start, end - start);
  }

  open(): LazyArray {
    this.opened ??= this.items.slice(this.start, this.start + this.length);
    return this.opened;
  }
}

/** An array that is still arriving. Only a filter that goes through it once is given one. */
export class ItemStream extends View {
  constructor(
    /** Returns undefined after the last item. */
    readonly next: () => LazyValue | undefined,
  ) {
    super();
  }

  get isArray(): boolean {
    return true;
  }

  open(): LazyArray {
    throw new Error('a streamed array was opened');
  }
}
