import type { LazyValue } from '../../../value/value.ts';
import type { AliasNode, ContentNode, YamlNode } from '../syntax.ts';
import { entriesOf, isCollection } from './block.ts';

interface Binding {
  readonly node: ContentNode;
  readonly value: LazyValue;
  /** Whether it was written in place of an alias, which had come to stand before it. */
  readonly early: boolean;
}

/** What each anchor stands for at the point that writing a document has reached. */
export class Anchors {
  private readonly bindings = new Map<string, Binding>();
  private readonly linked = new Set<YamlNode>();

  constructor(text: string, roots: readonly YamlNode[]) {
    if (text.includes('&')) for (const root of roots) this.findLinks(root);
  }

  /** Whether a node holds an anchor or an alias, so that a change elsewhere may concern it. */
  isLinked(node: YamlNode): boolean {
    return this.linked.has(node);
  }

  startDocument(): void {
    this.bindings.clear();
  }

  bind(node: ContentNode, value: LazyValue, early: boolean): void {
    if (node.anchor !== undefined) this.bindings.set(node.anchor, { node, value, early });
  }

  /** Undefined unless the node's anchor is written by now, and still means this node. */
  bindingOf(node: ContentNode): Binding | undefined {
    const binding = node.anchor === undefined ? undefined : this.bindings.get(node.anchor);
    return binding?.node === node ? binding : undefined;
  }

  meaningOf(alias: AliasNode): LazyValue | undefined {
    return this.bindingOf(alias.target)?.value;
  }

  private findLinks(node: YamlNode): boolean {
    let linked = node.kind === 'alias' || node.anchor !== undefined;
    for (const { key, value } of isCollection(node) ? entriesOf(node) : []) {
      if (key && this.findLinks(key)) linked = true;
      if (this.findLinks(value)) linked = true;
    }
    if (linked) this.linked.add(node);
    return linked;
  }
}
