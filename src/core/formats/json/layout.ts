import type { Layout, Range } from '../document.ts';
import { endOffset, type IndexedJson, lastToken, nextSibling } from './indexed.ts';
import { stringAt } from './scalars.ts';
import { ARRAY, isOpening, kindAt, WORDS_PER_TOKEN } from './tokens.ts';

export class JsonLayout implements Layout {
  readonly start: number;
  readonly end: number;
  private members?: Map<string, Layout>;

  constructor(
    private readonly json: IndexedJson,
    private readonly token: number,
    readonly key?: Range,
  ) {
    this.start = json.tape[token];
    this.end = endOffset(json.tape, token);
  }

  children(): ReadonlyMap<string, Layout> | undefined {
    if (!isOpening(kindAt(this.json.tape, this.token))) return undefined;
    this.members ??= this.readMembers();
    return this.members;
  }

  private readMembers(): Map<string, Layout> {
    const { bytes, tape } = this.json;
    const isArray = kindAt(tape, this.token) === ARRAY;
    const closing = lastToken(tape, this.token);
    const members = new Map<string, Layout>();
    for (let token = this.token + WORDS_PER_TOKEN; token < closing; token = nextSibling(tape, token)) {
      const name = isArray ? String(members.size) : stringAt(bytes, tape, token);
      const key = isArray ? undefined : { start: tape[token], end: endOffset(tape, token) };
      if (key) token += WORDS_PER_TOKEN;
      members.set(name, new JsonLayout(this.json, token, key));
    }
    return members;
  }
}
