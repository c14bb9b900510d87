import { type Draft, openApiVersion } from '../../schema/dialect.ts';
import { SCHEMA_TYPES } from '../../schema/node.ts';
import { isArray, isObject, isScalar, type Value } from '../../value/value.ts';

const KEYWORDS = new Set(
  `id title description default examples example deprecated readOnly writeOnly nullable type enum const format
  minimum maximum exclusiveMinimum exclusiveMaximum multipleOf minLength maxLength pattern contentEncoding
  contentMediaType items prefixItems additionalItems unevaluatedItems contains minContains maxContains minItems maxItems
  uniqueItems properties patternProperties additionalProperties unevaluatedProperties propertyNames required
  minProperties maxProperties dependencies dependentRequired dependentSchemas allOf anyOf oneOf not if then else
  definitions discriminator`.split(/\s+/),
);

function isKeyword(key: string): boolean {
  return KEYWORDS.has(key) || key.startsWith('$') || key.startsWith('x-');
}

/** Whether it is a list or a map of objects that each have a keyword which gives a schema its form. */
function holdsSchemas(value: Value | undefined): boolean {
  const members = isObject(value) || isArray(value) ? [...value.values()] : [];
  const hasForm = (member: Value): boolean =>
    isObject(member) &&
    ['type', '$ref', 'enum', 'const', 'properties', 'allOf', 'anyOf', 'oneOf'].some((key) => member.has(key));
  return members.some(hasForm) && members.every((member) => isObject(member) || typeof member === 'boolean');
}

/** Nearly any object is a legal schema, so this asks for signs that its author meant one. */
export function looksLikeSchema(root: Value): boolean {
  if (!isObject(root)) return false;
  const type = root.get('type');
  if (type === 'object' && holdsSchemas(root.get('properties'))) return true;
  if (![...root.keys()].every(isKeyword)) return false;
  const hasSchemaType =
    type !== undefined && [type].flat().every((name) => SCHEMA_TYPES.some((known) => known === name));
  return (
    hasSchemaType ||
    ['properties', 'definitions', '$defs', 'allOf', 'anyOf', 'oneOf'].some((key) => holdsSchemas(root.get(key)))
  );
}

/** A tool's settings may have a member `openapi` too, but none of the other members of a description. */
export function looksLikeDescription(root: Value): boolean {
  if (!isObject(root)) return false;
  const version = root.get('openapi') ?? root.get('swagger');
  if (version === undefined) return isObject(root.get('info')) && isObject(root.get('paths')) && !root.has('asyncapi');
  if (root.size === 1) return openApiVersion(root) !== undefined;
  return (
    isScalar(version) &&
    ['info', 'paths', 'components', 'webhooks', 'definitions', 'servers'].some((key) => root.has(key))
  );
}

/** Draft 7, unless the schema has draft 4's true or false for an exclusive bound. */
export function likelyDraft(root: Value): Draft {
  const hasFlag = (part: Value): boolean => {
    if (!isObject(part)) return isArray(part) && part.some(hasFlag);
    return [...part].some(
      ([key, member]) => (/^exclusiveM(?:in|ax)imum$/.test(key) && typeof member === 'boolean') || hasFlag(member),
    );
  };
  return hasFlag(root) ? '4' : '7';
}
