// Prints values as jq does, byte for byte.

import { BracketMatcher, lastToken, nextSibling, repeatedKeys } from '../../formats/json/indexed.ts';
import { WORDS_PER_TOKEN } from '../../formats/json/tokens.ts';
import {
  BACKSLASH,
  CLOSE_BRACE,
  CLOSE_BRACKET,
  COLON,
  COMMA,
  DELETE,
  OPEN_BRACE,
  OPEN_BRACKET,
  QUOTE,
  SPACE,
} from '../../platform/ascii.ts';
import type { Bytes } from '../../platform/platform.ts';
import {
  Annotated,
  isArray,
  isNumber,
  isObject,
  type LazyArray,
  type LazyObject,
  type LazyValue,
} from '../../value/value.ts';
import { MAX_NESTING, type Recursion, unwind } from '../values/deep.ts';
import { spellNumber } from '../values/numbers.ts';
import { read } from '../values/read.ts';
import {
  ARRAY_COLOR,
  FALSE_COLOR,
  KEY_COLOR,
  NULL_COLOR,
  NUMBER_COLOR,
  OBJECT_COLOR,
  STRING_COLOR,
  TRUE_COLOR,
} from './colors.ts';
import { ABSENT, EditedSpan, InputSpan, type MemberEdit } from './span.ts';
import { sortStrings } from './strings.ts';
import { quoteText, SHORT_TEXT, TextWriter } from './writer.ts';

export interface PrintStyle {
  /** One level of indentation, which may be empty. Without it, a value takes one line. */
  readonly indent?: string;
  readonly sortKeys?: boolean;
  readonly ascii?: boolean;
  /** Terminal attributes such as `1;31`, in the order of `JQ_COLORS`. */
  readonly colors?: readonly string[];
}

/** Containers below this depth are printed without recursion. */
const RECURSION_DEPTH = 200;

export class Printer extends TextWriter {
  private matcher: BracketMatcher | undefined = undefined;
  private readonly colors: readonly string[] | undefined;
  /** Whether input that is still text can be copied token by token. */
  private readonly copiesTokens: boolean;

  constructor(
    private readonly style: PrintStyle,
    sink?: (bytes: Bytes) => void,
    /** Containers are cut off once so many bytes are printed. */
    private readonly limit = Infinity,
  ) {
    super(style.indent, sink);
    this.colors = style.colors;
    this.copiesTokens = !style.sortKeys && !style.ascii && !style.colors && limit === Infinity;
  }

  value(value: LazyValue, depth = 0): void {
    const container = this.leaf(value, depth);
    if (container === undefined) return;
    if (depth >= RECURSION_DEPTH) {
      unwind(this.deepContainer(container, depth));
      return;
    }
    let isFirst = true;
    if (isArray(container)) {
      for (let at = 0; at < container.length && this.length < this.limit; at++) {
        this.beginEntry(at === 0, undefined, depth);
        this.value(container[at], depth + 1);
      }
    } else {
      for (const [key, member] of container) {
        if (this.length >= this.limit) break;
        this.beginEntry(isFirst, key, depth);
        this.value(member, depth + 1);
        isFirst = false;
      }
    }
    this.close(container, depth);
  }

  /** Prints an item of an array that `endItems` closes. */
  item(value: LazyValue, isFirst: boolean): void {
    this.beginEntry(isFirst, undefined, 0);
    this.value(value, 1);
  }

  endItems(): void {
    this.close([], 0);
  }

  /** Prints a value that needs no descent. Any other is returned, opened and in order. */
  private leaf(lazy: LazyValue, depth: number): LazyArray | LazyObject | undefined {
    if (typeof lazy === 'string') return void this.string(lazy, STRING_COLOR);
    if (lazy instanceof InputSpan && this.canCopy(lazy)) {
      return void this.copyTokens(lazy.json, lazy.token, nextSibling(lazy.json.tape, lazy.token), depth);
    }
    if (lazy instanceof EditedSpan && depth < RECURSION_DEPTH && this.canCopy(lazy.span))
      return void this.edited(lazy, depth);
    const value = read(lazy);
    if (isNumber(value)) this.painted(spellNumber(value), Number.isNaN(value) ? NULL_COLOR : NUMBER_COLOR);
    else if (isObject(value)) {
      if (value.size === 0) this.painted('{}', OBJECT_COLOR);
      else if (!this.style.sortKeys) return value;
      else return new Map(sortStrings([...value.keys()]).map((key) => [key, value.get(key) ?? null]));
    } else if (isArray(value)) {
      if (value.length > 0) return value;
      this.painted('[]', ARRAY_COLOR);
    } else if (typeof value === 'string') this.string(value, STRING_COLOR);
    else this.painted(String(value), value === null ? NULL_COLOR : value ? TRUE_COLOR : FALSE_COLOR);
    return undefined;
  }

