// Writes flow mappings and sequences.

import {
  hasComments,
  type Item,
  type ListStyle,
  listStyleOf,
  ownIndent,
  rewriteList,
  writeList,
} from '../../../edit/brackets.ts';
import { hasLineBreak } from '../../../edit/lines.ts';
import { keepsOrder, NEW, planMembers, type ValueChange } from '../../../edit/plan.ts';
import { typeName } from '../../../value/value.ts';
import { type Collection, colonEnd, entriesOf } from './block.ts';
import { commentsIn } from './frame.ts';
import { inlinePiece, type Job, openingOf, type Piece, type Place, propertiesOf, spaces } from './job.ts';
import { keptKey, newKey } from './keys.ts';
import { isLike, keyStyle, styleFor } from './models.ts';
import { commentsAt, hasBrackets, listOf, type Origin, originOf, sameKey } from './origins.ts';
import { pieceOf } from './piece.ts';
import { entryColumn, shifted } from './scalar-piece.ts';
import { planEntries, type YamlStep } from './steps.ts';

function usualShape({ habits }: Job, { after }: ValueChange, { parent, indent }: Place): ListStyle {
  const inner = spaces(Math.max(0, indent) + habits.mappingStep);
  return {
    lineBreak: habits.lineBreak,
    multiline: false,
    indent: inner,
    // In block context, a closing bracket too has to stand further in than its key.
    outerIndent: parent === 'flow' || parent === 'root' ? spaces(indent) : inner,
    afterComma: ' ',
    padding: typeName(after) === 'array' ? habits.bracketPadding : habits.bracePadding,
    trailingComma: false,
  };
}

function bracketed({ after }: ValueChange, inside: string): string {
  return typeName(after) === 'array' ? `[${inside}]` : `{${inside}}`;
}

/** A flow collection that is new, or is made from the block collection `old`. */
export function newFlow(job: Job, old: Collection | undefined, change: ValueChange, place: Place): Piece {
  const { model } = place;
  const usual = usualShape(job, change, place);
  const like = isLike(model, change.after) && model.flow ? listStyleOf(listOf(job, model), usual) : usual;
  const multiline = like.multiline && place.parent === 'flow';
  const shape = { ...like, multiline, indent: usual.indent, trailingComma: multiline && like.trailingComma };
  const steps = old ? planEntries(job, old, change) : planMembers(change);
  const entries = old ? entriesOf(old) : [];
  const items = steps.map((step) => {
    const origin =
      old && step.source !== NEW && !step.from
        ? {
            ...entries[step.source],
            copy: place.copy ?? false,
            ...commentsAt(job, old, step.source, 0),
            above: linesAbove(job, old, step.source),
          }
        : originOf(job, step, old, 0);
    return newItem(job, step, origin, undefined, 0, { ...place, indent: shape.indent.length });
  });
  return inlinePiece(bracketed(change, writeList(items, hasComments(items) ? { ...shape, multiline: true } : shape)));
}

function linesAbove(job: Job, block: Collection, index: number): string[] {
  const { loose, attached } = job.block(block).entries[index].gap;
  return commentsIn([...loose, ...attached].join(''));
}

export function editedFlow(job: Job, node: Collection, change: ValueChange, place: Place): Piece {
  const list = listOf(job, node);
  const shifts = place.moved && hasLineBreak(job.text.slice(node.contentStart, node.end));
  const written = { ...place, indent: shifts ? entryColumn(job.text, node) : place.indent };
  const shape = listStyleOf(list, usualShape(job, change, written));
  const inner = { ...place, indent: (shape.multiline ? shape.indent : shape.outerIndent).length };
  const steps = planEntries(job, node, change);
  const entries = entriesOf(node);
  let near = 0;
  const items = steps.map((step): Item => {
    const { source } = step;
    if (source === NEW) return newItem(job, step, originOf(job, step, node, 0), node, near, inner);
    near = source;
    const { key, value } = entries[source];
    if (!step.from && job.canSkip(value, step) && !(key && job.anchors.isLinked(key)))
      return { source, text: undefined };
    const indent = ownIndent(list, source)?.length ?? inner.indent;
    const here: Place = { parent: 'flow', indent, copy: place.copy, ...styleFor(step, node, source, place) };
    return { source, text: keptItem(job, list.entries[source].start, entries[source], step, here) };
  });
  const inside = rewriteList(list, items, shape);
  const staysBare = !hasBrackets(job, node) && !place.moved && keepsOrder(steps, 1);
  const text = staysBare ? inside : bracketed(change, inside);
  return inlinePiece(shifts ? shifted(job, node, text, place) : text);
}

function keptItem(
  job: Job,
  start: number,
  { key, value }: ReturnType<typeof entriesOf>[number],
  step: YamlStep,
  place: Place,
): string {
  const { text } = job;
  const keyed = key ? text.slice(start, key.start) + keptKey(job, key, place) + text.slice(key.end, value.start) : '';
  const piece = step.from
    ? pieceOf(job, originOf(job, step, undefined, 0).value, step, { ...place, moved: true, copy: true })
    : pieceOf(job, value, step, place);
  const keepsProperties = piece.properties === propertiesOf(value);
  if (keepsProperties && value.contentStart < value.end)
    return keyed + text.slice(value.start, value.contentStart) + piece.text;
  const opening = openingOf(piece);
  if (value.start < value.end || opening === '') return keyed + opening;
  return `${keyed}${key && colonEnd(text, key, value) === undefined ? ':' : ''} ${opening}`;
}

function newItem(
  job: Job,
  step: YamlStep,
  origin: Origin,
  node: Collection | undefined,
  near: number,
  outer: Place,
): Item {
  const place: Place = {
    parent: 'flow',
    indent: outer.indent,
    ...styleFor(step, node, near, outer),
    moved: true,
    copy: origin.copy,
  };
  // A merge key that is kept has no name among the steps.
  const written = step.key === undefined && step.source !== NEW ? origin.key : sameKey(origin, step.key ?? '');
  let key = '';
  if (written && (step.key !== undefined || step.source !== NEW)) key = `${keptKey(job, written, place)}: `;
  else if (step.key !== undefined) key = `${newKey(job, step, place, keyStyle(node, near, outer))}: `;
  const text = key + openingOf(pieceOf(job, origin.value, step, place));
  const { remark, notes, below } = origin.frame;
  const above = [...origin.above, ...notes, ...commentsIn(below)];
  return { source: NEW, text, comments: { above, beside: remark } };
}
