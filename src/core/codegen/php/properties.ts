import { isArray, isObject, type Value } from '../../value/value.ts';
import { isJson } from '../describe.ts';
import { notesOf } from '../model/inspect.ts';
import type { ObjectType } from '../model/types.ts';
import { nameAll } from '../naming/members.ts';
import { Scope } from '../naming/scope.ts';
import { type Field, fieldsOf } from '../plans/members.ts';
import { proseOf } from '../typescript/comments.ts';
import type { Constants } from './constants.ts';
import { allows, documentedType, type Hint, type Hints, hintOfValue, NULL, nativeType } from './hints.ts';
import { propertyName } from './names.ts';
import { docBlock, keyed, literal, statement, stringLiteral } from './syntax.ts';
import type { PhpUnit } from './unit.ts';

export interface PhpProperty extends Field {
  readonly name: string;
  /** With null, if the member is optional. */
  readonly hint: Hint;
  /** Null is one of its values, and so cannot stand for its absence. */
  readonly holdsNull: boolean;
}

export function propertiesOf(object: ObjectType, hints: Hints): PhpProperty[] {
  const fields = fieldsOf(object);
  const keys = fields.map(({ key }) => key);
  const names = nameAll(keys, new Scope(), propertyName);
  return fields.map((field) => {
    const own = field.sources.flatMap((source) => hints.at(source));
    const hint = field.required && !field.isConditional ? own : [...own, ...NULL];
    return { ...field, name: names.get(field.key) as string, hint, holdsNull: allows(own, NULL) };
  });
}

/** The constants by which JsonObject finds the properties. */
export function propertyTables(properties: readonly PhpProperty[]): string[] {
  const keys = keyed(properties.map(({ key, name }) => [key, stringLiteral(name)]));
  const nullable = properties.filter(({ holdsNull }) => holdsNull).map(({ name }) => name);
  return [
    ...(properties.length > 0 ? [statement(1, 'protected const JSON_KEYS = ', keys)] : []),
    ...(nullable.length > 0 ? [statement(1, 'protected const JSON_NULLABLE = ', literal(nullable))] : []),
  ];
}

/** A tag of a doc comment, if it has more to say than the declared type. */
export function typeTag(tag: string, hint: Hint, variable = ''): string[] {
  const documented = documentedType(hint);
  return documented === nativeType(hint) ? [] : [`@${tag} ${documented} ${variable}`.trimEnd()];
}

export function declareProperty(property: PhpProperty, constants: Constants, unit: PhpUnit): string {
  const { name, hint, holdsNull, sources } = property;
  const notes = sources.length === 1 ? notesOf(sources[0]) : {};
  const tags = [...typeTag('var', hint), ...(notes.deprecated ? ['@deprecated'] : [])];
  const fallback = defaultOf(property, unit);
  const absent = !holdsNull && allows(hint, NULL) ? [' = null'] : [];
  const initial = fallback === undefined ? absent : [' = ', constants.referTo(fallback)];
  return [
    ...docBlock(1, proseOf(notes, name), tags),
    statement(1, `public ${nativeType(hint)} $${name}`, initial),
  ].join('\n');
}

function defaultOf(
  { sources: [source], isConditional, hint }: PhpProperty,
  { acceptsDefault }: PhpUnit,
): Value | undefined {
  const value = acceptsDefault && !isConditional ? notesOf(source).default : undefined;
  if (value === undefined || !isJson(value) || holdsObject(value) || !allows(hint, hintOfValue(value)))
    return undefined;
  return source.nodes.every((node) => acceptsDefault?.(node, value)) ? value : undefined;
}

/** PHP allows no object as the initial value of a property. */
function holdsObject(value: Value): boolean {
  return isArray(value) ? value.some(holdsObject) : isObject(value);
}
