import { JsonKnifeError } from '../diagnostics/error.ts';
import { keywordPath, placeOfNode, rawKeyword, type SchemaNode } from '../schema/node.ts';
import { joinWords, showValue } from '../validate/wording.ts';
import { formatPointer } from '../value/pointer.ts';
import type { SchemaKeyword } from './logic/term.ts';
import type { Unsolved } from './outcome.ts';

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
export function showKeyword({ node, keyword }: SchemaKeyword): string {
  if (keyword === 'never') return 'the schema false';
  const written = keywordPath(node, keyword).at(node.origin.path.length) ?? writtenBound(keyword);
  const value = rawKeyword(node, written);
  return value === undefined || SHOWN_BY_NAME.has(written) ? `"${written}"` : `"${written}": ${showValue(value)}`;
}

function writtenBound(keyword: string): string {
  return keyword.replace(/^exclusiveM/, 'm');
}

/** `type`, `items` and `properties` are rarely the mistake, so they are named only when few other keywords are. */
function blamedKeywords({ sources }: Unsolved): SchemaKeyword[] {
  const types = sources.filter(({ keyword }) => keyword === 'types');
  const others = sources.filter(({ keyword }) => keyword !== 'types');
  const pointed = others.filter(({ keyword }) => keyword !== 'items' && keyword !== 'properties');
  const named = pointed.length > 1 ? pointed : [...others, ...types];
  if (types.some(({ node }) => node.types?.includes('integer'))) named.push(...types);
  return named.filter((source, at) => named.findIndex((one) => showKeyword(one) === showKeyword(source)) === at);
}

/** Says which constraints stood in the way of a sample, at the place of the first. */
export function explainUnsolved(unsolved: Unsolved, root: SchemaNode): JsonKnifeError {
  const sources = blamedKeywords(unsolved);
  const shown = sources.slice(0, KEYWORDS_LISTED).map(showKeyword);
  const where = unsolved.path.length > 0 ? ` at ${formatPointer(unsolved.path)}` : '';
  const demands = shown.length === 0 ? 'the schema' : joinWords(shown, 'and') + (shown.length > 1 ? ' together' : '');
  const verdict = unsolved.kind === 'impossible' ? `no value${where} can meet` : `found no value${where} that meets`;
  const { node = root, keyword } = sources.at(0) ?? {};
  const message = `${verdict} ${demands}${unsolved.remark ? `: ${unsolved.remark}` : ''}`;
  return new JsonKnifeError(message, {
    place: placeOfNode(node, keyword),
    code: 'unsatisfiable',
    pointer: formatPointer(unsolved.path),
    exitCode: 1,
  });
}
