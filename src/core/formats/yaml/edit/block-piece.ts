// Writes block mappings and sequences.

import { arrangeGaps, NO_GAP } from '../../../edit/gaps.ts';
import { isBlank, nextLineStart, reindentLines } from '../../../edit/lines.ts';
import { NEW, planMembers, type ValueChange } from '../../../edit/plan.ts';
import { typeName } from '../../../value/value.ts';
import type { YamlNode } from '../syntax.ts';
import { MAX_IMPLICIT_KEY } from '../write.ts';
import { type BlockEntry, type Collection, headerOf, isBlock, keepsBlankLines, linesEnd, type Slot } from './block.ts';
import { commentLines, fill, frameOf } from './frame.ts';
import { inlinePiece, type Job, type Piece, type Place, propertiesOf, spaces } from './job.ts';
import { keptKey, newKey } from './keys.ts';
import { keyStyle, styleFor } from './models.ts';
import { originOf, sameKey } from './origins.ts';
import { pieceOf } from './piece.ts';
import { planEntries, type YamlStep } from './steps.ts';

const blockPiece = (lines: string): Piece => ({ kind: 'block', properties: '', text: '', lines });
const kindOf = ({ after }: ValueChange): Collection['kind'] => (typeName(after) === 'array' ? 'sequence' : 'mapping');
const emptyPiece = (kind: Collection['kind']): Piece => inlinePiece(kind === 'sequence' ? '[]' : '{}');

/** The column for the entries of a collection that is new at a place. */
function indentAt({ habits }: Job, kind: Collection['kind'], { parent, indent }: Place): number {
  if (parent === 'root') return 0;
  if (parent === 'sequence') return indent + habits.itemStep;
  return indent + (kind === 'sequence' ? habits.sequenceStep : habits.mappingStep);
}

export function newBlock(job: Job, change: ValueChange, place: Place): Piece {
  const kind = kindOf(change);
  const indent = indentAt(job, kind, place);
  const entries = planMembers(change).map((step) => newEntry(job, step, undefined, 0, indent, place));
  return entries.length === 0 ? emptyPiece(kind) : blockPiece(entries.join(''));
}

/** A mapping that takes what it can from an alias, and has entries for the rest. */
export function mergingBlock(job: Job, alias: string, overrides: readonly YamlStep[], place: Place): Piece {
  const indent = indentAt(job, 'mapping', place);
  const entries = overrides.map((step) => newEntry(job, step, undefined, 0, indent, place));
  return blockPiece(`${spaces(indent)}<<: ${alias}${job.habits.lineBreak}${entries.join('')}`);
}

export function editedBlock(job: Job, node: Collection, change: ValueChange, place: Place): Piece {
  const { entries, indent } = job.block(node);
  const steps = planEntries(job, node, change);
  const gaps = [...entries.map(({ gap }) => gap), NO_GAP];
  const { lines } = arrangeGaps(
    gaps,
    steps.map(({ source }) => source),
    job.habits.lineBreak,
  );
  let written = '';
  let near = 0;
  let absorbing = false;
  for (const [index, step] of steps.entries()) {
    const entry = step.source === NEW ? undefined : entries[step.source];
    const above = lines[index].join('');
    written += absorbing ? above.replace(/^[ \t\r\n]*[\r\n]/, '') : above;
    written += entry ? keptEntry(job, entry, step, node, place) : newEntry(job, step, node, near, indent, place);
    if (entry) near = step.source;
    absorbing = entry !== undefined && keepsBlankLines(job.text, entry.value);
  }
  written += lines[steps.length].join('');
  if (place.moved) written = reindentLines(written, spaces(indent), spaces(indentAt(job, node.kind, place)));
  return steps.length > 0 ? blockPiece(written) : { ...emptyPiece(node.kind), lines: isBlank(written) ? '' : written };
}

