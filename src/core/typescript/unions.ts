import { type TypeName, typeName, type Value } from '../value/value.ts';
import { NOTHING, type SchemaModel } from './model.ts';

function hasOnly(schema: SchemaModel, ...keys: readonly (keyof SchemaModel)[]): boolean {
  return Object.entries(schema).every(([key, value]) => value === undefined || keys.includes(key as keyof SchemaModel));
}

/** Joins alternatives as a person would: bare types in one `type`, literals in one `enum`, the rest in `anyOf`. */
export function unionOf(alternatives: readonly SchemaModel[]): SchemaModel {
  const bare = new Set<TypeName>();
  const literals = new Set<Value>();
  for (const schema of alternatives) {
    if (hasOnly(schema, 'types')) for (const type of schema.types ?? []) bare.add(type);
    else if (hasOnly(schema, 'types', 'values')) for (const value of schema.values ?? []) literals.add(value);
  }
  if (literals.has(true) && literals.has(false)) bare.add('boolean');
  const values = [...literals].filter((value) => !bare.has(typeName(value)));
  const others = alternatives.filter((schema) => !hasOnly(schema, 'types', 'values'));
  const types = [...bare].sort((a, b) => Number(a === 'null') - Number(b === 'null'));
  const isOnlyNull = types.length === 1 && types[0] === 'null';
  if (others.length === 0 && values.length > 0 && isOnlyNull) return literalsOf([...values, null]);
  // The keywords of a string, an object or an array say nothing about null.
  if (others.length === 1 && values.length === 0 && isOnlyNull && others[0].types && !others[0].comments) {
    return { ...others[0], types: [...others[0].types, 'null'] };
  }
  const anyOf = [...others, ...(values.length > 0 ? [literalsOf(values)] : []), ...(bare.size > 0 ? [{ types }] : [])];
  return anyOf.length > 1 ? { anyOf } : (anyOf[0] ?? NOTHING);
}

export function literalsOf(values: readonly Value[]): SchemaModel {
  return { types: [...new Set(values.map(typeName))], values };
}
