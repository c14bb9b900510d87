// Prints values as block YAML.

import { type Reporter, stepCounter } from '../../diagnostics/reporter.ts';
import { COLON, MINUS, SPACE } from '../../platform/ascii.ts';
import { Bytes } from '../../platform/platform.ts';
import {
  Annotated,
  Deferred,
  isArray,
  isScalar,
  type LazyArray,
  type LazyObject,
  type LazyValue,
  open,
  type Scalar,
  type ValueAnnotations,
} from '../../value/value.ts';
import type { FormatWriter, OutputStyle, TextSink } from '../definition.ts';
import type { IndexedJson } from '../json/indexed.ts';
import { scalarAt, stringAt } from '../json/scalars.ts';
import { Span } from '../json/span.ts';
import { ARRAY, isClosing, isOpening, kindAt, WORDS_PER_TOKEN } from '../json/tokens.ts';
import { copyToken } from './fast/copy-token.ts';
import { YamlOutput } from './output.ts';
import { plainText } from './plain.ts';
import { keyText, lineText, MAX_IMPLICIT_KEY, multilineText } from './write-string.ts';

const NO_ANNOTATIONS: ValueAnnotations = {};

/** Each document ends in a line break, as that can be part of a block scalar. */
export function yamlWriter(
  sink: TextSink,
  { indent }: Pick<OutputStyle, 'indent'>,
  { progress }: Reporter,
): FormatWriter {
  const writer = new YamlWriter(sink, Math.max(2, indent.length), stepCounter(progress));
  return { write: (value) => writer.document(value), end: () => {} };
}

/** In the methods, `level` counts the collections around a node, and `compact` lets its first entry share the line. */
class YamlWriter {
  private readonly output: YamlOutput;
  private documents = 0;
  /** Whether a scalar has its meaning only under `%YAML 1.1`. */
  private needsVersion = false;
  /** Whether the last scalar is a `|+` block, whose end a marker has to show. */
  private endsInBlankLines = false;

  constructor(
    private readonly sink: TextSink,
    private readonly indent: number,
    private readonly step: () => void,
  ) {
    this.output = new YamlOutput(sink);
  }

  document(value: LazyValue): void {
    const { output, sink } = this;
    const follows = this.documents++ > 0;
    // What comes before the text depends on all of it, unless it is known to have no spellings.
    const held: Bytes[] | undefined = value instanceof Deferred && !value.mayHoldAnnotations ? undefined : [];
    output.sink = held ? (bytes) => held.push(Bytes.from(bytes)) : sink;
    if (follows && !held) output.text('---\n');
    this.needsVersion = false;
    this.node(value, 0, true);
    output.text(this.endsInBlankLines ? '\n...\n' : '\n');
    if (this.needsVersion) sink(`${follows ? '...\n' : ''}%YAML 1.1\n---\n`);
    else if (follows && held) sink('---\n');
    for (const bytes of held ?? []) sink(bytes);
    output.sink = sink;
    output.flush();
  }

  private node(lazy: LazyValue, level: number, compact: boolean): void {
    if (lazy instanceof Span) {
      this.jsonNode(lazy.json, lazy.token, level, compact);
      return;
    }
    this.step();
    const annotations = lazy instanceof Annotated ? lazy.annotations : NO_ANNOTATIONS;
    const value = open(lazy);
    const { tag } = annotations;
    if (tag) this.word(tag, level > 0);
    const afterText = level > 0 || tag !== undefined;
    this.endsInBlankLines = false;
    if (isScalar(value)) this.word(this.scalarText(value, annotations, level), afterText);
    else if (isArray(value) && value.length > 0) this.sequence(value, level, compact && !tag);
    else if (!isArray(value) && value.size > 0) this.mapping(value, annotations.keys, level, compact && !tag);
    else this.word(isArray(value) ? '[]' : '{}', afterText);
  }

  private sequence(items: LazyArray, level: number, compact: boolean): void {
    for (let index = 0; index < items.length; index++) {
      this.startEntry(level, compact && index === 0);
      this.output.byte(MINUS);
      this.node(items[index], level + 1, true);
    }
  }

  private mapping(members: LazyObject, keys: ValueAnnotations['keys'], level: number, compact: boolean): void {
    let sharesLine = compact;
    for (const [key, member] of members) {
      this.startEntry(level, sharesLine);
      const isExplicit = this.key(key, level, keys?.get(key));
      this.output.byte(COLON);
      this.node(member, level + 1, isExplicit);
      sharesLine = false;
    }
  }

  /** Writes a value that is still JSON text, without building it. Returns the token after it. */
  private jsonNode(json: IndexedJson, token: number, level: number, compact: boolean): number {
    const { output } = this;
    const { bytes, tape } = json;
    const kind = kindAt(tape, token);
    let next = token + WORDS_PER_TOKEN;
    this.endsInBlankLines = false;
    if (!isOpening(kind)) {
      output.byte(SPACE);
      if (!copyToken(json, token, output))
        output.text(this.scalarText(scalarAt(bytes, tape, token), NO_ANNOTATIONS, level));
      return next;
    }
    this.step();
    if (isClosing(kindAt(tape, next))) this.word(kind === ARRAY ? '[]' : '{}', level > 0);
    for (let sharesLine = compact; !isClosing(kindAt(tape, next)); sharesLine = false) {
      this.startEntry(level, sharesLine);
      let isCompact = true;
      if (kind !== ARRAY) {
        isCompact = !copyToken(json, next, output) && this.key(stringAt(bytes, tape, next), level, undefined);
        next += WORDS_PER_TOKEN;
      }
      output.byte(kind === ARRAY ? MINUS : COLON);
      next = this.jsonNode(json, next, level + 1, isCompact);
    }
    return next + WORDS_PER_TOKEN;
  }

  private startEntry(level: number, sharesLine: boolean): void {
    if (sharesLine) this.output.spaces(level > 0 ? this.indent - 1 : 0);
    else this.output.newLine(this.indent * level);
  }

  /** Writes all that comes before a key's colon. Returns whether the key needed a `?` and a line of its own. */
  private key(key: string, level: number, spelling: string | undefined): boolean {
    const text = spelling ?? keyText(key, level === 0);
    const isExplicit = key.includes('\n') || (text.length > MAX_IMPLICIT_KEY && [...text].length > MAX_IMPLICIT_KEY);
    this.output.text(isExplicit ? `? ${text}` : text);
    if (isExplicit) this.output.newLine(this.indent * level);
    return isExplicit;
  }

  private word(text: string, afterText: boolean): void {
    if (afterText && text !== '') this.output.byte(SPACE);
    this.output.text(text);
  }

  private scalarText(value: Scalar, { spelling }: ValueAnnotations, level: number): string {
    if (spelling?.style === 'yaml-1.1-plain') this.needsVersion = true;
    if (spelling?.style === 'yaml-plain' || spelling?.style === 'yaml-1.1-plain') return spelling.text;
    if (typeof value !== 'string') return plainText(value);
    if (!value.includes('\n')) return lineText(value, level === 0);
    const text = multilineText(value, this.indent * Math.max(1, level), level === 0 ? 0 : this.indent);
    this.endsInBlankLines = text[0] === '|' && value.endsWith('\n\n');
    return text;
  }
}
