import { isTypeTag } from '../../value/annotations.ts';
import type { Layout, Range } from '../document.ts';
import { membersOf } from './members.ts';
import { follow, type YamlNode } from './syntax.ts';

function firstDroppedTag(written: YamlNode): YamlNode['tag'] {
  const node = follow(written);
  if (node.tag && !isTypeTag(node.tag.name)) return node.tag;
  if (node.kind === 'scalar') return undefined;
  for (const child of node.kind === 'sequence' ? node.items : node.pairs.flatMap(({ key, value }) => [key, value])) {
    const tag = firstDroppedTag(child);
    if (tag) return tag;
  }
  return undefined;
}

export class YamlLayout implements Layout {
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
