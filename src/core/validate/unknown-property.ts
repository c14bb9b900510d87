import { nearest, quote } from '../diagnostics/words.ts';
import type { SchemaNode } from '../schema/node.ts';
import { conjuncts } from '../schema/walk.ts';
import type { ObjectValue } from '../value/value.ts';
import { allowsNothing } from './describe-schema.ts';
import type { Violation } from './violation.ts';
import { joinWords, quoteAll, showPattern } from './wording.ts';

const PATTERNS_LISTED = 3;

function declaredIn(owners: readonly SchemaNode[]): Map<string, SchemaNode> {
  return new Map(
    owners.flatMap(({ properties = [] }) => [...properties]).filter(([, schema]) => !allowsNothing(schema)),
  );
}

/** The message for a key that none of `owners` declares: the likely slip, or else what they do declare. */
export function unknownProperty(key: string, owners: readonly SchemaNode[], object: ObjectValue): string {
  return `unknown property ${quote(key)}; ${adviceFor(key, owners, object)}`;
}

function adviceFor(key: string, owners: readonly SchemaNode[], object: ObjectValue): string {
  const declared = declaredIn(owners);
  const known = [...declared.keys()];
  const close =
    nearest(
      key,
      known.filter((name) => !object.has(name)),
    ) ?? nearest(key, known);
  if (close !== undefined) return `did you mean ${quote(close)}?`;
  const homes = [...declared].filter(
    ([name, schema]) => object.has(name) && conjuncts(schema).some((part) => part.properties?.has(key)),
  );
  if (homes.length === 1) return `does it belong under ${quote(homes[0][0])}?`;
  const patterns = owners.flatMap(({ patternProperties = [] }) =>
    patternProperties.map(({ pattern }) => pattern.source),
  );
  const shown = [...new Set(patterns)].slice(0, PATTERNS_LISTED).map(showPattern);
  const choices = [quoteAll(known, 'or'), shown.length > 0 ? `a name matching ${joinWords(shown, 'or')}` : ''];
  return `expected ${choices.filter((choice) => choice !== '').join(', or ') || 'no properties'}`;
}

/** Rewords the error for a key that is indented one level too far, given the schema and the object above. */
export function withMisplacement(
  violation: Violation,
  depth: number,
  parent: SchemaNode,
  object: ObjectValue,
): Violation {
  const key = violation.path[depth + 1];
  if (!violation.owners || violation.path.length !== depth + 2 || object.has(key) || !parent.properties?.has(key))
    return violation;
  const isMisspelt = nearest(key, declaredIn(violation.owners).keys()) !== undefined;
  return isMisspelt
    ? violation
    : { ...violation, message: `unknown property ${quote(key)}; does it belong one level up?` };
}
