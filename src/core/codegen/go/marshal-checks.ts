import { guessedKinds, withoutNull } from '../model/inspect.ts';
import { stringTags } from '../plans/variants.ts';
import type { ObjectFields, PropertyField } from './object-fields.ts';
import { builtinOf } from './rules.ts';
import type { Struct } from './struct.ts';
import { stringLiteral } from './syntax.ts';

// What MarshalJSON does so that UnmarshalJSON, and the schema, take what it writes.

/** A slice or map that is written even when nil, and for which null is no value. */
export function mustNotBeNil({ file }: Struct, { type, property, omitEmpty }: PropertyField): boolean {
  const isCollection = (type.form === 'slice' || type.form === 'map') && property.type.kind !== 'nullable';
  const isExternal = () =>
    file.externalOf(property.notes, property.nodes) ?? file.externalOf(property.type.notes, property.type.nodes);
  return isCollection && !omitEmpty && !isExternal();
}

/** The body for a struct whose tags say all else. Its receiver is a copy. */
export function fillNilCollections(struct: Struct, fields: readonly PropertyField[]): string[] {
  return [
    ...fields.flatMap((field) => [
      `if ${struct.value(field)} == nil {`,
      `\t${struct.value(field)} = ${field.type.text}{}`,
      '}',
    ]),
    `type plain ${struct.name}`,
    `text, err := ${struct.file.support.name('Encode')}(plain(${struct.self}))`,
    'return []byte(text), err',
  ];
}

/** Statements that give an empty tag among the object's own fields the value of the variant that is set. */
export function fillOwnTags(struct: Struct, { choices, properties }: ObjectFields): string[] {
  return choices.flatMap(({ union, fields }) => {
    const tags = stringTags(union);
    const own = properties.find(({ key, omitEmpty }) => key === tags?.key && !omitEmpty);
    const type = own && withoutNull(own.property.type);
    const isText =
      type &&
      own.type.form === 'scalar' &&
      (builtinOf(type) === 'string' || (type.kind === 'enum' && type.base === 'string'));
    if (!tags || !own || !isText) return [];
    return fields.flatMap((field, index) =>
      field
        ? [
            `if ${struct.value(field)} != nil && ${struct.value(own)} == "" {`,
            `\t${struct.value(own)} = ${stringLiteral(tags.values[index][0])}`,
            '}',
          ]
        : [],
    );
  });
}

/** Whether an empty field can leave out a key that the decoder demands, as under `anyOf: [{required: […]}, …]`. */
export function mayOmitRequired({ file: { options } }: Struct, { choices, properties }: ObjectFields): boolean {
  if (!options.validateRequired || options.skipUnmarshal) return false;
  return choices.length > 0 || properties.some(({ property, omitEmpty }) => property.required && omitEmpty);
}

/** Whether fields can be set in a way that the decoder refuses: a map with a wrong key, or a choice that does not hold. */
export function needsVerifying(struct: Struct, all: ObjectFields, mayBeNull: boolean): boolean {
  const { object, choices, patterns, extra } = all;
  const { options, isExact } = struct.file;
  // A struct that may be null or another kind remembers what its zero value writes, so writing that must not fail.
  if (options.skipUnmarshal || (isExact && (mayBeNull || guessedKinds(object).length > 0))) return false;
  const checksChoice = choices.some(({ fields }) => fields.some(Boolean));
  const forbidsKeys = extra !== undefined && object.properties.some(({ type }) => type.kind === 'never');
  const checksKeys =
    patterns.some(({ field }) => field) && (object.extra !== undefined || extra !== undefined || patterns.length > 1);
  return checksChoice || mayOmitRequired(struct, all) || forbidsKeys || checksKeys;
}
