import type { Source } from '../../../diagnostics/source.ts';
import type { LazyValue } from '../../../value/value.ts';
import type { Layout } from '../../document.ts';
import { YamlLayout } from '../layout.ts';
import type { YamlDocument, YamlNode } from '../syntax.ts';
import { nodeAt, type OffsetMap, utf16Offsets } from './nodes.ts';
import type { ScannedYaml } from './scanned.ts';
import { nextNode } from './tape.ts';

/** The documents of a scanned text. `source` holds its bytes. */
export function scannedDocuments<V extends LazyValue>(
  yaml: ScannedYaml,
  source: Source,
  valueAt: (yaml: ScannedYaml, node: number) => V,
): YamlDocument<V>[] {
  let offsets: OffsetMap | undefined;
  const rootAt = (node: number): YamlNode => {
    offsets ??= utf16Offsets(yaml.bytes);
    return nodeAt(yaml, node, offsets);
  };
  const documents: YamlDocument<V>[] = [];
  for (let next = 0; next < yaml.tape.length; next = nextNode(yaml.tape, next)) {
    const node = next;
    let layout: Layout | undefined;
    documents.push({
      value: valueAt(yaml, node),
      source,
      syntax: () => rootAt(node),
      layout: () => {
        layout ??= new YamlLayout(nodeAt(yaml, node, (offset) => offset));
        return layout;
      },
    });
  }
  return documents;
}
