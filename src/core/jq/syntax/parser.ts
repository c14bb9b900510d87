// This folder turns the text of a filter into the tree of `tree.ts`. Start here, with jq's grammar by recursive descent.

import type { JsonKnifeError } from '../../diagnostics/error.ts';
import { Source } from '../../diagnostics/source.ts';
import { quote } from '../../diagnostics/words.ts';
import { isObject, type LazyObject, type LazyValue } from '../../value/value.ts';
import { describe } from '../errors.ts';
import { parseNumber } from '../values/numbers.ts';
import { constantOf } from './constants.ts';
import { syntaxHint } from './hints.ts';
import { Lexer, type Token } from './lexer.ts';
import {
  type Arithmetic,
  type Assignment,
  type Binding,
  compileError,
  type Definition,
  IDENTITY,
  type Import,
  literal,
  type Member,
  type Node,
  type Pattern,
  type Site,
  type Unit,
} from './tree.ts';

const KEYWORD = /^(?:as|def|module|import|include|if|then|elif|else|end|and|or|reduce|foreach|try|catch|label|break)$/;
const WORDS: Readonly<Record<string, LazyValue>> = { null: null, true: true, false: false };

/** The binary operators, from the loosest to the tightest. */
const LEVELS: readonly (readonly string[])[] = [
  ['//'],
  ['=', '|=', '+=', '-=', '*=', '/=', '%=', '//='],
  ['or'],
  ['and'],
  ['==', '!=', '<', '<=', '>', '>='],
  ['+', '-'],
  ['*', '/', '%'],
];
const [ALTERNATIVE, ASSIGNMENT, COMPARISON] = [0, 1, 4];

/** Parses a filter or a module. `name` is what messages call it, and `file` what `$__loc__` does. */
export function parseUnit(name: string, text: string, file = name): Unit {
  return new Parser(new Source(name, text), text, file).unit();
}

class Parser {
  private readonly lexer: Lexer;
  /** The offset of the latest call of each name without arguments. */
  private readonly calls = new Map<string, number>();

  constructor(
    source: Source,
    text: string,
    private readonly file: string,
  ) {
    this.lexer = new Lexer(source, text);
  }

  unit(): Unit {
    const metadata = this.accept('module') ? this.metadata() : undefined;
    const imports: Import[] = [];
    while (this.sees('import') || this.sees('include')) imports.push(this.import());
    const definitions: Definition[] = [];
    while (this.sees('def')) definitions.push(this.definition());
    const body = this.sees('') ? undefined : this.query();
    if (!this.sees('')) throw this.unexpected();
    return { metadata, imports, definitions, body };
  }

  private import(): Import {
    const isInclude = this.lexer.take().text === 'include';
    const { at } = this.lexer.token;
    const path = constantOf(this.string());
    if (typeof path !== 'string') throw compileError('the path of an import must be constant', at);
    let name: Token | undefined;
    if (!isInclude) {
      this.expect('as');
      name = this.lexer.token.kind === 'variable' ? this.lexer.take() : this.name();
    }
    const metadata = this.accept(';') ? undefined : this.metadata();
    return { path, alias: name?.text.replace('$', ''), isData: name?.kind === 'variable', metadata, at };
  }

  private metadata(): LazyObject {
    const { at } = this.lexer.token;
    const value = constantOf(this.closedQuery(';'));
    if (!isObject(value)) throw compileError('the metadata of a module must be a constant object', at);
    return value;
  }

  private definition(): Definition {
    this.expect('def');
    const { text: name, at } = this.name();
    const parameter = (): string => (this.lexer.token.kind === 'variable' ? this.variable() : this.name().text);
    const parameters = this.accept('(') ? this.list(parameter, ';', ')') : [];
    this.expect(':');
    let body = this.closedQuery(';');
    // The parameter `$a` can be called as the filter `a` too. In that rare case, all are filters that the body binds.
    if (!parameters.some((other) => (this.calls.get(other.replace('$', '')) ?? -1) > at.offset && other[0] === '$')) {
      return { name, parameters, body };
    }
    for (const variable of parameters.filter((other) => other[0] === '$').reverse()) {
      const source: Node = { kind: 'call', name: variable.slice(1), args: [], at };
      body = { kind: 'bind', source, patterns: [{ names: [variable], parts: [] }], body };
    }
    return { name, parameters: parameters.map((other) => other.replace('$', '')), body };
  }

  private query(): Node {
    const items = [this.queryItem()];
    while (this.accept(',')) items.push(this.queryItem());
    const left: Node = items.length === 1 ? items[0] : { kind: 'comma', items };
    return this.accept('|') ? { kind: 'pipe', left, right: this.query() } : left;
  }

  private closedQuery(closing: string): Node {
    const node = this.query();
    this.expect(closing);
    return node;
  }

