// Writes one value: decides what becomes of its alias, anchor and tag, and which style its content takes.

import { identical } from '../../../edit/identical.ts';
import { isUnchanged, type ValueChange } from '../../../edit/plan.ts';
import { annotate, annotationsOf, contentOf, isTypeTag, tagOf } from '../../../value/annotations.ts';
import { isScalar } from '../../../value/value.ts';
import { scalarValue } from '../scalars.ts';
import type { AliasNode, ContentNode, YamlNode } from '../syntax.ts';
import { annotatedValue } from '../values.ts';
import { entriesOf, isBlock } from './block.ts';
import { editedBlock, mergingBlock, newBlock } from './block-piece.ts';
import { editedFlow, newFlow } from './flow-piece.ts';
import { inlinePiece, type Job, type Piece, type Place, propertiesOf } from './job.ts';
import { isLike, suitsFlow } from './models.ts';
import { keptScalar, newScalar } from './scalar-piece.ts';
import { planOverrides } from './steps.ts';

/** `node` is how the value was written, if it was. */
export function pieceOf(job: Job, node: YamlNode | undefined, change: ValueChange, place: Place): Piece {
  job.step();
  if (!node) return withProperties(job, undefined, change, place, false);
  if (node.kind === 'alias') return aliasPiece(job, node, change, place);
  const binding = job.anchors.bindingOf(node);
  // An alias serves where the anchor has moved up to the place of one, and for a member that a merge key used to bring.
  const mayRefer = place.copy ? !change.trace?.copied : binding?.early;
  if (binding && mayRefer && identical(binding.value, change.after, true)) return inlinePiece(`*${node.anchor}`);
  return withProperties(job, node, change, place, !place.copy && !binding);
}

function withProperties(
  job: Job,
  node: ContentNode | undefined,
  change: ValueChange,
  place: Place,
  anchored: boolean,
  early = false,
): Piece {
  const piece = contentPiece(job, node, change, place);
  if (node && anchored) job.anchors.bind(node, change.after, early);
  return { ...piece, properties: propertiesFor(node, change, piece, anchored) };
}

/** The node's anchor if it is to have it, and the tag of the new value. */
function propertiesFor(node: ContentNode | undefined, change: ValueChange, content: Piece, anchored: boolean): string {
  if (node?.tag && keepsTag(node, change, content)) return propertiesOf(node, anchored);
  const { tag = '' } = annotationsOf(change.after);
  return [node ? propertiesOf(node, anchored, false) : '', tag].filter((part) => part !== '').join(' ');
}

/** A tag that only names a type, such as `!!str`, stays while the value is of that type. */
function keepsTag(node: ContentNode, change: ValueChange, content: Piece): boolean {
  const { tag } = annotationsOf(change.after);
  if (tag !== undefined || !isTypeTag(node.tag?.name ?? '')) return tag === node.tag?.name;
  const after = contentOf(change.after);
  if (node.kind !== 'scalar') return isLike(node, after);
  const value = scalarValue({ ...node, text: typeof after === 'string' ? after : content.text });
  return isScalar(after) && value !== undefined && identical(value, after);
}

/** An alias stays while it gives the wanted value. Otherwise that is written out, so that no other place changes. */
function aliasPiece(job: Job, alias: AliasNode, change: ValueChange, place: Place): Piece {
  const { target } = alias;
  const { after } = change;
  const meaning = job.anchors.meaningOf(alias);
  const written = job.text.slice(alias.start, alias.end);
  if (meaning !== undefined && identical(meaning, after, true)) return inlinePiece(written);
  const moved = { ...place, moved: true };
  if (meaning === undefined && identical(annotatedValue(target), after, true) && !place.copy) {
    return withProperties(job, target, change, moved, true, true);
  }
  if (isUnchanged(change) || isLike(target, after)) job.expanded.add(alias);
  const mayMerge = meaning !== undefined && job.habits.usesMergeKeys && place.parent !== 'flow';
  const overrides = mayMerge ? planOverrides(meaning, target, change) : undefined;
  if (overrides) return mergingBlock(job, written, overrides, place);
  return withProperties(job, target, change, { ...moved, copy: true }, false);
}

/** Whether a scalar stays as it is written. A tag such as `!!str` decides how its text is read, and `!Ref` does not. */
function keepsText(change: ValueChange): boolean {
  const { before, after } = change;
  if (before === undefined || tagOf(before) === tagOf(after)) return isUnchanged(change);
  const isReadByTag = [before, after].some((value) => /^!(?:!|$)/.test(annotationsOf(value).tag ?? ''));
  return !isReadByTag && identical(annotate(before, { ...annotationsOf(before), tag: tagOf(after) }), after);
}

function contentPiece(job: Job, node: ContentNode | undefined, change: ValueChange, place: Place): Piece {
  const { after } = change;
  if (isScalar(contentOf(after))) {
    const kept = node?.kind === 'scalar' && keepsText(change) ? keptScalar(job, node, place) : undefined;
    return kept ?? newScalar(job, node, after, place);
  }
  const old = isLike(node, after) ? node : undefined;
  if (old && isBlock(old))
    return place.parent === 'flow' ? newFlow(job, old, change, place) : editedBlock(job, old, change, place);
  // `[]` and `{}` are the only way to write an empty collection, so they show no liking for flow style.
  const isBare = old && entriesOf(old).length === 0 && !job.text.slice(old.contentStart, old.end).includes('#');
  if (old && (!isBare || identical(contentOf(annotatedValue(old)), contentOf(after))))
    return editedFlow(job, old, change, place);
  const fresh = { ...change, before: undefined };
  return place.parent === 'flow' || suitsFlow(place.model, fresh)
    ? newFlow(job, undefined, fresh, place)
    : newBlock(job, fresh, place);
}
