import { SCALAR_STYLE, type ScalarStyle } from 'js-yaml';
import { identical } from '../../../edit/identical.ts';
import type { Step } from '../../../edit/plan.ts';
import { keyText } from '../members.ts';
import type { YamlNode } from '../syntax.ts';
import { annotatedValue } from '../values.ts';
import { inlinePiece, type Job, openingOf, type Place, propertiesOf } from './job.ts';
import { fitsAsWritten, stringText } from './scalar-piece.ts';

export function newKey(
  job: Job,
  { key = '', keySpelling }: Pick<Step, 'key' | 'keySpelling'>,
  { parent }: Place,
  style: ScalarStyle = SCALAR_STYLE.PLAIN,
): string {
  if (keySpelling !== undefined && fitsAsWritten(job, keySpelling, parent === 'flow')) return keySpelling;
  return stringText(job, key, style, parent === 'flow');
}

/** The text of a key that was written before. Like a value, it may have an anchor or be an alias. */
export function keptKey(job: Job, node: YamlNode, place: Place): string {
  const { text, anchors } = job;
  const written = text.slice(node.start, node.end);
  if (!place.moved && !anchors.isLinked(node)) return written;
  const respelled = (): string => newKey(job, { key: keyText(node) }, place);
  if (node.kind === 'alias') {
    const meaning = anchors.meaningOf(node);
    if (meaning === undefined || !identical(meaning, annotatedValue(node))) return respelled();
    // The name of an alias could go on with a colon.
    return place.moved ? `${written} ` : written;
  }
  const anchored = !place.copy && !anchors.bindingOf(node);
  if (anchored) anchors.bind(node, annotatedValue(node), false);
  if (anchored && !place.moved) return written;
  const content = text.slice(node.contentStart, node.end);
  const isMovable = !/^$|[\r\n]/.test(content) && (place.parent !== 'flow' || /^['"]|^[^,[\]{}]*$/.test(content));
  return openingOf(inlinePiece(isMovable ? content : respelled(), propertiesOf(node, anchored)));
}
