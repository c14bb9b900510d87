import type { Layout, Range } from '../document.ts';
import { endOffset, type IndexedJson, lastToken, nextSibling } from './indexed.ts';
import { stringAt } from './scalars.ts';
import { ARRAY, isOpening, kindAt, WORDS_PER_TOKEN } from './tokens.ts';

/** An item under its index, or a member under its key. */
export interface BracketEntry {
  readonly name: string;
  readonly layout: BracketLayout;
}

/** Where a value of JSON or JSON5 is written. */
export interface BracketLayout extends Layout {
  children(): ReadonlyMap<string, BracketLayout> | undefined;
  /** The children as they are written, so a repeated key has an entry for each time. A scalar has none. */
  entries(): readonly BracketEntry[];
}

export class JsonLayout implements BracketLayout {
  readonly start: number;
  readonly end: number;
  private written?: BracketEntry[];
  private members?: Map<string, BracketLayout>;

  constructor(
    private readonly json: IndexedJson,
    private readonly token: number,
    readonly key?: Range,
    /** Added to every offset, for a text into which the value was copied. */
    private readonly shift = 0,
  ) {
    this.start = json.tape[token] + shift;
    this.end = endOffset(json.tape, token) + shift;
  }

  children(): ReadonlyMap<string, BracketLayout> | undefined {
    if (!isOpening(kindAt(this.json.tape, this.token))) return undefined;
    this.members ??= new Map(this.entries().map(({ name, layout }) => [name, layout]));
    return this.members;
  }

  entries(): readonly BracketEntry[] {
    this.written ??= this.readEntries();
    return this.written;
  }

  private readEntries(): BracketEntry[] {
    const { bytes, tape } = this.json;
    const isArray = kindAt(tape, this.token) === ARRAY;
    const closing = lastToken(tape, this.token);
    const entries: BracketEntry[] = [];
    for (let token = this.token + WORDS_PER_TOKEN; token < closing; token = nextSibling(tape, token)) {
      const name = isArray ? String(entries.length) : stringAt(bytes, tape, token);
      const key = isArray ? undefined : { start: tape[token] + this.shift, end: endOffset(tape, token) + this.shift };
      if (key) token += WORDS_PER_TOKEN;
      entries.push({ name, layout: new JsonLayout(this.json, token, key, this.shift) });
    }
    return entries;
  }
}
