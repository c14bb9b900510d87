import { SCALAR_STYLE } from 'js-yaml';
import { type Progress, stepCounter } from '../../diagnostics/reporter.ts';
import { type Position, Source } from '../../diagnostics/source.ts';
import type { LazyValue, Value } from '../../value/value.ts';
import type { Document, ParseOptions } from '../document.ts';
import { checkDocument } from './check.ts';
import { YamlLayout } from './layout.ts';
import { leadingZeroWarning } from './leading-zero.ts';
import { parseYamlSyntax, type YamlNode } from './syntax.ts';
import { annotatedValue, type BuildListener, nodeValue } from './values.ts';
import { dialectOf, type YamlVersion } from './version.ts';

export interface YamlParseOptions extends ParseOptions {
  /** How documents without a `%YAML` line are read. Unless it is given they are 1.2, and `0644` gets a warning. */
  readonly yamlVersion?: YamlVersion;
  readonly progress?: Progress;
}

export interface YamlDocument<V extends LazyValue = LazyValue> extends Document<V> {
  readonly root: YamlNode;
}

/** The documents of a YAML stream, as JSON can hold them. A text with no documents reads as a single null. */
export function parseYaml(name: string, text: string, options: YamlParseOptions): YamlDocument<Value>[] {
  return new YamlReader(name, options, nodeValue).whole(text);
}

/** Like `parseYaml`, but values keep their tags and spellings, and containers may be built only when they are opened. */
export function parseYamlLazily(name: string, text: string, options: YamlParseOptions): YamlDocument[] {
  return new YamlReader(name, options, annotatedValue).whole(text);
}

/** Reads one input, whole or in parts. */
export class YamlReader<V extends LazyValue> {
  private warnedOfLeadingZero = false;

  constructor(
    private readonly name: string,
    private readonly options: YamlParseOptions,
    private readonly build: (root: YamlNode, listener: BuildListener) => V,
  ) {}

  whole(text: string): YamlDocument<V>[] {
    const documents = this.part(text);
    if (documents.length > 0) return documents;
    const dialect = dialectOf(this.options.yamlVersion);
    const root: YamlNode = {
      kind: 'scalar',
      start: 0,
      end: 0,
      contentStart: 0,
      style: SCALAR_STYLE.PLAIN,
      text: '',
      dialect,
    };
    return [this.document(root, new Source(this.name, text))];
  }

  /** The documents in a text that starts at `origin` in the input. */
  part(text: string, origin?: Position): YamlDocument<V>[] {
    const source = new Source(this.name, text, origin);
    const { yamlVersion, progress } = this.options;
    return parseYamlSyntax(withoutLateMark(text), source, yamlVersion, progress).map((root) =>
      this.document(root, source),
    );
  }

  private document(root: YamlNode, source: Source): YamlDocument<V> {
    const droppedTag = checkDocument(root, source, this.options);
    const layout = new YamlLayout(root);
    return { value: this.build(root, this.listener(source)), source, root, droppedTag, layout: () => layout };
  }

  private listener(source: Source): BuildListener {
    return {
      step: stepCounter(this.options.progress),
      leadingZero: (text, offset) => {
        if (this.warnedOfLeadingZero) return;
        this.warnedOfLeadingZero = true;
        this.options.warn(leadingZeroWarning(text, source.place(offset)));
      },
    };
  }
}

/** A byte-order mark may follow the opening comments. It becomes a blank before the line end, so offsets hold. */
function withoutLateMark(text: string): string {
  const at = text.indexOf('\n\ufeff');
  if (at < 0 || /^[ \t]*[^#\s]/m.test(text.slice(0, at))) return text;
  return `${text.slice(0, at)} \n${text.slice(at + 2)}`;
}
