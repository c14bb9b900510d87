import { compareNumbers } from '../../value/number.ts';
import type { NumberValue, ObjectValue, Value } from '../../value/value.ts';
import { assertsFormats, type Dialect, isAtLeast, META_SCHEMA_URLS } from '../dialect.ts';
import type { SchemaNode } from '../node.ts';

const SAME_IN_EVERY_DRAFT = [
  ...['multipleOf', 'minLength', 'maxLength', 'minItems', 'maxItems', 'uniqueItems', 'minProperties', 'maxProperties'],
] as const satisfies readonly string[] as readonly (keyof SchemaNode)[];

/** How a bundle writes the things that a node refers to. */
export interface RespellContext {
  readonly target: Dialect;
  /** The subschema, already written. */
  written(child: SchemaNode): Value;
  /** A reference to a schema that asserts a format, for a target in which `format` is only a note. */
  assertFormat(format: string): Value;
}

/** How the id of each `formatAsserter` starts. */
export const FORMAT_ASSERTER_ID = 'urn:json-cli:format:';

/** A definition that asserts a format in any draft: an embedded resource of draft 7, as that draft asserts formats. */
export function formatAsserter(format: string): { name: string; schema: ObjectValue } {
  const $id = FORMAT_ASSERTER_ID + encodeURIComponent(format);
  return { name: `format-${format}`, schema: new Map(Object.entries({ $schema: META_SCHEMA_URLS['7'], $id, format })) };
}

export function addToAllOf(schema: ObjectValue, part: Value): void {
  schema.set('allOf', [...((schema.get('allOf') as Value[] | undefined) ?? []), part]);
}

/** A node's constraints, other than its reference, in the spelling of another dialect. */
export function respell(node: SchemaNode, context: RespellContext): ObjectValue {
  const schema: ObjectValue = new Map();
  const put: Put = (keyword, value) => void (value !== undefined && schema.set(keyword, value));
  respellAssertions(node, context.target, put);
  respellLogic(node, context, put);
  respellObject(node, context, put);
  respellArray(node, context, schema, put);
  if (node.format !== undefined) {
    const [asserted, wouldAssert] = [node.assertsFormat === true, assertsFormats(context.target)];
    put(wouldAssert && !asserted ? 'x-format' : 'format', node.format);
    if (asserted && !wouldAssert) addToAllOf(schema, context.assertFormat(node.format));
  }
  return schema;
}

type Put = (keyword: string, value: Value | undefined) => void;

function respellAssertions(node: SchemaNode, target: Dialect, put: Put): void {
  const isOldOpenApi = target.openapi !== undefined && target.draft === '4';
  const usesNullable = isOldOpenApi && node.types?.length === 2 && node.types.includes('null');
  const types = node.types?.filter((type) => !usesNullable || type !== 'null');
  put('type', types?.length === 1 ? types[0] : types);
  if (usesNullable) put(target.openapi === '2.0' ? 'x-nullable' : 'nullable', true);
  put('enum', node.enum && [...node.enum]);
  if (node.const !== undefined && isOldOpenApi && !node.enum) put('enum', [node.const]);
  else put('const', node.const);
  respellBound(['minimum', node.minimum], ['exclusiveMinimum', node.exclusiveMinimum], target, put);
  respellBound(['maximum', node.maximum], ['exclusiveMaximum', node.exclusiveMaximum], target, put);
  for (const keyword of SAME_IN_EVERY_DRAFT) put(keyword, node[keyword] as Value | undefined);
  put('pattern', node.pattern?.source);
  put('required', node.required && [...node.required]);
}

type Bound = readonly [keyword: string, value: NumberValue | undefined];

function respellBound([inclusive, loose]: Bound, [exclusive, strict]: Bound, target: Dialect, put: Put): void {
  put(inclusive, loose);
  if (strict === undefined) return;
  const inwards = inclusive === 'minimum' ? 1 : -1;
  if (target.draft !== '4') put(exclusive, strict);
  else if (loose === undefined || compareNumbers(strict, loose) * inwards >= 0) {
    put(inclusive, strict);
    put(exclusive, true);
  }
}

function named(
  children: Iterable<readonly [string, SchemaNode]> | undefined,
  { written }: RespellContext,
): ObjectValue | undefined {
  return children && new Map(Array.from(children, ([name, child]) => [name, written(child)]));
}

function respellLogic(node: SchemaNode, { written }: RespellContext, put: Put): void {
  for (const keyword of ['allOf', 'anyOf', 'oneOf'] as const) put(keyword, node[keyword]?.map(written));
  put('not', node.not && written(node.not));
  put('if', node.if && written(node.if));
  put('then', node.ifTrue && written(node.ifTrue));
  put('else', node.ifFalse && written(node.ifFalse));
}

function respellObject(node: SchemaNode, context: RespellContext, put: Put): void {
  const patterns = node.patternProperties?.map(({ pattern, schema }) => [pattern.source, schema] as const);
  put('properties', named(node.properties, context));
  put('patternProperties', named(patterns, context));
  for (const keyword of ['additionalProperties', 'propertyNames', 'unevaluatedProperties'] as const) {
    put(keyword, node[keyword] && context.written(node[keyword]));
  }
  const schemas = named(node.dependentSchemas, context);
  const names =
    node.dependentRequired && new Map(Array.from(node.dependentRequired, ([key, list]) => [key, [...list]]));
  if (isAtLeast(context.target, '2019-09')) {
    put('dependentRequired', names);
    put('dependentSchemas', schemas);
  } else if (names || schemas) {
    const merged: ObjectValue = new Map(schemas);
    for (const [key, list] of names ?? []) {
      const schema = merged.get(key);
      merged.set(
        key,
        schema === undefined
          ? list
          : new Map([
              ['required', list],
              ['allOf', [schema]],
            ]),
      );
    }
    put('dependencies', merged);
  }
}

function respellArray(node: SchemaNode, { target, written }: RespellContext, schema: ObjectValue, put: Put): void {
  const isModern = isAtLeast(target, '2020-12');
  const tuple = node.prefixItems?.map(written);
  put(isModern ? 'prefixItems' : 'items', tuple);
  put(tuple && !isModern ? 'additionalItems' : 'items', node.items && written(node.items));
  put('unevaluatedItems', node.unevaluatedItems && written(node.unevaluatedItems));
  if (!node.contains) return;
  const contains: ObjectValue = new Map([['contains', written(node.contains)]]);
  for (const keyword of ['minContains', 'maxContains'] as const) {
    if (node[keyword] !== undefined) contains.set(keyword, node[keyword]);
  }
  // Two negations keep the verdict and hide the matching items from `unevaluatedItems`, as older drafts did.
  if (isModern && !node.containsEvaluates) addToAllOf(schema, new Map([['not', new Map([['not', contains]])]]));
  else for (const [keyword, value] of contains) put(keyword, value);
}
