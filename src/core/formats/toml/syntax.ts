// The grammar of TOML 1.1, and its rules on which table may be defined or extended where.

import { JsonKnifeError } from '../../diagnostics/error.ts';
import { type Progress, stepCounter } from '../../diagnostics/reporter.ts';
import type { Source } from '../../diagnostics/source.ts';
import { quote } from '../../diagnostics/words.ts';
import {
  APOSTROPHE,
  CLOSE_BRACE,
  CLOSE_BRACKET,
  COMMA,
  DOT,
  EQUALS,
  OPEN_BRACE,
  OPEN_BRACKET,
  QUOTE,
} from '../../platform/ascii.ts';
import { isJsonNumber } from '../../value/number.ts';
import { MAX_DEPTH, TOO_DEEP } from '../../value/value.ts';
import { Lexer } from './lexer.ts';
import { type Form, TomlNode, type TomlSyntax } from './node.ts';
import { isDateOrTime, numberOf } from './scalars.ts';

const DEFINED_AS: Readonly<Record<Form, string>> = {
  scalar: 'a value',
  array: 'an array in brackets',
  sections: 'an array of tables',
  section: 'a table with a header',
  implied: 'a table',
  dotted: 'a table of dotted keys',
  inline: 'an inline table',
};

/** Hears of each part of a header or a dotted key, with the node that it names. */
type KeyListener = (node: TomlNode, start: number, end: number) => void;

export function parseTomlSyntax(
  text: string,
  source: Source,
  progress: Progress | undefined,
  onKey?: KeyListener,
): TomlSyntax {
  return { text, sections: new Parser(text, source, stepCounter(progress), onKey).sections() };
}

class Parser extends Lexer {
  /** How deep the current section lies. */
  private depth = 1;

  constructor(
    text: string,
    source: Source,
    private readonly step: () => void,
    private readonly onKey?: KeyListener,
  ) {
    super(text, source);
  }

  sections(): TomlNode[] {
    const root = this.table('section', 0, 1);
    const sections = [root];
    for (let unit = this.peekAcrossLines(); unit >= 0; unit = this.peekAcrossLines()) {
      if (root.end === 0) root.start = this.at;
      if (unit === OPEN_BRACKET) sections.push(this.header(root));
      else this.pair(sections[sections.length - 1], this.depth);
      root.end = this.at;
      sections[sections.length - 1].end = this.at;
      if (!this.endLine()) throw this.unexpected('the end of the line');
    }
    return sections;
  }

  private header(root: TomlNode): TomlNode {
    const start = this.at;
    const closing = this.text.startsWith('[[', start) ? ']]' : ']';
    this.at += closing.length;
    this.depth = 1;
    for (let parent = root; ; this.at++) {
      this.peek();
      const keyStart = this.at;
      const name = this.simpleKey();
      const keyEnd = this.at;
      const isLast = this.peek() !== DOT;
      if (isLast && !this.text.startsWith(closing, this.at)) throw this.unexpected(`"." or "${closing}"`);
      let node = parent.members?.get(name);
      const fits = isLast ? node?.form === (closing === ']' ? 'implied' : 'sections') : isExtensible(node);
      if (node && !fits) throw this.redefinition(name, keyStart, node);
      this.depth++;
      if (!node) {
        node = isLast && closing === ']]' ? list('sections', start) : this.table('implied', start, this.depth);
        parent.members?.set(name, withKey(node, keyStart, keyEnd));
        node.end = keyEnd;
      }
      this.onKey?.(node, keyStart, keyEnd);
      if (node.form === 'sections' && node.entries) {
        this.depth++;
        node.end = this.at + (isLast ? closing.length : 0);
        if (isLast) node.entries.push(this.table('implied', start, this.depth));
        node = node.entries[node.entries.length - 1];
      } else if (isLast) withKey(node, keyStart, keyEnd).start = start;
      parent = node;
      if (!isLast) continue;
      this.at += closing.length;
      node.form = 'section';
      node.entries = [];
      node.headerEnd = this.at;
      return node;
    }
  }

