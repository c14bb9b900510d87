import { SCALAR_STYLE } from 'js-yaml';
import { type ErrorCode, JsonKnifeError } from '../../diagnostics/error.ts';
import type { Source } from '../../diagnostics/source.ts';
import { quote } from '../../diagnostics/words.ts';
import { isTypeTag } from '../../value/annotations.ts';
import { MAX_DEPTH, TOO_DEEP } from '../../value/value.ts';
import { type Document, type ParseOptions, reportRepeatedKey } from '../document.ts';
import { wideSpaceWarning } from './causes.ts';
import { isMergeKey, keyText, mergeSources } from './members.ts';
import { scalarValue } from './scalars.ts';
import { type AliasNode, follow, type MappingNode, type ScalarNode, type YamlNode } from './syntax.ts';

const MAX_EXPANSION = 100;
const FREE_NODES = 1_000_000;
/** Long text counts as several nodes, or aliases could multiply it without limit. */
const CHARACTERS_PER_NODE = 64;

/** What a node comes to with its aliases expanded. */
interface Extent {
  readonly nodes: number;
  readonly height: number;
}

/**
 * Refuses a document that has no JSON form or passes a limit, before any alias is expanded, and reports its
 * repeated keys. Returns the first tag that JSON has no place for.
 */
export function checkDocument(root: YamlNode, source: Source, options: ParseOptions): Document['droppedTag'] {
  const checker = new Checker(source, options);
  checker.checkExpansion(checker.visit(root, 0));
  return checker.droppedTag;
}

class Checker {
  droppedTag: Document['droppedTag'];
  private written = 0;
  private warnedOfSpace = false;
  private largestAlias?: { readonly node: AliasNode; readonly nodes: number };
  private readonly anchored = new Map<YamlNode, Extent>();

  constructor(
    private readonly source: Source,
    private readonly options: ParseOptions,
  ) {}

  visit(node: YamlNode, depth: number): Extent {
    const { tag } = node;
    if (tag && !isTypeTag(tag.name)) this.droppedTag ??= { name: tag.text, place: this.source.place(tag.start) };
    const extent = this.measure(node, depth);
    if (depth + extent.height > MAX_DEPTH) throw this.failure('limit', node, TOO_DEEP);
    if (node.anchor !== undefined) this.anchored.set(node, extent);
    return extent;
  }

  checkExpansion({ nodes }: Extent): void {
    if (!this.largestAlias || nodes <= FREE_NODES || nodes <= this.written * MAX_EXPANSION) return;
    const message = 'aliases expand the document past the limit of 100 times its size and a million nodes';
    throw this.failure('limit', this.largestAlias.node, message);
  }

  private measure(node: YamlNode, depth: number): Extent {
    let nodes = 1 + (node.kind === 'scalar' ? Math.floor(node.text.length / CHARACTERS_PER_NODE) : 0);
    this.written += nodes;
    if (node.kind === 'alias') {
      const extent = this.anchored.get(node.target) ?? { nodes, height: 0 };
      if (extent.nodes > (this.largestAlias?.nodes ?? 0)) this.largestAlias = { node, nodes: extent.nodes };
      return extent;
    }
    if (node.kind === 'scalar') {
      if (node.style === SCALAR_STYLE.PLAIN) this.checkSpace(node);
      if (node.tag && scalarValue(node) === undefined) {
        throw this.failure('syntax', node, `${quote(node.text)} does not fit its tag ${node.tag.text}`);
      }
      return { nodes, height: 0 };
    }
    if (node.kind === 'mapping') this.checkKeys(node);
    let height = 0;
    const add = (child: YamlNode): void => {
      const extent = this.visit(child, depth + 1);
      nodes += extent.nodes;
      height = Math.max(height, extent.height);
    };
    if (node.kind === 'sequence') node.items.forEach(add);
    else {
      for (const { key, value } of node.pairs) {
        add(key);
        add(value);
      }
    }
    return { nodes, height: height + 1 };
  }

  private checkSpace({ text, start }: ScalarNode): void {
    const warning = this.warnedOfSpace ? undefined : wideSpaceWarning(text, () => this.source.place(start));
    if (!warning) return;
    this.warnedOfSpace = true;
    this.options.warn(warning);
  }

  private checkKeys({ pairs }: MappingNode): void {
    const seen = new Set<string>();
    for (const { key, value } of pairs) {
      if (isMergeKey(key)) {
        const wrong = mergeSources(value).find((source) => follow(source).kind !== 'mapping');
        if (wrong) throw this.failure('syntax', wrong, 'the merge key << takes a mapping or a list of mappings');
        continue;
      }
      const text = keyText(key);
      if (text === undefined) {
        const hint = key.kind === 'mapping' && key.flow ? 'if this is a {{ template }}, put it in quotes' : undefined;
        throw this.failure(
          'unsupported',
          key,
          `this key is a ${follow(key).kind}, and JSON has only text for keys`,
          hint,
        );
      }
      if (seen.has(text)) reportRepeatedKey(text, this.source.place(key.start), this.options);
      seen.add(text);
    }
  }

  private failure(code: ErrorCode, node: YamlNode, message: string, hint?: string): JsonKnifeError {
    return new JsonKnifeError(message, { code, place: this.source.place(node.start), hint });
  }
}
