import type { Annotations } from '../../schema/node.ts';
import type { Value } from '../../value/value.ts';
import { mergeNotes } from './notes.ts';
import type { ObjectType, Property, Type } from './types.ts';

/** The types that a type is made of, the defined ones that it builds on first. */
export function partsOf(type: Type): Type[] {
  const refined = type.refines ? [type.refines] : [];
  switch (type.kind) {
    case 'array':
      return [...refined, ...type.prefix, type.items];
    case 'object': {
      const members = [...type.properties, ...type.patterns].map((member) => member.type);
      return [...refined, ...type.bases, ...members, ...(type.extra ? [type.extra] : []), ...type.choices];
    }
    case 'union':
      return [...refined, ...type.variants];
    case 'nullable':
      return [...refined, type.type];
    default:
      return refined;
  }
}

/** An object with no known keys and no choices: all it has are `patterns` and `extra`. */
export function isMap(object: ObjectType): boolean {
  return object.properties.length === 0 && object.choices.length === 0;
}

export function withoutNull(type: Type): Type {
  return type.kind === 'nullable' ? type.type : type;
}

export function acceptsNull({ kind }: Type): boolean {
  return kind === 'nullable' || kind === 'null' || kind === 'unknown';
}

/** The only value of a type that has just one. */
export function constantOf(type: Type): Value | undefined {
  if (type.kind === 'null') return null;
  return type.kind === 'enum' && type.members.length === 1 ? type.members[0].value : undefined;
}

/** What is said at a property, filled in from what its type says. */
export function notesOf({ notes, type }: Property): Annotations {
  return mergeNotes([notes, type.notes, withoutNull(type).notes]);
}
