import { type Progress, type Reporter, stepCounter } from '../../diagnostics/reporter.ts';
import {
  Annotated,
  type Annotations,
  isArray,
  isScalar,
  type LazyArray,
  type LazyObject,
  type LazyValue,
  open,
  type Scalar,
} from '../../value/value.ts';
import type { FormatWriter, OutputStyle, TextSink } from '../definition.ts';
import { plainText } from './plain.ts';
import { keyText, lineText, multilineText } from './write-string.ts';

export interface YamlWriteOptions {
  /** The spaces for each level; 2 unless given. */
  readonly indent?: number;
  /** Whether another document comes before this one, so that a marker has to part them. */
  readonly follows?: boolean;
  readonly progress?: Progress;
}

/** Longer keys need a question mark before them. */
export const MAX_IMPLICIT_KEY = 1024;
const NO_ANNOTATIONS: Annotations = {};

export function yamlWriter(sink: TextSink, { indent }: OutputStyle, { progress }: Reporter): FormatWriter {
  let documents = 0;
  return {
    write: (value) =>
      sink(stringifyYaml(value, { indent: indent.length || undefined, follows: documents++ > 0, progress })),
    end: () => {},
  };
}

/** One block YAML document, ending in a line break. */
export function stringifyYaml(value: LazyValue, options: YamlWriteOptions | number = {}): string {
  const {
    indent = 2,
    follows,
    progress,
  } = typeof options === 'number' ? ({ indent: options } as YamlWriteOptions) : options;
  const writer = new YamlWriter(indent, stepCounter(progress));
  writer.node(value, 0, true, '');
  const marker = writer.needsVersion ? `${follows ? '...\n' : ''}%YAML 1.1\n---\n` : follows ? '---\n' : '';
  return `${marker}${writer.text}\n${writer.endsInBlankLines ? '...\n' : ''}`;
}

class YamlWriter {
  text = '';
  /** Whether a scalar has its meaning only under `%YAML 1.1`. */
  needsVersion = false;
  /** Whether the last scalar is a `|+` block, whose end a marker has to show. */
  endsInBlankLines = false;
  private readonly lineStarts: string[] = [];

  constructor(
    private readonly indent: number,
    private readonly step: () => void,
  ) {}

  /** `compact` lets the first entry of a collection share the line, and `space` parts the node from what is on it. */
  node(lazy: LazyValue, level: number, compact: boolean, space: string): void {
    this.step();
    const annotations = lazy instanceof Annotated ? lazy.annotations : NO_ANNOTATIONS;
    const value = open(lazy);
    const { tag } = annotations;
    if (tag) this.text += space + tag;
    const before = tag ? ' ' : space;
    this.endsInBlankLines = false;
    if (isScalar(value)) {
      const text = this.scalarText(value, annotations, level);
      if (text !== '') this.text += before + text;
    } else if ((isArray(value) ? value.length : value.size) === 0) this.text += before + (isArray(value) ? '[]' : '{}');
    else {
      const sharesLine = compact && !tag && (level === 0 || this.indent > 1);
      const opening = sharesLine ? space.repeat(this.indent - 1) : this.lineStart(level);
      if (isArray(value)) this.sequence(value, level, opening);
      else this.mapping(value, annotations.keys, level, opening);
    }
  }

  private sequence(items: LazyArray, level: number, opening: string): void {
    let start = opening;
    for (const item of items) {
      this.text += `${start}-`;
      this.node(item, level + 1, true, ' ');
      start = this.lineStart(level);
    }
  }

  private mapping(members: LazyObject, keys: Annotations['keys'], level: number, opening: string): void {
    let start = opening;
    for (const [key, member] of members) {
      const written = keys?.get(key) ?? keyText(key, level === 0);
      const isExplicit =
        key.includes('\n') || (written.length > MAX_IMPLICIT_KEY && [...written].length > MAX_IMPLICIT_KEY);
      this.text += isExplicit ? `${start}? ${written}${this.lineStart(level)}:` : `${start}${written}:`;
      this.node(member, level + 1, isExplicit, ' ');
      start = this.lineStart(level);
    }
  }

  private scalarText(value: Scalar, { spelling }: Annotations, level: number): string {
    if (spelling?.style === 'yaml-1.1-plain') this.needsVersion = true;
    if (spelling?.style === 'yaml-plain' || spelling?.style === 'yaml-1.1-plain') return spelling.text;
    if (typeof value !== 'string') return plainText(value);
    if (!value.includes('\n')) return lineText(value, level === 0);
    const text = multilineText(value, this.indent * Math.max(1, level), level === 0 ? 0 : this.indent);
    this.endsInBlankLines = text[0] === '|' && value.endsWith('\n\n');
    return text;
  }

  private lineStart(level: number): string {
    this.lineStarts[level] ??= `\n${' '.repeat(this.indent * level)}`;
    return this.lineStarts[level];
  }
}
