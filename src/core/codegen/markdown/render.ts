import type { Warn } from '../../diagnostics/error.ts';
import { shorten } from '../../diagnostics/words.ts';
import type { Value } from '../../value/value.ts';
import { GENERATED_NOTICE, jsonText } from '../describe.ts';
import type { Type } from '../model/types.ts';
import { stemOf } from '../naming/candidates.ts';
import type { Declaration } from '../naming/module.ts';
import { capitalize } from '../naming/words.ts';
import { operationSections } from './operations.ts';
import { anchorOf } from './phrases.ts';
import type { MarkdownModule } from './rules.ts';
import { list, Sections } from './section.ts';
import { codeBlock, type Prose, plain } from './text.ts';
import type { Use } from './uses.ts';
import { findUses } from './uses.ts';

/** By default Mermaid refuses more than 500 edges or 50,000 characters. */
const MAX_EDGES = 300;
const MAX_LABEL = 40;

export interface PageOptions {
  readonly warn: Warn;
  /** The title of the schema or of the API, as it is written. */
  readonly title: Value | undefined;
  readonly prose: Prose;
  readonly diagram?: boolean;
  /** A valid value for the section, or undefined to show none. */
  readonly exampleOf?: (declaration: Declaration) => Value | undefined;
}

export function renderMarkdown(module: MarkdownModule, options: PageOptions): string {
  const sections = new Sections(module, options.prose);
  const uses = findUses(module);
  const users = new Map<Type, Set<string>>();
  for (const { user, type } of uses) users.set(type, (users.get(type) ?? new Set<string>()).add(user.name));
  const section = (declaration: Declaration): string[] => {
    const { name, type, isAlias } = declaration;
    const example = jsonText(options.exampleOf?.(declaration), '  ');
    const links = Array.from((isAlias ? undefined : users.get(type)) ?? [], (user) => sections.text.link(user));
    return [
      `## <a id="${anchorOf(name)}"></a>${plain(name)}`,
      ...sections.blocksOf(declaration),
      ...(example === undefined ? [] : ['Example:', codeBlock(example, 'json')]),
      links.length > 0 ? `Used by ${links.join(', ')}.` : '',
    ];
  };
  const operations = operationSections(module, options.prose, options.warn);
  const blocks = [
    `<!-- ${GENERATED_NOTICE} -->`,
    `# ${plain(titleOf(module, options.title))} reference`,
    list([...operations.index, ...module.declarations.map(({ name }) => sections.text.link(name))]),
    ...(options.diagram ? diagram(module, uses) : []),
    ...operations.blocks,
    ...module.declarations.flatMap(section),
  ];
  return `${blocks.filter((block) => block !== '').join('\n\n')}\n`;
}

function titleOf({ unit: { model, rootName } }: MarkdownModule, title: Value | undefined): string {
  const [file] = model.files;
  return typeof title === 'string' && title.trim() !== '' ? title.trim() : (rootName ?? capitalize(stemOf(file)));
}

/** A flowchart with an arrow from each type to those that it mentions. */
function diagram(module: MarkdownModule, uses: readonly Use[]): string[] {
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
