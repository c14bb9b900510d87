// Builds values from a checked syntax tree. Each alias gets its own copy, so changing one place never changes another.

import { SCALAR_STYLE } from 'js-yaml';
import { annotate } from '../../value/annotations.ts';
import { hasLeadingZero, watchedNumber } from '../../value/number.ts';
import type { LazyValue, Scalar, Value } from '../../value/value.ts';
import { membersOf } from './members.ts';
import { isAmbiguous, plainText } from './plain.ts';
import { scalarSpelling, scalarValue } from './scalars.ts';
import { follow, type ScalarNode, type YamlNode } from './syntax.ts';
import type { ChosenVersion } from './version.ts';
import { keyText } from './write-string.ts';

export interface BuildListener {
  /** Called for each value. */
  step(): void;
  /** Called when the decimal value of a number such as `0644` is used, unless a version of YAML was chosen. */
  leadingZero(text: string, offset: number): void;
}

/** The value alone, as JSON can hold it. */
export function nodeValue(written: YamlNode, listener?: BuildListener): Value {
  listener?.step();
  const node = follow(written);
  if (node.kind === 'scalar') return watchedScalar(node, listener);
  if (node.kind === 'sequence') return node.items.map((item) => nodeValue(item, listener));
  const object = new Map<string, Value>();
  for (const [key, pair] of membersOf(node)) object.set(key, nodeValue(pair.value, listener));
  return object;
}

/** The value with its tags and spellings. */
export function annotatedValue(written: YamlNode, listener?: BuildListener): LazyValue {
  listener?.step();
  const node = follow(written);
  const tag = node.tag?.name;
  if (node.kind === 'scalar') {
    const value = watchedScalar(node, listener);
    return annotate(value, { tag, spelling: scalarSpelling(node, value) });
  }
  if (node.kind === 'sequence') {
    const items = node.items.map((item) => annotatedValue(item, listener));
    return annotate(items, { tag });
  }
  const object = new Map<string, LazyValue>();
  let keys: Map<string, string> | undefined;
  for (const [key, pair] of membersOf(node)) {
    object.set(key, annotatedValue(pair.value, listener));
    const spelling = keySpelling(follow(pair.key) as ScalarNode);
    if (spelling !== undefined) keys = (keys ?? new Map()).set(key, spelling);
  }
  return annotate(object, { tag, keys });
}

function watchedScalar(node: ScalarNode, listener: BuildListener | undefined): Scalar {
  const value = scalarValue(node) ?? null;
  return listener ? watchLeadingZero(value, node.dialect, listener, node.contentStart) : value;
}

/** Has the listener told when the decimal value of a number such as `0644`, which stands at `offset`, is used. */
export function watchLeadingZero(
  value: Scalar,
  dialect: ChosenVersion,
  listener: BuildListener,
  offset: number,
): Scalar {
  if (!hasLeadingZero(value) || dialect.chosenBy !== 'default') return value;
  return watchedNumber(value, () => listener.leadingZero(plainText(value), offset));
}

function keySpelling({ text, style, tag }: ScalarNode): string | undefined {
  const plain = style === SCALAR_STYLE.PLAIN && text !== '' && isAmbiguous(text) ? text : undefined;
  return tag && !text.includes('\n') ? `${tag.name} ${plain ?? keyText(text)}` : plain;
}