  private *deepContainer(container: LazyArray | LazyObject, depth: number): Recursion<void> {
    let isFirst = true;
    for (const [key, child] of container.entries()) {
      this.beginEntry(isFirst, typeof key === 'string' ? key : undefined, depth);
      isFirst = false;
      const inner = depth < MAX_NESTING ? this.leaf(child, depth + 1) : void this.text('<skipped: too deep>');
      if (inner) yield this.deepContainer(inner, depth + 1);
    }
    this.close(container, depth);
  }

  /** Prints all that comes before the value of an item, or of the member `key`. */
  private beginEntry(isFirst: boolean, key: string | undefined, depth: number): void {
    if (key === undefined) this.sign(isFirst ? OPEN_BRACKET : COMMA, ARRAY_COLOR);
    else this.sign(isFirst ? OPEN_BRACE : COMMA, OBJECT_COLOR);
    this.breakLine(depth + 1);
    if (key === undefined) return;
    this.string(key, KEY_COLOR);
    this.sign(COLON, OBJECT_COLOR);
    if (this.indent !== undefined) this.byte(SPACE);
  }

  private close(container: LazyArray | LazyObject, depth: number): void {
    this.breakLine(depth);
    if (isArray(container)) this.sign(CLOSE_BRACKET, ARRAY_COLOR);
    else this.sign(CLOSE_BRACE, OBJECT_COLOR);
  }

  private sign(byte: number, color: number): void {
    if (this.colors) this.painted(String.fromCharCode(byte), color);
    else this.byte(byte);
  }

  private painted(text: string, color: number): void {
    this.text(this.colors ? `\x1b[${this.colors[color]}m${text}\x1b[0m` : text);
  }

  private string(text: string, color: number): void {
    if (text.length <= SHORT_TEXT && !this.colors) {
      this.reserve(text.length + 2);
      const { bytes } = this;
      const start = this.length + 1;
      let size = 0;
      for (; size < text.length; size++) {
        const unit = text.charCodeAt(size);
        if (unit < SPACE || unit >= DELETE || unit === QUOTE || unit === BACKSLASH) break;
        bytes[start + size] = unit;
      }
      if (size === text.length) {
        bytes[start - 1] = QUOTE;
        bytes[start + size] = QUOTE;
        this.length = start + size + 1;
        return;
      }
    }
    this.painted(quoteText(text, this.style.ascii), color);
  }

  /** Whether a container can be printed from its text, which it cannot if it repeats a key. */
  private canCopy({ json, token }: InputSpan): boolean {
    if (!this.copiesTokens) return false;
    this.matcher ??= new BracketMatcher();
    const { suspects } = this.matcher;
    this.matcher.link(json.bytes, json.tape, token, nextSibling(json.tape, token));
    return suspects.length === 0 || suspects.splice(0).every((opening) => repeatedKeys(json, opening).length === 0);
  }

  private edited({ span: { json, token }, edits }: EditedSpan, depth: number): void {
    const { tape } = json;
    const closing = lastToken(tape, token);
    let isFirst = true;
    // The members up to the next edited one are copied together.
    for (let from = token + WORDS_PER_TOKEN; from < closing; ) {
      let next: MemberEdit | undefined;
      for (const edit of edits) if (edit.token >= from && (!next || edit.token < next.token)) next = edit;
      const end = next ? next.token : closing;
      if (end > from) {
        this.byte(isFirst ? OPEN_BRACE : COMMA);
        this.breakLine(depth + 1);
        this.copyTokens(json, from, end, depth + 1);
        isFirst = false;
      }
      if (!next) break;
      if (this.editedMember(next, isFirst, depth)) isFirst = false;
      from = nextSibling(tape, end + WORDS_PER_TOKEN);
    }
    for (const edit of edits) if (edit.token === ABSENT && this.editedMember(edit, isFirst, depth)) isFirst = false;
    if (isFirst) this.byte(OPEN_BRACE);
    else this.breakLine(depth);
    this.byte(CLOSE_BRACE);
  }

  /** Answers whether there was a member to print. */
  private editedMember({ name, value }: MemberEdit, isFirst: boolean, depth: number): boolean {
    if (value === undefined) return false;
    this.beginEntry(isFirst, name, depth);
    this.value(value, depth + 1);
    return true;
  }
}

/** What `tojson` gives. With `limit`, only so many bytes of it are sure to be right. */
export function toJson(value: LazyValue, limit = Infinity): string {
  if (typeof value === 'string') return quoteText(value.length > limit ? value.slice(0, limit + 1) : value);
  if (isNumber(value)) return spellNumber(value);
  const printer = new Printer({}, undefined, limit);
  printer.value(value);
  return printer.toString();
}

/** What `tostring` gives. */
export function toText(value: LazyValue): string {
  const content = value instanceof Annotated ? value.content : value;
  return typeof content === 'string' ? content : toJson(content);
}
