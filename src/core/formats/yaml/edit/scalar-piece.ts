import { SCALAR_STYLE, type ScalarStyle } from 'js-yaml';
import { hasLineBreak, lineStart, nextLineStart, reindent, reindentLines } from '../../../edit/lines.ts';
import { annotationsOf, contentOf } from '../../../value/annotations.ts';
import type { LazyValue, Scalar } from '../../../value/value.ts';
import { plainText } from '../plain.ts';
import { scalarValue } from '../scalars.ts';
import type { ScalarNode, YamlNode } from '../syntax.ts';
import { headerOf, linesEnd } from './block.ts';
import { inlinePiece, type Job, type Piece, type Place, spaces } from './job.ts';
import { blockString, inlineString, isPlainLike } from './spelling.ts';

const FOLD_WIDTH = 80;

/** A scalar that keeps its value, as it is written. Undefined if that spelling cannot stand at the place. */
export function keptScalar(job: Job, node: ScalarNode, place: Place): Piece | undefined {
  const { text, habits, options } = job;
  const isNested = place.parent !== 'flow' && place.parent !== 'root' && !options.cautious;
  if (!node.body) {
    const written = text.slice(node.contentStart, node.end);
    if (!place.moved) return inlinePiece(written);
    const isPlain = node.style === SCALAR_STYLE.PLAIN;
    if (isPlain && (place.parent === 'flow' || place.parent === 'root') && /^$|[,[\]{}]|^(?:---|\.\.\.)/.test(written))
      return undefined;
    return hasLineBreak(written) && !isNested ? undefined : inlinePiece(shifted(job, node, written, place));
  }
  const header = headerOf(text, node);
  const lines = text.slice(nextLineStart(text, node.contentStart), linesEnd(text, node));
  const piece: Piece = { kind: 'block-scalar', properties: '', text: header, lines };
  if (!place.moved) return piece;
  if (!isNested || /\d/.test(header)) return undefined;
  return { ...piece, lines: reindentLines(lines, spaces(node.body.indent), spaces(place.indent + habits.mappingStep)) };
}

/** The text of a node that may go on over several lines, indented for the place that it is moved to. */
export function shifted({ text }: Job, node: YamlNode, written: string, place: Place): string {
  if (!place.moved || !hasLineBreak(written)) return written;
  return reindent(written, spaces(entryColumn(text, node)), spaces(place.indent));
}

/** The column of the key or dash that a node on the same line belongs to. */
export function entryColumn(text: string, node: YamlNode): number {
  const before = text.slice(lineStart(text, node.start), node.start);
  const key = before.search(/[^ -]/);
  return key < 0 ? Math.max(0, before.lastIndexOf('-')) : key;
}

/** A new scalar, in the style of the one that it replaces, or else of those around it. */
export function newScalar(job: Job, replaced: YamlNode | undefined, scalar: LazyValue, place: Place): Piece {
  const value = contentOf(scalar) as Scalar;
  const { spelling } = annotationsOf(scalar);
  if (spelling?.style === 'yaml-plain' && fitsAsWritten(job, spelling.text, place.parent === 'flow'))
    return inlinePiece(spelling.text);
  if (typeof value !== 'string') return inlinePiece(plainText(value));
  const old = replaced?.kind === 'scalar' && typeof scalarValue(replaced) === 'string' ? replaced : undefined;
  const isQuoted = spelling?.style === 'yaml-quoted';
  if (old?.style === SCALAR_STYLE.PLAIN && !isQuoted && isPlainLike(value, old.text)) return inlinePiece(value);
  const block = place.parent === 'flow' || job.options.cautious ? undefined : newBlockScalar(job, old, value, place);
  const style = old && !old.body ? old.style : (place.strings ?? job.habits.strings);
  const allowed = isQuoted && style === SCALAR_STYLE.PLAIN ? job.habits.quotes : style;
  return block ?? inlinePiece(stringText(job, value, allowed, place.parent === 'flow'));
}

/** Whether YAML text from another file can stand in this one. */
export function fitsAsWritten({ options }: Job, text: string, inFlow: boolean): boolean {
  return !(inFlow && /^$|[,[\]{}]/.test(text)) && [...text].every(options.repertoire);
}

export function stringText({ habits, options }: Job, value: string, style: ScalarStyle, inFlow: boolean): string {
  return inlineString(value, style, { quotes: habits.quotes, inFlow, repertoire: options.repertoire });
}

function newBlockScalar(job: Job, old: ScalarNode | undefined, value: string, place: Place): Piece | undefined {
  const { text, habits, options } = job;
  const oldHeader = old?.body ? headerOf(text, old) : '';
  const isFolded = oldHeader.startsWith('>');
  const hadEscapedBreaks = old?.style === SCALAR_STYLE.DOUBLE_QUOTED && old.text.includes('\n');
  const suits = value.includes('\n')
    ? !hadEscapedBreaks
    : oldHeader.includes('-') || (isFolded && value.length > FOLD_WIDTH);
  if (!suits || (value.endsWith('\n\n') && !oldHeader.includes('+'))) return undefined;

  const staysPut = old?.body && !place.moved && old.body.indent > Math.max(0, place.indent);
  const step = place.parent === 'sequence' ? habits.itemStep : habits.mappingStep;
  const indent = staysPut && old.body ? old.body.indent : Math.max(0, place.indent) + step;
  const foldAt = old && isFolded ? foldWidth(text, old, indent) : undefined;
  // Readers disagree on what an indentation indicator counts from at the root, so it gets none.
  const block = blockString(value, place.parent === 'root' ? 0 : indent - place.indent, options.repertoire, foldAt);
  if (!block) return undefined;
  const lines = block.lines.map((line) => (line && spaces(indent) + line) + habits.lineBreak).join('');
  return { kind: 'block-scalar', properties: '', text: block.header, lines };
}

/** Folding at the old text's longest line leaves the lines before a change as they were. */
function foldWidth(text: string, old: ScalarNode, indent: number): number {
  const lines = text
    .slice(old.contentStart, old.end)
    .split(/[\r\n]+/)
    .slice(1);
  const longest = lines.reduce((width, line) => Math.max(width, line.trim().length), 0);
  return lines.length > 1 && lines.length > old.text.trim().split(/\n+/).length
    ? longest
    : Math.max(longest, FOLD_WIDTH - indent);
}
