import { JsonKnifeError } from '../diagnostics/error.ts';
import { quote } from '../diagnostics/words.ts';
import { parseJsonValue } from '../formats/json/parse.ts';
import { stringify } from '../formats/json/write.ts';
import { type Bytes, isUtf8 } from '../platform/platform.ts';
import type { SchemaNode } from '../schema/node.ts';
import { conjuncts, schemasForKey } from '../schema/walk.ts';
import { firstAccepted, followChoices, hasChoices, readAsWanted, spelledValue } from '../validate/conversion.ts';
import type { Validator } from '../validate/validator.ts';
import { type ObjectValue, typeName, type Value } from '../value/value.ts';
import { itemSchemaAt, kindsOf, mayBe, propertySchema } from './value-kinds.ts';

/** Text that is not in the form that its style or media type demands. */
export class MalformedText extends Error {}

/** Decodes text without its byte order mark. `subject` is what a message calls it. */
export function decodeCharacters(bytes: Bytes, charset: string, subject: string): string {
  if (/^utf-?8$/i.test(charset)) {
    if (!isUtf8(bytes)) throw new MalformedText(`${subject} is not valid UTF-8`);
    return bytes.toString('utf8', bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf ? 3 : 0);
  }
  try {
    return new TextDecoder(charset, { fatal: true }).decode(bytes);
  } catch {
    throw new MalformedText(`${subject} cannot be read in the charset ${quote(charset)}`);
  }
}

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

/** Reads what was sent for one member of an object, as a schema for that member wants it. */
export type MemberReader = (schema: SchemaNode | undefined) => Value;

/** Gives the texts of parameters and form fields the types that their schemas want. */
export class TextReader {
  constructor(readonly validator: Validator) {}

  choose(schema: SchemaNode | undefined, readings: readonly Value[]): Value {
    return schema ? firstAccepted(this.validator, schema, readings) : readings[0];
  }

  /** Where the schema wants both, `5` is a number, and `null` is a string. */
  scalar(schema: SchemaNode | undefined, text: string): Value {
    if (!schema) return text;
    const spelled = text === '' ? null : spelledValue(schema, text, true);
    if (spelled === undefined || (spelled === null && !mayBe(schema, 'null'))) return text;
    const { types } = kindsOf(schema);
    if (types?.size === 1) return types.has(typeName(spelled)) ? spelled : text;
    return readAsWanted(this.validator, schema, text, spelled === null ? [text, null] : [spelled, text]);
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
    const fields = new Map<string, MemberReader>();
    for (const [name, texts] of groupByName(members)) fields.set(name, (member) => this.repeated(member, texts));
    return this.members(schema, fields);
  }

  /**
   * Reads each member by all that any branch says of it. If that gives an invalid object, the members choose their
   * branch, and those that it refuses are read again by that branch alone: `q=10115` is a string beside `by=zip`.
   */
  members(schema: SchemaNode | undefined, fields: ReadonlyMap<string, MemberReader>): ObjectValue {
    const { validator } = this;
    const first: ObjectValue = new Map();
    for (const [name, read] of fields) first.set(name, read(propertySchema(schema, name)));
    const root = schema && validator.asRead(schema);
    if (!root || !hasChoices(root) || validator.accepts(root, first)) return first;
    const readBy = (chosen: SchemaNode, given: Value): Value => {
      const parts = conjuncts(chosen);
      let object = given as ObjectValue;
      for (const [name, read] of fields) {
        for (const member of parts.flatMap((part) => schemasForKey(part, name, validator.patterns))) {
          if (member.never || validator.accepts(member, object.get(name) as Value)) continue;
          if (object === given) object = new Map(object);
          object.set(name, read(member));
        }
      }
      return parts.reduce((current: Value, part) => followChoices(validator, part, current, readBy, true), object);
    };
    return readBy(root, first) as ObjectValue;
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