  /** A definition, a label and a binding each reach to the end of the query. */
  private queryItem(): Node {
    if (this.sees('def')) return { kind: 'define', definition: this.definition(), body: this.query() };
    if (this.accept('label')) {
      const name = this.variable();
      this.expect('|');
      return { kind: 'label', name, body: this.query() };
    }
    const source = this.expression();
    if (!this.sees('as')) return source;
    const binding = this.binding(source);
    this.expect('|');
    return { kind: 'bind', ...binding, body: this.query() };
  }

  private expression(least = 0): Node {
    let left = this.term();
    for (let previous = -1; ; ) {
      const { text, at } = this.lexer.token;
      const level = LEVELS.findIndex((operators) => operators.includes(text));
      if (level < least) return left;
      if (level === previous && (level === ASSIGNMENT || level === COMPARISON)) throw this.unexpected();
      this.lexer.take();
      const right = this.expression(level === ALTERNATIVE ? level : level + 1);
      if (text === '//') left = { kind: 'alternative', left, right };
      else if (text === 'and' || text === 'or') left = { kind: text, left, right };
      else if (level === ASSIGNMENT) left = { kind: 'assign', operator: text as Assignment, left, right, at };
      else left = { kind: 'binary', operator: text as Arithmetic, left, right, at };
      previous = level;
    }
  }

  private term(): Node {
    const { at } = this.lexer.token;
    if (this.accept('-')) return { kind: 'negate', operand: this.term(), at };
    if (this.accept('try')) {
      return { kind: 'try', body: this.term(), handler: this.accept('catch') ? this.term() : undefined };
    }
    for (let target = this.primary(); ; ) {
      const { kind, text, at } = this.lexer.token;
      if (kind === 'field') target = this.index(target, literal(this.lexer.take().text.slice(1)), at);
      else if (this.accept('?')) target = { kind: 'try', body: target };
      else if (text === '[') target = this.brackets(target);
      else if (!this.accept('.')) return target;
      else target = this.sees('[') ? this.brackets(target) : this.index(target, this.string(), at);
    }
  }

  private index(target: Node, key: Node, at: Site): Node {
    return { kind: 'index', target, key, isOptional: this.accept('?'), at };
  }

  private brackets(target: Node): Node {
    const { at } = this.lexer.take();
    if (this.accept(']')) return { kind: 'iterate', target, isOptional: this.accept('?'), at };
    const start = this.sees(':') ? undefined : this.query();
    if (start && !this.sees(':')) {
      this.expect(']');
      return this.index(target, start, at);
    }
    this.expect(':');
    const end = start && this.accept(']') ? literal(null) : this.closedQuery(']');
    const members = [
      { key: literal('start'), value: start ?? literal(null), at },
      { key: literal('end'), value: end, at },
    ];
    return this.index(target, { kind: 'object', members }, at);
  }

  private primary(): Node {
    const { kind, text, at } = this.lexer.token;
    if (kind === 'field') return IDENTITY;
    if (kind === 'number') return literal(parseNumber(this.lexer.take().text) ?? null);
    if (kind === 'variable') return this.reference();
    if (this.seesString()) return this.string(true);
    if (this.accept('.')) return this.seesString() ? this.index(IDENTITY, this.string(), at) : IDENTITY;
    if (this.accept('..')) return { kind: 'descend' };
    if (this.accept('(')) return this.closedQuery(')');
    if (this.accept('[')) return { kind: 'array', body: this.accept(']') ? undefined : this.closedQuery(']') };
    if (this.accept('{')) return this.object();
    if (this.accept('if')) return this.conditional();
    if (this.accept('break')) return { kind: 'break', name: this.variable(), at };
    if (this.accept('reduce') || this.accept('foreach')) return this.loop(text === 'reduce');
    if (kind !== 'name' || KEYWORD.test(text)) throw this.unexpected('a filter');
    this.lexer.take();
    if (this.accept('(')) return { kind: 'call', name: text, args: this.list(() => this.query(), ';', ')'), at };
    this.calls.set(text, at.offset);
    return Object.hasOwn(WORDS, text) ? literal(WORDS[text]) : { kind: 'call', name: text, args: [], at };
  }

  private reference(): Node {
    const { text: name, at } = this.lexer.take();
    if (name !== '$__loc__') return { kind: 'variable', name, at };
    const { line } = at.source.position(at.offset);
    return literal(new Map<string, LazyValue>().set('file', this.file).set('line', line));
  }

  private conditional(): Node {
    const condition = this.closedQuery('then');
    const whenTrue = this.query();
    if (this.accept('elif')) return { kind: 'if', condition, whenTrue, whenFalse: this.conditional() };
    const whenFalse = this.accept('else') ? this.query() : IDENTITY;
    this.expect('end');
    return { kind: 'if', condition, whenTrue, whenFalse };
  }

