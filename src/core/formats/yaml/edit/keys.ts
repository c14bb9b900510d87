import { SCALAR_STYLE, type ScalarStyle } from 'js-yaml';
import { identical } from '../../../edit/identical.ts';
import { keyText } from '../members.ts';
import { nodeValue } from '../parse.ts';
import type { YamlNode } from '../syntax.ts';
import { inlinePiece, type Job, openingOf, type Place, propertiesOf } from './job.ts';
import { stringText } from './scalar-piece.ts';

/** Longer keys need a question mark before them. */
export const MAX_IMPLICIT_KEY = 1024;

export function newKey(job: Job, key: string, { parent }: Place, style: ScalarStyle = SCALAR_STYLE.PLAIN): string {
  return stringText(job, key, style, parent === 'flow');
}

/** The text of a key that was written before. Like a value, it may have an anchor or be an alias. */
export function keptKey(job: Job, node: YamlNode, place: Place): string {
  const { text, anchors } = job;
  const written = text.slice(node.start, node.end);
  if (!place.moved && !anchors.isLinked(node)) return written;
  const respelled = (): string => newKey(job, keyText(node) ?? '', place);
  if (node.kind === 'alias') {
    const meaning = anchors.meaningOf(node);
    if (meaning === undefined || !identical(meaning, nodeValue(node))) return respelled();
    // The name of an alias could go on with a colon.
    return place.moved ? `${written} ` : written;
  }
  const anchored = !place.copy && !anchors.bindingOf(node);
  if (anchored) anchors.bind(node, nodeValue(node), false);
  if (anchored && !place.moved) return written;
  const content = text.slice(node.contentStart, node.end);
  const isMovable = !/^$|[\r\n]/.test(content) && (place.parent !== 'flow' || /^['"]|^[^,[\]{}]*$/.test(content));
  return openingOf(inlinePiece(isMovable ? content : respelled(), propertiesOf(node, anchored)));
}
