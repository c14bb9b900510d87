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
      const cases = (type.cases ?? []).map((each) => each.type);
      return [...refined, ...type.bases, ...members, ...(type.extra ? [type.extra] : []), ...type.choices, ...cases];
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

/**
 * Set for an array or object whose schema has no `type` and nothing else that insists on one: it requires no key
 * and forbids none. Real documents do put other values there. OpenAPI files leave `type` out by habit, and mean it.
 */
export function guessedKind(type: Type): 'array' | 'object' | undefined {
  const { nodes } = type;
  if (nodes.length === 0 || nodes.some((node) => node.types || node.origin.file.dialect.openapi)) return undefined;
  if (type.kind === 'union') {
    const guesses = type.variants.flatMap((variant) => guessedKind(variant) ?? []);
    return guesses.length === 1 ? guesses[0] : undefined;
  }
  if (type.kind !== 'object') return type.kind === 'array' ? type.kind : undefined;
  const insists =
    type.extra?.kind === 'never' || type.choices.length > 0 || type.properties.some((each) => each.required);
  return insists ? undefined : type.kind;
}
