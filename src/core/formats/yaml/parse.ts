import { SCALAR_STYLE } from 'js-yaml';
import { step } from '../../diagnostics/pulse.ts';
import { Source } from '../../diagnostics/source.ts';
import type { ObjectValue, Value } from '../../value/value.ts';
import type { Document, Layout, ParseOptions, Range } from '../document.ts';
import { checkDocument } from './check.ts';
import { membersOf } from './members.ts';
import { isCarriedTag, scalarValue } from './scalars.ts';
import { follow, parseYamlSyntax, type YamlNode } from './syntax.ts';

const NOTHING: YamlNode = { kind: 'scalar', start: 0, end: 0, contentStart: 0, style: SCALAR_STYLE.PLAIN, text: '' };

export interface YamlDocument extends Document {
  readonly root: YamlNode;
}

/** The documents of a YAML stream. One with no documents reads as a single null. */
export function parseYaml(name: string, text: string, options: ParseOptions): YamlDocument[] {
  const source = new Source(name, text);
  const roots = parseYamlSyntax(withoutLateMark(text), source);
  return (roots.length > 0 ? roots : [NOTHING]).map((root) => {
    const droppedTag = checkDocument(root, source, options);
    const layout = new YamlLayout(root);
    return { value: nodeValue(root), source, root, droppedTag, layout: () => layout };
  });
}

/** A byte-order mark may follow the opening comments. It becomes a blank before the line end, so offsets hold. */
function withoutLateMark(text: string): string {
  const at = text.indexOf('\n\ufeff');
  if (at < 0 || /^[ \t]*[^#\s]/m.test(text.slice(0, at))) return text;
  return `${text.slice(0, at)} \n${text.slice(at + 2)}`;
}

/** Each alias gets its own copy, so changing one place never changes another. */
export function nodeValue(written: YamlNode): Value {
  step();
  const node = follow(written);
  if (node.kind === 'scalar') return scalarValue(node) ?? null;
  if (node.kind === 'sequence') return node.items.map(nodeValue);
  const object: ObjectValue = new Map();
  for (const [key, pair] of membersOf(node)) object.set(key, nodeValue(pair.value));
  return object;
}

function firstDroppedTag(written: YamlNode): YamlNode['tag'] {
  const node = follow(written);
  if (node.tag && !isCarriedTag(node.tag.name)) return node.tag;
  if (node.kind === 'scalar') return undefined;
  for (const child of node.kind === 'sequence' ? node.items : node.pairs.flatMap(({ key, value }) => [key, value])) {
    const tag = firstDroppedTag(child);
    if (tag) return tag;
  }
  return undefined;
}

class YamlLayout implements Layout {
  readonly start: number;
  readonly end: number;
  private members?: Map<string, Layout>;

  constructor(
    private readonly node: YamlNode,
    readonly key?: Range,
  ) {
    this.start = node.start;
    this.end = node.end;
  }

  droppedTag(): YamlNode['tag'] {
    return firstDroppedTag(this.node);
  }

  children(): ReadonlyMap<string, Layout> | undefined {
    const node = follow(this.node);
    if (node.kind === 'scalar') return undefined;
    this.members ??= new Map(
      node.kind === 'sequence'
        ? node.items.map((item, index) => [String(index), new YamlLayout(item)])
        : Array.from(membersOf(node), ([name, { key, value }]) => [name, new YamlLayout(value, key)]),
    );
    return this.members;
  }
}
