// Lays out YAML text anew. Scalars keep their spelling, and anchors, tags and comments stay.

import type { CharacterSet } from '../../../edit/escapes.ts';
import {
  hasLineBreak,
  isBlank,
  lineStart,
  nextLineStart,
  reindent,
  reindentLines,
  terminated,
} from '../../../edit/lines.ts';
import { scalarValue } from '../scalars.ts';
import type { YamlNode } from '../syntax.ts';
import {
  type BlockEntry,
  type Collection,
  entriesOf,
  headerOf,
  isBlock,
  isCollection,
  keepsBlankLines,
  linesEnd,
} from './block.ts';
import { emptyFrame, fill, frameOf, shiftFrame } from './frame.ts';
import { inlinePiece, Job, openingOf, type Piece, type Place, propertiesOf, spaces } from './job.ts';
import { keptScalar, newScalar } from './scalar-piece.ts';
import { isAbsent, readSections, type Section } from './stream.ts';

const FLOW: Place = { parent: 'flow', indent: 0, moved: true };

/** The offset of the first comment. */
export function firstComment(text: string, roots: readonly YamlNode[]): number | undefined {
  let passed = 0;
  const before = (start: number, end: number): number | undefined => {
    const found = text.slice(passed, start).search(/(?<![^ \t\r\n])#/);
    const offset = found < 0 ? undefined : passed + found;
    passed = end;
    return offset;
  };
  const visit = (node: YamlNode | undefined): number | undefined => {
    if (!node) return undefined;
    if (!isCollection(node)) {
      const start = node.kind === 'scalar' && node.body ? nextLineStart(text, node.contentStart) : node.contentStart;
      return before(start, Math.max(start, node.end));
    }
    return firstOf(entriesOf(node).flatMap(({ key, value }) => [key, value]));
  };
  const firstOf = (nodes: readonly (YamlNode | undefined)[]): number | undefined => {
    for (const node of nodes) {
      const found = visit(node);
      if (found !== undefined) return found;
    }
    return undefined;
  };
  return firstOf(roots) ?? before(text.length, text.length);
}

/** Each document on one line in flow style, with no final line break. Comments are left out. */
export function minifyYaml(original: string, roots: readonly YamlNode[], repertoire: CharacterSet): string {
  const job = new Job(terminated(original), roots, { repertoire });
  const { lineBreak } = job.habits;
  const documents = readSections(job.text, roots).map(({ root, start, marker, hasDirectives }, index) => {
    const directives = hasDirectives
      ? `${index > 0 ? `...${lineBreak}` : ''}${job.text.slice(start, marker).trimStart()}`
      : '';
    return directives + (index > 0 || hasDirectives ? '--- ' : '') + (isAbsent(root) ? '' : flowText(job, root));
  });
  return documents.join(lineBreak);
}

function flowText(job: Job, node: YamlNode): string {
  if (node.kind === 'alias') return job.text.slice(node.start, node.end);
  let content: string;
  if (node.kind === 'scalar')
    content = (keptScalar(job, node, FLOW) ?? newScalar(job, node, scalarValue(node) ?? null, FLOW)).text;
  else {
    const entries = entriesOf(node).map(
      ({ key, value }) => (key ? `${keyText(job, key)}: ` : '') + flowText(job, value),
    );
    content = node.kind === 'mapping' ? `{${entries.join(',')}}` : `[${entries.join(',')}]`;
  }
  return openingOf(inlinePiece(content, propertiesOf(node)));
}

function keyText(job: Job, key: YamlNode): string {
  if (key.kind === 'scalar' && key.text === '') return openingOf(inlinePiece("''", propertiesOf(key)));
  return flowText(job, key) + (key.kind === 'alias' ? ' ' : '');
}

/** Indents block collections by `step`. Flow collections stay so, unless a whole document is one line of them. */
export function indentYaml(
  original: string,
  roots: readonly YamlNode[],
  step: number,
  repertoire: CharacterSet,
): string {
  const job = new Job(terminated(original), roots, { repertoire });
  const indenter = new Indenter(job, step);
  const text = readSections(job.text, roots).map((section) => indenter.section(section));
  return text.join('').replace(/\r\n|\r|\n/g, job.habits.lineBreak);
}

/** Lines of comments, without space at their ends and with one blank line of each run. */
function tidy(lines: string): string {
  return lines
    .replace(/(?<![ \t])[ \t]+(?=[\r\n])/g, '')
    .replace(/\r\n?/g, '\n')
    .replace(/(^|\n)\n+/g, '$1\n');
}

class Indenter {
  constructor(
    private readonly job: Job,
    private readonly step: number,
  ) {}

  section({ root, start, end }: Section): string {
    const { text } = this.job;
    const block = isBlock(root) ? this.job.block(root) : undefined;
    const epilogue = tidy(text.slice(block?.end ?? linesEnd(text, root), end));
    const after = end === text.length ? epilogue.replace(/(^|\n)\n$/, '$1') : epilogue;
    if (block && isBlock(root)) return tidy(text.slice(start, block.start)) + this.block(root, 0, true) + after;
    if (!isCollection(root) || entriesOf(root).length === 0 || hasLineBreak(text.slice(root.start, root.end))) {
      return text.slice(start, end);
    }
    const line = lineStart(text, root.start);
    const around = text.slice(line, root.contentStart).trim() + text.slice(root.end, linesEnd(text, root));
    const opening = isBlank(around) ? '' : tidy(around.trimStart());
    return tidy(text.slice(start, line)).replace(/^[ \t]+/gm, '') + opening + this.unfolded(root, 0) + after;
  }

  private childIndent(parent: Collection, indent: number): number {
    return indent + (parent.kind === 'sequence' ? 2 : this.step);
  }

  private block(node: Collection, indent: number, isRoot = false): string {
    const { text } = this.job;
    const { entries, indent: old } = this.job.block(node);
    const lines = entries.map((entry, index) => {
      const { loose, attached } = entry.gap;
      const comments = tidy(
        [...loose, ...attached].map((line) => spaces(indent) + line.replace(/^[ \t]+/, '')).join(''),
      );
      const key = text.slice(entry.start, entry.indicatorEnd);
      const isSimple =
        entry.key?.kind === 'scalar' && entry.key.start === entry.start && entry.key.contentStart < entry.key.end;
      const keyed = isSimple ? key.replace(/[ \t]+:$/, ':') : reindent(key, spaces(old), spaces(indent));
      const above = index === 0 && !isRoot ? comments.replace(/^\n/, '') : comments;
      return above + spaces(indent) + keyed + this.slot(node, entry, old, indent);
    });
    return lines.join('');
  }

  private slot(parent: Collection, entry: BlockEntry, old: number, indent: number): string {
    const { job } = this;
    const { value, indicatorEnd, end } = entry;
    if (!isBlock(value) && hasLineBreak(job.text.slice(indicatorEnd, value.contentStart))) {
      return reindent(job.text.slice(indicatorEnd, end), spaces(old), spaces(indent));
    }
    const frame = shiftFrame(frameOf(job, entry), old, indent);
    const below = keepsBlankLines(job.text, value) || frame.below === '' ? frame.below : tidy(frame.below);
    const piece = {
      ...this.piece(value, old, indent, this.childIndent(parent, indent)),
      properties: propertiesOf(value),
    };
    return fill({ ...frame, remark: frame.remark.trimEnd(), below }, piece, { parent: parent.kind, indent });
  }

  private piece(node: YamlNode, old: number, indent: number, inner: number): Piece {
    const { text } = this.job;
    if (isBlock(node)) return { kind: 'block', properties: '', text: '', lines: this.block(node, inner) };
    if (node.kind !== 'scalar' || !node.body) {
      return inlinePiece(reindent(text.slice(node.contentStart, node.end), spaces(old), spaces(indent)));
    }
    const header = headerOf(text, node);
    const lines = text.slice(nextLineStart(text, node.contentStart), linesEnd(text, node));
    if (!/[^\n]/.test(node.text))
      return { kind: 'block-scalar', properties: '', text: header, lines: lines.replaceAll(' ', '') };
    // An indentation indicator counts from the key, so the lines under one keep their distance from it.
    const to = /\d/.test(header) ? node.body.indent - old + indent : inner;
    return {
      kind: 'block-scalar',
      properties: '',
      text: header,
      lines: reindentLines(lines, spaces(node.body.indent), spaces(to)),
    };
  }

  /** A flow collection of one line, in block style. */
  private unfolded(node: Collection, indent: number): string {
    const { job } = this;
    const lines = entriesOf(node).map(({ key, value }) => {
      const piece: Piece =
        isCollection(value) && entriesOf(value).length > 0
          ? {
              kind: 'block',
              properties: propertiesOf(value),
              text: '',
              lines: this.unfolded(value, this.childIndent(node, indent)),
            }
          : inlinePiece(job.text.slice(value.start, value.end));
      return (
        spaces(indent) +
        (key ? `${keyText(job, key)}:` : '-') +
        fill(emptyFrame(job), piece, { parent: node.kind, indent })
      );
    });
    return lines.join('');
  }
}