  private loop(isReduce: boolean): Node {
    const binding = this.binding(this.expression());
    this.expect('(');
    const parts = { ...binding, initial: this.closedQuery(';'), update: this.query() };
    const extract = !isReduce && this.accept(';') ? this.query() : IDENTITY;
    this.expect(')');
    return isReduce ? { kind: 'reduce', ...parts } : { kind: 'foreach', ...parts, extract };
  }

  private object(): Node {
    const members: Member[] = [];
    while (!this.accept('}')) {
      members.push(this.member());
      if (!this.accept(',') && !this.sees('}')) throw this.unexpected('"," or "}"');
    }
    return { kind: 'object', members };
  }

  private member(): Member {
    const { kind, text, at } = this.lexer.token;
    const key = kind === 'variable' ? this.reference() : this.key();
    if (text !== '(' && !this.sees(':')) {
      if (kind === 'variable') return { key: literal(text.slice(1)), value: key, at };
      return { key, value: { kind: 'index', target: IDENTITY, key, isOptional: false, at }, at };
    }
    this.expect(':');
    let value = this.expression();
    while (this.accept('|')) value = { kind: 'pipe', left: value, right: this.expression() };
    return { key, value, at };
  }

  private key(): Node {
    if (this.lexer.token.kind === 'name') return literal(this.lexer.take().text);
    if (this.seesString()) return this.string();
    if (!this.accept('(')) throw this.unexpected('a key', 'a computed key needs parentheses, as in {(.name): 1}');
    const { at } = this.lexer.token;
    const key = this.closedQuery(')');
    const constant = constantOf(key);
    if (constant === undefined || typeof constant === 'string') return key;
    throw compileError(`Cannot use ${describe(constant)} as object key`, at);
  }

  private binding(source: Node): Binding {
    this.expect('as');
    const patterns = [this.pattern()];
    while (this.accept('?//')) patterns.push(this.pattern());
    return { source, patterns };
  }

  private pattern(): Pattern {
    const { at } = this.lexer.token;
    if (this.accept('{')) return { names: [], parts: this.list(() => this.memberPattern(), ',', '}') };
    if (!this.accept('[')) return { names: [this.variable()], parts: [] };
    // jq takes the items of an array from the last to the first, which shows in its errors.
    const items = this.list(() => this.pattern(), ',', ']');
    return { names: [], parts: items.map((pattern, index) => ({ key: literal(index), pattern, at })).reverse() };
  }

  private memberPattern(): Pattern['parts'][number] {
    const { kind, at } = this.lexer.token;
    if (kind === 'variable') {
      const name = this.variable();
      const inner = this.accept(':') ? this.pattern() : { names: [], parts: [] };
      return { key: literal(name.slice(1)), pattern: { names: [name, ...inner.names], parts: inner.parts }, at };
    }
    const key = this.key();
    this.expect(':');
    return { key, pattern: this.pattern(), at };
  }

  /** A string, perhaps after a format. With `mayBeFormat`, a format may also stand alone. */
  private string(mayBeFormat = false): Node {
    const { kind, at } = this.lexer.token;
    const format: Node = { kind: 'format', name: kind === 'format' ? this.lexer.take().text.slice(1) : 'text', at };
    if (!this.sees('"')) {
      if (mayBeFormat) return format;
      throw this.unexpected('a string');
    }
    const parts: (string | Node)[] = [];
    for (;;) {
      const { text, isLast } = this.lexer.stringPart(at);
      if (isLast) return parts.length === 0 ? literal(text) : { kind: 'template', parts: [...parts, text], format };
      parts.push(text, this.query());
      if (!this.sees(')')) throw this.unexpected('")"');
    }
  }

  private list<Item>(item: () => Item, separator: string, closing: string): Item[] {
    const items = [item()];
    while (this.accept(separator)) items.push(item());
    this.expect(closing);
    return items;
  }

  private name(): Token {
    const { kind, text } = this.lexer.token;
    if (kind !== 'name' || KEYWORD.test(text)) throw this.unexpected('a name');
    return this.lexer.take();
  }

  private variable(): string {
    if (this.lexer.token.kind !== 'variable' || this.sees('$__loc__')) throw this.unexpected('a variable');
    return this.lexer.take().text;
  }

  private seesString(): boolean {
    return this.sees('"') || this.lexer.token.kind === 'format';
  }

  private sees(text: string): boolean {
    return this.lexer.token.text === text;
  }

  private accept(text: string): boolean {
    if (!this.sees(text)) return false;
    this.lexer.take();
    return true;
  }

  private expect(text: string): void {
    if (!this.accept(text)) throw this.unexpected(quote(text));
  }

  private unexpected(wanted?: string, hint?: string): JsonKnifeError {
    const { kind, text, at } = this.lexer.token;
    const found = kind === 'end' ? 'the end of the filter' : text === '"' ? 'a string' : quote(text);
    const message = wanted ? `expected ${wanted}, found ${found}` : `did not expect ${found}`;
    return compileError(`syntax error: ${message}`, at, syntaxHint(text) ?? hint);
  }
}
