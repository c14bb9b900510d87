import { constantOf, partsOf } from '../model/inspect.ts';
import type { Condition, Property, Type, TypeModel, UnionType } from '../model/types.ts';
import { countEach } from './scope.ts';
import { splitWords, type Words, wordsOf, wordsOfValue } from './words.ts';

/** Where an inline type is written. */
export interface Placement {
  readonly parent: Type;
  readonly role: 'property' | 'item' | 'value' | 'variant' | 'choice' | 'case' | 'non-null';
  /** What it adds to its parent's name: the property's key, `item`, or the tag of a variant. */
  readonly words: Words;
  /** The defined type that it is a part of. */
  readonly home: Type;
}

export interface PlacedTypes {
  /** Each defined type, followed by the inline types within it. */
  readonly order: readonly Type[];
  readonly placements: ReadonlyMap<Type, Placement>;
}

const SCALARS = new Set(['boolean', 'integer', 'number', 'string', 'unknown']);

type InlineChild = readonly [type: Type, role: Placement['role'], words: Words];

/** Gives every inline type one parent, except the scalars of properties. An inherited property belongs to the base that declares it. */
export function layOut(model: TypeModel): PlacedTypes {
  const placements = new Map<Type, Placement>();
  const members = new Map<Type, Type[]>();
  const children = new Map<Type, Type[]>();
  const adopt = (parent: Type, home: Type): Type[] => {
    const inline = children.get(parent) ?? [];
    for (const [type, role, words] of children.has(parent) ? [] : inlineChildrenOf(parent)) {
      if (type.definition || placements.has(type) || members.has(type)) continue;
      placements.set(type, { parent, role, words, home });
      inline.push(type);
    }
    children.set(parent, inline);
    return inline;
  };
  const place = (home: Type): void => {
    if (members.has(home)) return;
    const placed: Type[] = [];
    members.set(home, placed);
    for (const stack = [home]; stack.length > 0; ) {
      const parent = stack.pop() as Type;
      placed.push(parent);
      for (const base of basesOf(parent)) place(base);
      for (const type of adopt(parent, home).toReversed()) stack.push(type);
    }
  };
  const homes = model.types.filter((type) => type.definition);
  // Other unions can hold the inside of a nullable or a variant too, but it is its definition's first.
  for (const home of homes) if (home.kind === 'nullable' || home.kind === 'union') adopt(home, home);
  for (const home of homes) place(home);
  return { order: homes.flatMap((home) => members.get(home) ?? []), placements };
}

function basesOf(type: Type): readonly Type[] {
  return [...(type.refines ? [type.refines] : []), ...(type.kind === 'object' ? type.bases : [])];
}

/** Most properties are scalars or references, and splitting their keys into words would be wasted. */
function canBeNamed({ kind, definition }: Type): boolean {
  return !definition && !SCALARS.has(kind);
}

function inlineChildrenOf(type: Type): InlineChild[] {
  switch (type.kind) {
    case 'nullable':
      return [[type.type, 'non-null', []]];
    case 'union':
      return type.variants.map((variant, index) => [variant, 'variant', variantWords(type, index)]);
    case 'array':
      return [
        ...type.prefix.map((item, index): InlineChild => [item, 'item', ['item', String(index + 1)]]),
        [type.items, 'item', ['item']],
      ];
    case 'object':
      return [
        ...type.properties
          .filter(({ type }) => canBeNamed(type))
          .map(({ key, type }): InlineChild => [type, 'property', wordsOf(key)]),
        ...type.patterns.map((member): InlineChild => [member.type, 'value', ['value']]),
        ...(type.extra ? [[type.extra, 'value', ['value']] as const] : []),
        ...type.choices.map((choice): InlineChild => [choice, 'choice', ['choice']]),
        ...(type.cases ?? []).map(({ when, type }): InlineChild => [type, 'case', conditionWords(when)]),
      ];
    default:
      return [];
  }
}

function conditionWords({ tests: [test], negated }: Condition): Words {
  if (!test) return ['case'];
  if (test.values?.length) return [...(negated ? ['not'] : []), ...wordsOfValue(test.values[0])];
  return [negated ? 'without' : 'with', ...wordsOf(test.key)];
}

const wordsByUnion = new WeakMap<UnionType, Words[]>();

/** What tells a variant from its siblings: its tag, its kind, a key that it alone has, or its position. */
export function variantWords(union: UnionType, index: number): Words {
  if (union.discriminator) return wordsOfValue(union.discriminator.values[index][0]);
  const words = wordsByUnion.get(union) ?? untaggedWords(union.variants);
  wordsByUnion.set(union, words);
  return words[index];
}

function untaggedWords(variants: readonly Type[]): Words[] {
  const kindCounts = countEach(variants.map(({ kind }) => kind));
  const tags = soleTraits(variants, ({ type }) => constantOf(type));
  const requiredKeys = soleTraits(variants, ({ key, required }) => required && key);
  const keys = soleTraits(variants, ({ key, type }) => type.kind !== 'never' && key);
  return variants.map(({ kind }, index) => {
    if (kindCounts.get(kind) === 1) return [kind];
    const key = requiredKeys[index] ?? keys[index];
    return tags[index] ?? (key ? ['with', ...key] : ['variant', String(index + 1)]);
  });
}

/** For each variant, the words of the first text that one of its properties gives and no other variant's does. */
function soleTraits(variants: readonly Type[], traitOf: (property: Property) => unknown): (Words | undefined)[] {
  const traits = variants.map((type) =>
    type.kind === 'object' ? type.properties.map(traitOf).filter((trait) => typeof trait === 'string') : [],
  );
  const counts = countEach(traits.flat());
  return traits.map((own) => {
    const words = splitWords(own.find((trait) => counts.get(trait) === 1) ?? '');
    return words.length > 0 ? words : undefined;
  });
}

/** Adds to `named` what it takes for every cycle to pass through a name. */
export function breakCycles(order: readonly Type[], named: Set<Type>): void {
  const finished = new Set<Type>();
  const trail = new Set<Type>();
  const visit = (type: Type): void => {
    if (finished.has(type) || SCALARS.has(type.kind)) return;
    trail.add(type);
    for (const part of partsOf(type)) {
      if (SCALARS.has(part.kind)) continue;
      if (trail.has(part)) named.add(part.kind === 'nullable' && !named.has(part) ? part.type : part);
      else if (!named.has(part)) visit(part);
    }
    trail.delete(type);
    finished.add(type);
  };
  for (const type of order) visit(type);
}
