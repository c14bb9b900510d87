import { JsonKnifeError } from '../diagnostics/error.ts';
import { parseJsonValue } from '../formats/json/parse.ts';
import { stringify } from '../formats/json/write.ts';
import type { SchemaNode } from '../schema/node.ts';
import type { Validator } from '../validate/validator.ts';
import { isJsonNumber, numberFromText } from '../value/number.ts';
import type { Value } from '../value/value.ts';
import { itemSchemaAt, kindsOf, propertySchema } from './value-kinds.ts';

/** Text that is not in the form that its style or media type demands. */
export class MalformedText extends Error {}

export function parseJsonText(text: string): Value {
  try {
    return parseJsonValue(text, 'JSON', { strict: true, warn: () => {} });
  } catch (error) {
    if (!(error instanceof JsonKnifeError)) throw error;
    const where = error.line === undefined ? '' : ` at line ${error.line}, column ${error.column}`;
    throw new MalformedText(`malformed JSON${where}: ${error.message}`);
  }
}

/** The value of the text as a list of one, or an empty list if it is not JSON. */
export function jsonOrNothing(text: string): Value[] {
  try {
    return [parseJsonText(text)];
  } catch (error) {
    if (error instanceof MalformedText) return [];
    throw error;
  }
}

/** A value as the text of a parameter or a field. A container, for which no style has a rule there, is JSON. */
export function valueText(value: Value): string {
  if (value === null) return '';
  return typeof value === 'string' ? value : stringify(value);
}

/** Gives the texts of parameters and form fields the types that their schemas want. */
export class TextReader {
  constructor(private readonly validator: Validator) {}

  /** The first reading that the schema accepts, or else the first, so that the validator can say what is wrong. */
  choose(schema: SchemaNode | undefined, readings: readonly Value[]): Value {
    if (readings.length === 1 || !schema) return readings[0];
    const accepted = readings.findIndex((reading) => this.validator.accepts(schema, reading));
    return readings[Math.max(accepted, 0)];
  }

  scalar(schema: SchemaNode | undefined, text: string): Value {
    const { types } = kindsOf(schema);
    const readings: Value[] = types ? [] : [text];
    if ((!types || types.has('number')) && isJsonNumber(text)) readings.push(numberFromText(text));
    if ((!types || types.has('boolean')) && (text === 'true' || text === 'false')) readings.push(text === 'true');
    if ((types?.has('object') && text.startsWith('{')) || (types?.has('array') && text.startsWith('['))) {
      readings.push(...jsonOrNothing(text));
    }
    if (types?.has('string')) readings.push(text);
    if (types?.has('null') && (text === '' || text === 'null')) readings.push(null);
    return readings.length > 0 ? this.choose(schema, readings) : text;
  }

  array(schema: SchemaNode | undefined, texts: readonly string[]): Value[] {
    return texts.map((text, index) => this.scalar(itemSchemaAt(schema, index), text));
  }

  /** The values of a name that may be repeated: an array if it is, or if the schema wants one. */
  repeated(schema: SchemaNode | undefined, texts: readonly string[]): Value {
    if (texts.length > 1) return this.array(schema, texts);
    const { types } = kindsOf(schema);
    if (!types?.has('array')) return this.scalar(schema, texts[0]);
    const readings: Value[] = [this.array(schema, texts)];
    if (types.size > 1) readings.unshift(this.scalar(schema, texts[0]));
    if (texts[0] === '') readings.push([]);
    return this.choose(schema, readings);
  }

  object(schema: SchemaNode | undefined, members: Iterable<readonly [name: string, text: string]>): Value {
    const object = new Map<string, Value>();
    for (const [name, texts] of groupByName(members)) {
      object.set(name, this.repeated(propertySchema(schema, name), texts));
    }
    return object;
  }
}

export function groupByName<Item>(pairs: Iterable<readonly [string, Item]>): Map<string, Item[]> {
  const groups = new Map<string, Item[]>();
  for (const [name, item] of pairs) {
    const group = groups.get(name);
    if (group) group.push(item);
    else groups.set(name, [item]);
  }
  return groups;
}
