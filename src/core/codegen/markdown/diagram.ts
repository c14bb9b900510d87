import { shorten } from '../../diagnostics/words.ts';
import type { Type } from '../model/types.ts';
import type { MarkdownModule } from './rules.ts';
import { codeBlock } from './text.ts';
import type { Use } from './uses.ts';

/** By default Mermaid refuses more than 500 edges or 50,000 characters. */
const MAX_EDGES = 300;
const MAX_LABEL = 40;

/** A flowchart with an arrow from each type to those that it mentions. */
export function diagram(module: MarkdownModule, uses: readonly Use[]): string[] {
  const ids = new Map<string, string>();
  const boxes: string[] = [];
  const idOf = (name: string, key = name): string => {
    if (!ids.has(key)) boxes.push(`t${ids.size}[${quoted(name)}]`);
    ids.set(key, ids.get(key) ?? `t${ids.size}`);
    return ids.get(key) as string;
  };
  const labelsByEdge = new Map<string, { user: string; type: Type; labels: Set<string> }>();
  const keyOf = (type: Type): string => `${module.importOf(type)?.unit.path ?? ''}${module.nameOf(type)}`;
  for (const { user, type, label } of uses) {
    const key = `${user.name} ${keyOf(type)}`;
    const edge = labelsByEdge.get(key) ?? { user: user.name, type, labels: new Set() };
    labelsByEdge.set(key, edge);
    if (label !== '') edge.labels.add(label);
  }
  if (module.declarations.length > 0) idOf(module.declarations[0].name);
  const arrows = [...labelsByEdge.values()].slice(0, MAX_EDGES).map(({ user, type, labels }) => {
    const label = labels.size > 0 ? `|${quoted([...labels].join(', '))}|` : '';
    return `${idOf(user)} -->${label} ${idOf(module.nameOf(type) as string, keyOf(type))}`;
  });
  const isCut = labelsByEdge.size > MAX_EDGES;
  for (const { name } of isCut ? [] : module.declarations.slice(0, MAX_EDGES)) idOf(name);
  const chart = ['flowchart LR', ...[...boxes, ...arrows].map((line) => `  ${line}`)].join('\n');
  return [
    codeBlock(chart, 'mermaid'),
    isCut ? `The diagram shows the first ${MAX_EDGES} of ${labelsByEdge.size} arrows.` : '',
  ];
}

function quoted(text: string): string {
  return `"${shorten(text, MAX_LABEL).replace(/[^\p{L}\p{N} ,._-]/gu, (character) => `#${character.codePointAt(0)};`)}"`;
}
