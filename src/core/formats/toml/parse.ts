// This folder reads, writes and edits TOML. Start here: `syntax.ts` parses a text to the tree of `node.ts`, from which come
// the values, their positions, and the edits in `edit/`.

import { JsonKnifeError } from '../../diagnostics/error.ts';
import { Source } from '../../diagnostics/source.ts';
import { isUtf8 } from '../../platform/platform.ts';
import { annotate } from '../../value/annotations.ts';
import type { LazyValue, Value } from '../../value/value.ts';
import type { FormatText } from '../definition.ts';
import type { Document, ParseOptions } from '../document.ts';
import { firstStrayByte } from '../encoding.ts';
import type { TomlNode, TomlSyntax } from './node.ts';
import { parseTomlSyntax } from './syntax.ts';

export interface TomlDocument<V extends LazyValue = LazyValue> extends Document<V> {
  readonly syntax: TomlSyntax;
}

/** Dates and times are strings. */
export function parseToml(text: FormatText, options: ParseOptions): TomlDocument<Value>[] {
  return [documentOf(text, options, ({ scalar }) => scalar) as TomlDocument<Value>];
}

/** Dates and times, and numbers such as `0xFF`, keep their spelling for a TOML writer. */
export function parseTomlLazily(text: FormatText, options: ParseOptions): TomlDocument[] {
  const spelled = ({ scalar, spelling }: TomlNode): LazyValue =>
    spelling === undefined ? scalar : annotate(scalar, { spelling: { style: 'toml', text: spelling } });
  return [documentOf(text, options, spelled)];
}

function documentOf(
  { name, bytes }: FormatText,
  options: ParseOptions,
  scalarOf: (node: TomlNode) => LazyValue,
): TomlDocument {
  if (!isUtf8(bytes)) {
    throw new JsonKnifeError('found bytes that are not UTF-8, which TOML must be', {
      code: 'encoding',
      place: new Source(name, bytes).place(firstStrayByte(bytes)),
      hint: 'name the encoding with --encoding, such as --encoding windows-1252',
    });
  }
  const text = bytes.toString();
  const source = new Source(name, text);
  const syntax = parseTomlSyntax(text, source, options.progress);
  const build = (node: TomlNode): LazyValue => {
    if (!node.members) return node.entries ? node.entries.map(build) : scalarOf(node);
    const object = new Map<string, LazyValue>();
    node.members.forEach((member, key) => {
      object.set(key, build(member));
    });
    return object;
  };
  const [root] = syntax.sections;
  return { value: build(root), source, syntax, layout: () => root };
}
