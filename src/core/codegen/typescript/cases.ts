import { equal } from '../../value/equal.ts';
import { isMap } from '../model/inspect.ts';
import type { ConditionalCase, EnumMember, ObjectType, Property, Type } from '../model/types.ts';

/** Conditions that all test one required enum. Together they are a discriminated union. */
export interface TaggedCases {
  readonly key: string;
  /** Each value of the enum is in one group, with the types that it brings in. */
  readonly groups: readonly { readonly members: readonly EnumMember[]; readonly types: readonly Type[] }[];
  readonly cases: readonly ConditionalCase[];
}

export function taggedCasesOf({ properties, cases = [] }: ObjectType): TaggedCases | undefined {
  const testOf = ({ when }: ConditionalCase) =>
    when.tests.length === 1 && when.tests[0].values ? when.tests[0] : undefined;
  for (const { key, type, required } of cases.length > 0 ? properties : []) {
    const own = cases.filter((known) => testOf(known)?.key === key);
    if (own.length === 0 || !required || type.kind !== 'enum') continue;
    const groups = new Map<string, { members: EnumMember[]; types: Type[] }>();
    for (const member of type.members) {
      const applies = (known: ConditionalCase): boolean =>
        testOf(known)?.values?.some((value) => equal(value, member.value)) !== known.when.negated;
      const signature = own.map(applies).join();
      const group = groups.get(signature) ?? { members: [], types: own.filter(applies).map((known) => known.type) };
      group.members.push(member);
      groups.set(signature, group);
    }
    return { key, groups: [...groups.values()], cases: own };
  }
  return undefined;
}

/** By key, the properties that only the remaining cases declare. */
export function occasionalProperties(object: ObjectType): Property[][] {
  const { cases = [], properties, extra, patterns } = object;
  if (cases.length === 0 || patterns.length > 0 || (extra && extra.kind !== 'unknown')) return [];
  const tagged = taggedCasesOf(object)?.cases ?? [];
  const known = new Set(properties.map(({ key }) => key));
  const byKey = new Map<string, Property[]>();
  for (const property of cases.flatMap((each) => (tagged.includes(each) ? [] : declaredIn(each.type)))) {
    if (!known.has(property.key)) byKey.set(property.key, [...(byKey.get(property.key) ?? []), property]);
  }
  return [...byKey.values()];
}

function declaredIn(type: Type): Property[] {
  if (type.kind === 'union') return type.variants.flatMap(declaredIn);
  if (type.kind !== 'object') return [];
  const inner = [...type.choices, ...(type.cases ?? []).map((each) => each.type)];
  return [...type.properties.filter(({ declared }) => declared), ...inner.flatMap(declaredIn)];
}

/** Whether TypeScript has nothing but index signatures to write for it. */
export function isRecord(object: ObjectType): boolean {
  return isMap(object) && occasionalProperties(object).length === 0;
}