function keptEntry(job: Job, entry: BlockEntry, step: YamlStep, node: Collection, outer: Place): string {
  const { text } = job;
  const { key, value, start, indicatorEnd, end } = entry;
  const { indent } = job.block(node);
  const place: Place = { parent: node.kind, indent, copy: outer.copy };
  const keyed = key
    ? text.slice(start, key.start) + keptKey(job, key, place) + text.slice(key.end, indicatorEnd)
    : text.slice(start, indicatorEnd);
  const old = text.slice(indicatorEnd, end);
  let slot = old;
  if (step.from) {
    const piece = pieceOf(job, originOf(job, step, node, indent).value, step, { ...place, moved: true, copy: true });
    slot = fill(frameOf(job, entry), piece, place);
  } else if (!job.canSkip(value, step)) {
    slot = slotText(job, entry, step, { ...place, ...styleFor(step, node, step.source, outer) });
  }
  // `? key` may stand without a colon for as long as it has no value.
  const colon = key?.end === indicatorEnd && slot !== old ? `${job.habits.lineBreak}${spaces(indent)}:` : '';
  return spaces(indent) + keyed + colon + slot;
}

/** The new text of a slot, from its indicator to its end. */
export function slotText(job: Job, slot: Slot, change: ValueChange, place: Place): string {
  const piece = pieceOf(job, slot.value, change, place);
  return inSameLayout(job, slot, piece) ?? fill(frameOf(job, slot), piece, place);
}

/** A piece of the same form as the old value takes its place, with not a byte around it changed. */
export function inSameLayout(job: Job, { value, indicatorEnd, end }: Slot, piece: Piece): string | undefined {
  const { text } = job;
  if (piece.properties !== propertiesOf(value) || piece.kind !== formOf(value)) return undefined;
  if (isBlock(value)) {
    const block = job.block(value);
    const lines = block.compact ? piece.lines.replace(/^[ \t\r\n]+/, '') : piece.lines;
    return text.slice(indicatorEnd, block.start) + lines + text.slice(block.end, end);
  }
  const opening = text.slice(indicatorEnd, value.contentStart);
  if (value.kind === 'scalar' && value.body) {
    const bodyStart = nextLineStart(text, value.contentStart);
    const remark = text.slice(value.contentStart + headerOf(text, value).length, bodyStart);
    return opening + piece.text + remark + piece.lines + text.slice(linesEnd(text, value), end);
  }
  if (piece.lines !== '') return undefined;
  if (value.contentStart < value.end || piece.text === '') return opening + piece.text + text.slice(value.end, end);
  return `${opening} ${piece.text}${text.slice(value.end, end).replace(/^[ \t]+(?=[\r\n])/, '')}`;
}

function formOf(node: YamlNode): Piece['kind'] {
  if (isBlock(node)) return 'block';
  return node.kind === 'scalar' && node.body ? 'block-scalar' : 'inline';
}

/** `node` is the collection that the entry joins, after its entry `near`, unless that is new too. */
function newEntry(
  job: Job,
  step: YamlStep,
  node: Collection | undefined,
  near: number,
  indent: number,
  outer: Place,
): string {
  const { lineBreak } = job.habits;
  const origin = originOf(job, step, node, indent);
  const parent = step.key === undefined ? 'sequence' : 'mapping';
  const place: Place = { parent, indent, ...styleFor(step, node, near, outer), moved: true, copy: origin.copy };
  let indicator = '-';
  if (step.key !== undefined) {
    const written = sameKey(origin, step.key);
    const key = written ? keptKey(job, written, place) : newKey(job, step, place, keyStyle(node, near, outer));
    indicator = key.length < MAX_IMPLICIT_KEY ? `${key}:` : `? ${key}${lineBreak}${spaces(indent)}:`;
  }
  const piece = pieceOf(job, origin.value, step, place);
  const space = parent === 'sequence' && piece.text !== '' ? spaces(job.habits.itemStep - 1) : ' ';
  return (
    commentLines(origin.above, indent, lineBreak) +
    spaces(indent) +
    indicator +
    fill({ ...origin.frame, space }, piece, place)
  );
}
