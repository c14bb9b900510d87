import { rawKeyword, type SchemaNode } from '../../../schema/node.ts';

const KEYWORDS = ['const', 'enum', 'contains', 'propertyNames', 'if', 'properties', 'required', 'pattern'] as const;

/**
 * Whether its draft ignores a keyword that is written on it: `const` in draft 4, or `required` beside `$ref`. Widely
 * used validators honour those, so the variants of a `oneOf` may be exclusive to the author and overlap by the draft.
 */
export function hasIgnoredKeyword(node: SchemaNode): boolean {
  // An `if` without branches says nothing in any draft.
  const isWritten = (keyword: string): boolean =>
    keyword === 'if'
      ? rawKeyword(node, 'then') !== undefined && rawKeyword(node, 'if') !== undefined
      : rawKeyword(node, keyword) !== undefined;
  return KEYWORDS.some((keyword) => node[keyword] === undefined && isWritten(keyword));
}