  /** Reads `key = value` into a section or an inline table, which lies at `depth`. */
  private pair(owner: TomlNode, depth: number): void {
    const pairStart = this.at;
    let dotted: TomlNode[] | undefined;
    for (let parent = owner; ; ) {
      this.peek();
      const keyStart = this.at;
      const name = this.simpleKey();
      const keyEnd = this.at;
      const unit = this.peek();
      if (unit !== DOT && unit !== EQUALS) throw this.unexpected('"=" after the key', keyHint(this.text[this.at]));
      this.at++;
      let node = parent.members?.get(name);
      if (node && (unit === EQUALS || (node.form !== 'dotted' && node.form !== 'implied'))) {
        throw this.redefinition(name, keyStart, node);
      }
      const inner = depth + 1 + (dotted?.length ?? 0);
      if (!node) {
        node = unit === EQUALS ? this.value(inner) : this.table('dotted', this.at, inner);
        parent.members?.set(name, withKey(node, keyStart, keyEnd));
      }
      this.onKey?.(node, keyStart, keyEnd);
      if (unit === EQUALS) {
        node.pairStart = pairStart;
        owner.entries?.push(node);
        if (dotted) for (const table of dotted) table.end = this.at;
        return;
      }
      node.form = 'dotted';
      dotted ??= [];
      dotted.push(node);
      parent = node;
    }
  }

  private value(depth: number): TomlNode {
    this.step();
    const unit = this.peek();
    const start = this.at;
    let node: TomlNode;
    if (unit === OPEN_BRACKET) node = this.bracketed(list('array', start), CLOSE_BRACKET, depth);
    else if (unit === OPEN_BRACE) node = this.bracketed(this.table('inline', start, depth), CLOSE_BRACE, depth);
    else {
      node = new TomlNode('scalar', start);
      if (unit === QUOTE || unit === APOSTROPHE) node.scalar = this.string(unit);
      else this.readWord(node);
    }
    node.end = this.at;
    return node;
  }

  private readWord(node: TomlNode): void {
    const word = this.word();
    if (word === 'true' || word === 'false') {
      node.scalar = word === 'true';
      return;
    }
    const number = numberOf(word);
    if (number === undefined && !isDateOrTime(word)) {
      this.at = node.start;
      throw this.unexpected('a value', wordHint(word));
    }
    node.scalar = number ?? word;
    if (number === undefined || !isJsonNumber(word)) node.spelling = word;
  }

  private bracketed(node: TomlNode, closing: number, depth: number): TomlNode {
    this.checkDepth(depth, this.at++);
    while (this.peekAcrossLines() !== closing) {
      if (node.members) this.pair(node, depth);
      else node.entries?.push(this.value(depth + 1));
      const after = this.peekAcrossLines();
      if (after === COMMA) this.at++;
      else if (after !== closing) {
        const hint = `the ${node.members ? 'inline table' : 'array'} from line ${this.source.position(node.start).line} is still open`;
        throw this.unexpected(`"," or "${String.fromCharCode(closing)}"`, hint);
      }
    }
    this.at++;
    return node;
  }

  private table(form: Form, start: number, depth: number): TomlNode {
    this.step();
    this.checkDepth(depth, start);
    const node = new TomlNode(form, start);
    node.members = new Map();
    if (form === 'section' || form === 'inline') node.entries = [];
    return node;
  }

  private checkDepth(depth: number, offset: number): void {
    if (depth > MAX_DEPTH) throw new JsonKnifeError(TOO_DEEP, { code: 'limit', place: this.source.place(offset) });
  }

  private redefinition(name: string, offset: number, node: TomlNode): JsonKnifeError {
    const { line } = this.source.position(node.keyStart);
    return this.failure(
      offset,
      `the key ${quote(name)} is already defined on line ${line}, as ${DEFINED_AS[node.form]}`,
    );
  }
}

function list(form: Form, start: number): TomlNode {
  const node = new TomlNode(form, start);
  node.entries = [];
  return node;
}

function withKey(node: TomlNode, start: number, end: number): TomlNode {
  node.keyStart = start;
  node.keyEnd = end;
  return node;
}

/** Whether a header may name a table inside it. */
function isExtensible(node: TomlNode | undefined): boolean {
  return node?.form !== 'scalar' && node?.form !== 'array' && node?.form !== 'inline';
}

function keyHint(found: string | undefined): string | undefined {
  if (found === ':') return 'TOML has "=" where JSON and YAML have ":"';
  return /[^\s#]/.test(found ?? '')
    ? 'a key with other characters than A-Z, a-z, 0-9, "_" and "-" needs quotes'
    : undefined;
}

function wordHint(word: string): string | undefined {
  if (/^(?:null|none|nil)$/i.test(word)) return 'TOML has no null; leave the key out';
  if (/^(?:true|false)$/i.test(word)) return 'true and false are in lower case';
  if (/^\d+-\d+-\d|^\d+:\d/.test(word)) return 'a date looks like 2024-02-29, and a time like 07:32:00';
  if (/^[-+]?0\d/.test(word)) return 'a number has no leading zeros';
  return word === '' ? undefined : 'text needs quotes';
}
