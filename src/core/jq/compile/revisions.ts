// A filter that works through an array makes a new array of new items. This file ties those to the old ones, so that
// `.a |= map(f)` keeps the tags, and in an edit the comments, that `.a[] |= f` keeps.

import { predecessorOf, succeeding } from '../../edit/origins.ts';
import { annotate, annotationsOf, contentOf, tagOf } from '../../value/annotations.ts';
import { Annotated, isArray, type LazyValue, typeName } from '../../value/value.ts';
import type { Node } from '../syntax/tree.ts';
import { replacing, type TagListener } from '../values/update.ts';
import { type Code, direct, generator } from './code.ts';

/** Code for one item, whose computed outputs are marked as taking that item's place. */
export function perItem(code: Code): Code {
  const { one, run } = code;
  if (!one) {
    return generator([code], (item, env, emit) =>
      run(item, env, item instanceof Annotated ? (output) => emit(succeeding(item, output)) : emit),
    );
  }
  return direct((item, env) => {
    const output = one(item, env);
    return output === undefined ? undefined : succeeding(item, output);
  });
}

const REVISING_FUNCTIONS = new Set(['map', 'sort', 'sort_by', 'unique', 'unique_by', 'reverse', 'flatten', 'del']);

/** Whether an expression gives its input array again, with its items changed, chosen, added or in another order. */
export function revisesArray(node: Node): boolean {
  switch (node.kind) {
    case 'identity':
      return true;
    case 'call':
      return REVISING_FUNCTIONS.has(node.name);
    case 'array':
      return node.body !== undefined && goesThroughItems(node.body);
    case 'index':
      return node.key.kind === 'object' && revisesArray(node.target);
    case 'pipe':
      return revisesArray(node.left) && revisesArray(node.right);
    case 'binary':
      return node.operator === '+'
        ? revisesArray(node.left) || revisesArray(node.right)
        : node.operator === '-' && revisesArray(node.left);
    default:
      return false;
  }
}

function goesThroughItems(node: Node): boolean {
  return node.kind === 'pipe'
    ? goesThroughItems(node.left)
    : node.kind === 'iterate' && node.target.kind === 'identity';
}

/** Gives a revised array the tag of the old one, and its computed items those that the rule of `set` gives them. */
export function withOldTags(old: LazyValue, revised: LazyValue, onKeptTag: TagListener): LazyValue {
  if (typeName(old) !== 'array' || typeName(revised) !== 'array') return revised;
  let items = contentOf(revised);
  if (isArray(items) && items.some(predecessorOf)) {
    items = items.map((item) => {
      const predecessor = predecessorOf(item);
      return predecessor ? withOldTags(predecessor, replacing(predecessor, item, onKeptTag), onKeptTag) : item;
    });
  }
  const annotations = { ...annotationsOf(revised), tag: tagOf(revised) ?? tagOf(old) };
  return revised instanceof Annotated ? new Annotated(items, annotations) : annotate(items, annotations);
}
