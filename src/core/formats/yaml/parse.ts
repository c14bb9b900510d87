// Reads YAML: with our own scanner where it can (fast/scanner.ts), and through js-yaml's events otherwise.

import { SCALAR_STYLE } from 'js-yaml';
import type { Diagnostic, Place } from '../../diagnostics/error.ts';
import { JsonKnifeError } from '../../diagnostics/error.ts';
import { type Progress, stepCounter } from '../../diagnostics/reporter.ts';
import { type Position, Source } from '../../diagnostics/source.ts';
import { shorten } from '../../diagnostics/words.ts';
import { Bytes } from '../../platform/platform.ts';
import { numberText } from '../../value/number.ts';
import type { LazyValue, NumberValue, Value } from '../../value/value.ts';
import type { Layout, ParseOptions } from '../document.ts';
import { withView } from '../json/tokens.ts';
import { withNamedCause } from './causes.ts';
import { checkDocument } from './check.ts';
import { nodeAt } from './fast/nodes.ts';
import { type JsonBatch, newJsonBatch, type ScannedYaml } from './fast/scanned.ts';
import { scanYaml } from './fast/scanner.ts';
import { builtValueAt, lazyValueAt } from './fast/span.ts';
import { nextNode } from './fast/tape.ts';
import { YamlLayout } from './layout.ts';
import { resolvePlain } from './plain.ts';
import type { YamlDocument, YamlNode } from './syntax.ts';
import { parseYamlSyntax } from './tree-builder.ts';
import { annotatedValue, type BuildListener, nodeValue } from './values.ts';
import { dialectOf, type YamlVersion } from './version.ts';

export interface YamlParseOptions extends ParseOptions {
  /** How documents without a `%YAML` line are read. Unless it is given they are 1.2, and `0644` gets a warning. */
  readonly yamlVersion?: YamlVersion;
  readonly progress?: Progress;
}

/** How values are made from what each of the two readers gives. */
export interface ValueBuilder<V extends LazyValue> {
  fromTape(yaml: ScannedYaml, node: number): V;
  fromTree(root: YamlNode, listener: BuildListener): V;
}

export const JSON_VALUES: ValueBuilder<Value> = { fromTape: builtValueAt, fromTree: nodeValue };
export const LAZY_VALUES: ValueBuilder<LazyValue> = { fromTape: lazyValueAt, fromTree: annotatedValue };

/** The documents of a YAML stream, as JSON can hold them. A text with no documents reads as a single null. */
export function parseYaml(name: string, text: string | Bytes, options: YamlParseOptions): YamlDocument<Value>[] {
  return new YamlReader(name, options, JSON_VALUES).whole(text);
}

/** Like `parseYaml`, but values keep their tags and spellings, and containers may be built only when they are opened. */
export function parseYamlLazily(name: string, text: string | Bytes, options: YamlParseOptions): YamlDocument[] {
  return new YamlReader(name, options, LAZY_VALUES).whole(text);
}

/** Reads one input, whole or in parts. */
export class YamlReader<V extends LazyValue> {
  private warnedOfLeadingZero = false;
  private batch?: JsonBatch;

  constructor(
    private readonly name: string,
    private readonly options: YamlParseOptions,
    private readonly builder: ValueBuilder<V>,
  ) {}

  whole(text: string | Bytes): YamlDocument<V>[] {
    const documents = this.part(typeof text === 'string' ? Bytes.from(text) : text);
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
    return [this.document(root, new Source(this.name, text.toString()))];
  }

  /** The documents in UTF-8 that starts at `origin` in the input. They keep the bytes. */
  part(bytes: Bytes, origin?: Position): YamlDocument<V>[] {
    return this.scanned(bytes, origin) ?? this.parsed(bytes.toString(), origin);
  }

  /** Reads the documents with our scanner. Returns undefined for a text that it leaves to js-yaml. */
  scanned(bytes: Bytes, origin?: Position): YamlDocument<V>[] | undefined {
    const tape = scanYaml(bytes, this.options.progress);
    if (!tape) return undefined;
    const source = new Source(this.name, bytes, origin);
    const dialect = dialectOf(this.options.yamlVersion);
    const jsonBatch = (): JsonBatch => {
      this.batch ??= newJsonBatch();
      return this.batch;
    };
    const yaml = { ...withView(bytes), tape, dialect, listener: this.listener(source), jsonBatch };
    return scannedDocuments(yaml, source, this.builder.fromTape);
  }

  parsed(text: string, origin?: Position): YamlDocument<V>[] {
    const source = new Source(this.name, text, origin);
    const { yamlVersion, progress } = this.options;
    try {
      return parseYamlSyntax(withoutLateMark(text), source, yamlVersion, progress).map((root) =>
        this.document(root, source),
      );
    } catch (error) {
      throw error instanceof JsonKnifeError ? withNamedCause(error, text, source) : error;
    }
  }

  private document(root: YamlNode, source: Source): YamlDocument<V> {
    const droppedTag = checkDocument(root, source, this.options);
    const layout = new YamlLayout(root);
    const value = this.builder.fromTree(root, this.listener(source));
    return { value, source, droppedTag, syntax: () => root, layout: () => layout };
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

/** The warning for an integer such as `0644` whose decimal value is used. */
function leadingZeroWarning(text: string, place: Place): Diagnostic {
  const [decimal, octal] = (['1.2', '1.1'] as const).map((version) =>
    shorten(numberText(resolvePlain(text, version) as NumberValue), 40),
  );
  const other =
    decimal === octal ? '' : `, but YAML 1.1 readers such as Kubernetes and Ansible take it for octal, ${octal}`;
  const advice = other ? '--yaml-version 1.1 reads it as they do' : 'quotes keep it as text';
  return {
    message: `${shorten(text, 40)} has a leading zero and is read as the decimal number ${decimal}${other}`,
    place,
    hint: `${advice}; --yaml-version 1.2 turns this warning off`,
  };
}

/** The documents of a scanned text. `source` holds its bytes. */
function scannedDocuments<V extends LazyValue>(
  yaml: ScannedYaml,
  source: Source,
  valueAt: (yaml: ScannedYaml, node: number) => V,
): YamlDocument<V>[] {
  const documents: YamlDocument<V>[] = [];
  for (let next = 0; next < yaml.tape.length; next = nextNode(yaml.tape, next)) {
    const node = next;
    let layout: Layout | undefined;
    documents.push({
      value: valueAt(yaml, node),
      source,
      syntax: () => nodeAt(yaml, node),
      layout: () => {
        layout ??= new YamlLayout(nodeAt(yaml, node));
        return layout;
      },
    });
  }
  return documents;
}
