import type { ObjectType, Property, Type } from '../model/types.ts';
import { isRecord, occasionalProperties, taggedCasesOf } from './cases.ts';
import type { IndexSignature } from './signatures.ts';

export interface Inheritance {
  readonly bases: readonly ObjectType[];
  /** What the bases do not say, or say less strictly. */
  readonly properties: readonly Property[];
  readonly signatures: readonly IndexSignature[];
}

export function isInterface(type: Type): type is ObjectType {
  return (
    type.kind === 'object' && !type.refines && type.choices.length === 0 && !isRecord(type) && !taggedCasesOf(type)
  );
}

/** The bases that an interface can name after `extends` with no complaint from the compiler. The rest are copied. */
export function inheritanceOf(object: ObjectType, signaturesOf: (object: ObjectType) => IndexSignature[]): Inheritance {
  const own = new Map(object.properties.map((property) => [property.key, property]));
  const signatures = signaturesOf(object);
  const isOpen = (list: readonly IndexSignature[]): boolean =>
    list.length === 1 && list[0].types[0].kind === 'unknown' && list[0].key === 'string';
  const fits = (base: ObjectType): boolean => {
    const inherited = signaturesOf(base);
    const isUntyped = signatures.length === 0 || isOpen(signatures);
    const agrees = inherited.length === 0 ? isUntyped : isOpen(inherited) && isOpen(signatures);
    return agrees && base.properties.every(({ key, type }) => narrows(own.get(key)?.type, type));
  };
  const bases = object.bases.filter(
    (base) => isInterface(base) && occasionalProperties(base).length === 0 && fits(base),
  );
  const versions = new Map<string, Property[]>();
  for (const property of bases.flatMap(({ properties }) => properties)) {
    versions.set(property.key, [...(versions.get(property.key) ?? []), property]);
  }
  const isInherited = ({ key, type, required, notes }: Property): boolean =>
    versions
      .get(key)
      ?.every(
        (other) => other.type === type && other.required === required && other.notes.description === notes.description,
      ) ?? false;
  return {
    bases,
    properties: object.properties.filter((property) => !isInherited(property)),
    signatures: bases.some((base) => signaturesOf(base).length > 0) ? [] : signatures,
  };
}

/** Whether the first is certainly assignable to the second, given that its schema includes the other's. */
function narrows(type: Type | undefined, wider: Type): boolean {
  if (!type) return false;
  if (type === wider || type.refines === wider || wider.kind === 'unknown') return true;
  const base = type.kind === 'enum' ? type.base : type.kind;
  const isScalar = base === 'string' || base === 'boolean' || base === 'integer' || base === 'number';
  return isScalar && (base === wider.kind || (type.kind === 'enum' && wider.kind === 'enum'));
}
