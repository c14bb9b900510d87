import { isWorthGuessing, nearest, quote } from '../diagnostics/words.ts';
import type { SchemaNode } from '../schema/node.ts';
import { conjuncts, memoised } from '../schema/walk.ts';
import type { ObjectValue } from '../value/value.ts';
import { allowsNothing } from './describe-schema.ts';
import type { Violation } from './violation.ts';
import { joinWords, quoteAll, showPattern } from './wording.ts';

const PATTERNS_LISTED = 3;

interface DeclaredProperties {
  readonly schemas: ReadonlyMap<string, SchemaNode>;
  readonly names: readonly string[];
}

function collectDeclared(owners: readonly SchemaNode[]): DeclaredProperties {
  const schemas = new Map(
    owners.flatMap(({ properties = [] }) => [...properties]).filter(([, schema]) => !allowsNothing(schema)),
  );
  return { schemas, names: [...schemas.keys()] };
}

const declaredBy = memoised((owner) => collectDeclared([owner]));

function declaredIn(owners: readonly SchemaNode[]): DeclaredProperties {
  return owners.length === 1 ? declaredBy(owners[0]) : collectDeclared(owners);
}

/**
 * The message for a key that none of `owners` declares: the likely typo, or else what they do declare. `earlier` counts the
 * object's unknown keys before it.
 */
export function unknownProperty(key: string, owners: readonly SchemaNode[], object: ObjectValue, earlier = 0): string {
  const declared = declaredIn(owners);
  const typo = isWorthGuessing(earlier, declared.names.length) ? suggestedName(key, declared, object) : undefined;
  return `unknown property ${quote(key)}; ${typo ?? expectedNames(declared.names, owners)}`;
}

function suggestedName(
  key: string,
  { schemas, names: known }: DeclaredProperties,
  object: ObjectValue,
): string | undefined {
  const close =
    nearest(
      key,
      known.filter((name) => !object.has(name)),
    ) ?? nearest(key, known);
  if (close !== undefined) return `did you mean ${quote(close)}?`;
  const homes = [...schemas].filter(
    ([name, schema]) => object.has(name) && conjuncts(schema).some((part) => part.properties?.has(key)),
  );
  return homes.length === 1 ? `does it belong under ${quote(homes[0][0])}?` : undefined;
}

function expectedNames(known: readonly string[], owners: readonly SchemaNode[]): string {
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
  const isMisspelt = nearest(key, declaredIn(violation.owners).names) !== undefined;
  return isMisspelt
    ? violation
    : { ...violation, message: `unknown property ${quote(key)}; does it belong one level up?` };
}
