import { paragraphsOf } from '../describe.ts';
import { notesOf, withoutNull } from '../model/inspect.ts';
import type { ObjectType, Property, Type } from '../model/types.ts';
import { spellOut, wordsOf } from '../naming/words.ts';
import type { GoField } from './file.ts';
import { ANY, collectionOf, type GoType, pointerTo } from './file.ts';
import { exportedName } from './names.ts';
import { type GoPattern, translatePattern } from './patterns.ts';
import { extraOf, goRoleOf, isRequired, leadsBack, omitsEmpty } from './properties.ts';
import { hasMethods } from './rules.ts';
import type { Struct } from './struct.ts';
import { addChoice, type Variants } from './variants.ts';

export interface PropertyField extends GoField {
  readonly key: string;
  readonly property: Property;
}

/** The fields of an object's struct, by what they hold. */
export interface ObjectFields {
  readonly object: ObjectType;
  readonly properties: readonly PropertyField[];
  readonly choices: readonly Variants[];
  /** Without a field, the pattern's keys are forbidden. */
  readonly patterns: readonly { readonly pattern: GoPattern; readonly field?: GoField }[];
  readonly extra?: GoField;
}

export function addObjectFields(struct: Struct, object: ObjectType): ObjectFields {
  const { file } = struct;
  const properties = addProperties(struct, object);
  const choices = object.choices.map((choice) => addChoice(struct, choice, object));
  const patterns = object.patterns.map(({ pattern, type }) => {
    if (type.kind === 'never') return { pattern: translatePattern(pattern) };
    const map = collectionOf('map', file.typeOf(type));
    const name = struct.claimName(map.label);
    const paragraphs = [`${name} holds the members whose keys match ${JSON.stringify(pattern.source)}.`];
    return { pattern: translatePattern(pattern), field: struct.add({ name, type: map, paragraphs }) };
  });
  const extraType = extraOf(object, file.options);
  if (!extraType) return { object, properties, choices, patterns };
  const name = struct.claimName('AdditionalProperties', undefined, () => 'ExtraProperties');
  const type = collectionOf('map', extraType === 'any' ? ANY : file.typeOf(extraType));
  const extra = struct.add({ name, type, paragraphs: [`${name} holds all other members.`] });
  return { object, properties, choices, patterns, extra };
}

function addProperties(struct: Struct, object: ObjectType): PropertyField[] {
  const { options } = struct.file;
  const properties = object.properties.filter((property) => goRoleOf(property, options) === 'field');
  const preferences = new Map(properties.map(({ key }) => [key, exportedName(wordsOf(key))]));
  const others = new Set(preferences.values());
  // Of `$id` and `id`, the plainer key has the better right to the name.
  const isPlain = (key: string): number => Number(/^[a-z\d]/i.test(key));
  const names = new Map(
    [...preferences]
      .sort(([a], [b]) => isPlain(b) - isPlain(a))
      .map(([key, preferred]) => [key, struct.claimName(preferred, others, () => exportedName(spellOut(key)))]),
  );
  return properties.map((property) => {
    const { key } = property;
    const name = names.get(key) as string;
    const type = fieldType(struct, object, property);
    // What a defined struct or enum says of itself stands at its declaration.
    const notes = hasMethods(withoutNull(property.type)) ? property.notes : notesOf(property);
    const paragraphs = paragraphsOf(notes, key);
    return struct.add({ name, type, key, property, paragraphs, omitEmpty: omitsEmpty(property, options) });
  });
}

function fieldType({ file }: Struct, owner: Type, property: Property): GoType {
  const { options } = file;
  const type = file.externalOf(property.notes, property.nodes) ?? file.typeOf(property.type);
  if (property.type.kind === 'nullable') return pointerTo(type);
  if (isRequired(property, options)) return leadsBack(property.type, owner) ? pointerTo(type) : type;
  return type.form === 'struct' || options.withZeroValues ? pointerTo(type) : type;
}
