import { JsonKnifeError } from '../diagnostics/error.ts';
import { keywordPath, placeOfNode, rawKeyword, type SchemaNode } from '../schema/node.ts';
import { joinWords, showValue } from '../validate/wording.ts';
import { formatPointer } from '../value/pointer.ts';
import type { Source } from './logic/term.ts';
import type { Obstacle } from './outcome.ts';

const KEYWORDS_LISTED = 6;
const SHOWN_BY_NAME = new Set([
  'allOf',
  'anyOf',
  'oneOf',
  'properties',
  'patternProperties',
  'then',
  'else',
  'items',
  'prefixItems',
]);

/** A keyword as its author wrote it: `"minItems": 3`. */
export function showSource({ node, keyword }: Source): string {
  if (keyword === 'never') return 'the schema false';
  const written = keywordPath(node, keyword).at(node.origin.path.length) ?? writtenBound(keyword);
  const value = rawKeyword(node, written);
  return value === undefined || SHOWN_BY_NAME.has(written) ? `"${written}"` : `"${written}": ${showValue(value)}`;
}

function writtenBound(keyword: string): string {
  return keyword.replace(/^exclusiveM/, 'm');
}

/** Keywords that only set the scene are left out, unless little else is to blame. */
function culprits({ sources }: Obstacle): Source[] {
  const types = sources.filter(({ keyword }) => keyword === 'types');
  const others = sources.filter(({ keyword }) => keyword !== 'types');
  const pointed = others.filter(({ keyword }) => keyword !== 'items' && keyword !== 'properties');
  const named = pointed.length > 1 ? pointed : [...others, ...types];
  if (types.some(({ node }) => node.types?.includes('integer'))) named.push(...types);
  return named.filter((source, at) => named.findIndex((one) => showSource(one) === showSource(source)) === at);
}

/** Says which constraints stood in the way of a sample, at the place of the first. */
export function explainObstacle(obstacle: Obstacle, root: SchemaNode): JsonKnifeError {
  const sources = culprits(obstacle);
  const shown = sources.slice(0, KEYWORDS_LISTED).map(showSource);
  const where = obstacle.path.length > 0 ? ` at ${formatPointer(obstacle.path)}` : '';
  const demands = shown.length === 0 ? 'the schema' : joinWords(shown, 'and') + (shown.length > 1 ? ' together' : '');
  const verdict = obstacle.kind === 'impossible' ? `no value${where} can meet` : `found no value${where} that meets`;
  const { node = root, keyword } = sources.at(0) ?? {};
  const message = `${verdict} ${demands}${obstacle.remark ? `: ${obstacle.remark}` : ''}`;
  return new JsonKnifeError(message, { place: placeOfNode(node, keyword), exitCode: 1 });
}
