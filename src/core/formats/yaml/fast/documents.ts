import type { Source } from '../../../diagnostics/source.ts';
import type { LazyValue } from '../../../value/value.ts';
import type { Layout } from '../../document.ts';
import { YamlLayout } from '../layout.ts';
import type { YamlDocument } from '../syntax.ts';
import { nodeAt } from './nodes.ts';
import type { ScannedYaml } from './scanned.ts';
import { nextNode } from './tape.ts';

/** The documents of a scanned text. `source` holds its bytes. */
export function scannedDocuments<V extends LazyValue>(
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
