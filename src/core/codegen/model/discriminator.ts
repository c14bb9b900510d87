import { dereference } from '../../schema/walk.ts';
import { Interner } from '../../value/interner.ts';
import { isScalar, type Value } from '../../value/value.ts';
import type { Discriminator, ObjectType, Property, Type, UnionType } from './types.ts';

export function findDiscriminator(union: UnionType): Discriminator | undefined {
  const groups = union.variants.map(objectsIn);
  if (groups.length < 2 || !groups.every((group) => group !== undefined)) return undefined;
  const stated = union.nodes.find((node) => node.discriminator)?.discriminator;
  const tags = groups[0][0].properties.filter(({ type }) => type.kind === 'enum').map(({ key }) => key);
  const keys = [...(stated ? [stated.propertyName] : []), ...tags];
  const isRequired = (key: string): boolean => groups.flat().every((object) => propertyAt(object, key)?.required);
  for (const key of new Set([...keys.filter((key) => key === stated?.propertyName || isRequired(key)), ...keys])) {
    const constants = groups.map((group) => constantsAt(group, key));
    if (areDisjoint(constants)) return { key, values: constants, required: isRequired(key), mapped: false };
    if (key !== stated?.propertyName) continue;
    const values = union.variants.map(({ definition }) => {
      const listed = [...stated.mapping].filter(([, target]) => dereference(target) === definition);
      return listed.length > 0 ? listed.map(([value]) => value) : (definition?.origin.path.slice(-1) ?? []);
    });
    if (areDisjoint(values)) return { key, values, required: isRequired(key), mapped: true };
  }
  return undefined;
}

function objectsIn(type: Type): ObjectType[] | undefined {
  if (type.kind === 'object') return [type];
  const groups = type.kind === 'union' ? type.variants.map(objectsIn) : [undefined];
  return groups.every((group) => group !== undefined) ? [...new Set(groups.flat())] : undefined;
}

function propertyAt(object: ObjectType, key: string): Property | undefined {
  return object.properties.find((property) => property.key === key);
}

/** Empty unless every object limits the key to some scalars. */
function constantsAt(objects: readonly ObjectType[], key: string): Value[] {
  const interner = new Interner();
  const values: Value[] = [];
  for (const object of objects) {
    const type = propertyAt(object, key)?.type;
    if (type?.kind !== 'enum' || !type.members.every(({ value }) => isScalar(value))) return [];
    for (const { value } of type.members) if (interner.size === interner.idOf(value)) values.push(value);
  }
  return values;
}

function areDisjoint(lists: readonly (readonly Value[])[]): boolean {
  const interner = new Interner();
  return lists.every((values) => values.length > 0 && values.every((value) => interner.size === interner.idOf(value)));
}
