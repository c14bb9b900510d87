import { JsonKnifeError } from '../../diagnostics/error.ts';
import { placeOfNode, type SchemaNode, type SchemaType } from '../../schema/node.ts';
import { ownValues, tagsOf } from '../../schema/tags.ts';
import { conditionalSchemas } from './cases.ts';
import { mergeConstraints } from './constraints.ts';
import { baseOf, commonValues } from './enums.ts';
import {
  addressOfFacet,
  type Choice,
  type Facet,
  type Facets,
  type FacetsKey,
  hasObjectShape,
  hasShape,
  isChoice,
  isHollow,
  isNode,
} from './facets.ts';
import { ALL_KINDS, KINDS, type Kinds, kindNames } from './kinds.ts';
import { leafTypeOf } from './leaves.ts';
import { fillArray, fillObject } from './members.ts';
import { localNotes, mergeNotes } from './notes.ts';
import { plainType } from './plain.ts';
import type { ArrayType, Case, ModelOptions, ObjectType, Open, ScalarType, Type, UnionType } from './types.ts';
import { unionOf } from './unions.ts';

/** Choices that apply together multiply. Past this many combinations the later ones are left out. */
const MAX_COMBINATIONS = 64;
/** Merging recursive schemas can give a type for every subset of them. */
const MAX_MERGED_TYPES = 50_000;

/**
 * Makes one type for each set of facets. The members of objects and arrays are filled in later, from a queue, so
 * that cycles close and a long chain of references needs no deep stack.
 */
export class TypeBuilder {
  private readonly built = new Map<FacetsKey, Map<Kinds, Type>>();
  private readonly sources = new Map<Type, { facets: readonly Facet[]; kinds: Kinds }>();
  private readonly leaves = new Map<SchemaNode, ScalarType>();
  private readonly unfilled: (() => void)[] = [];
  private mergedCount = 0;

  constructor(
    private readonly facets: Facets,
    private readonly definitions: ReadonlySet<SchemaNode>,
    private readonly options: ModelOptions,
    private readonly families: ReadonlyMap<SchemaNode, SchemaNode>,
  ) {}

  readonly typeOf = (nodes: readonly SchemaNode[]): Type => {
    const leaf = nodes.length === 1 ? this.leafOf(nodes[0]) : undefined;
    if (leaf) return leaf;
    const telling = nodes.length > 1 ? nodes.filter((node) => this.facets.matters(node)) : nodes;
    const family = telling.length === 1 ? this.families.get(this.facets.unwrap(telling[0])) : undefined;
    const facets = this.facets.ofAll(family ? [family] : telling);
    if (telling.length < 2) return this.typeOfFacets(facets, ALL_KINDS);
    // A schema that only repeats the `type` of another should not make a new type of it.
    const solid = telling.filter((node) => !this.facets.ofAll([node]).every(isHollow));
    return this.typeOfFacets(this.facets.ofAll(solid), this.facets.meant(facets));
  };

  /** Completes every type made so far. */
  finish(): void {
    for (const fill of this.unfilled) fill();
    this.unfilled.length = 0;
  }

  addressOf(type: Type): string {
    const source = this.isLeaf(type) ? { facets: type.nodes, kinds: KINDS[type.kind] } : this.sources.get(type);
    if (source) return [...source.facets.map(addressOfFacet).sort(), source.kinds].join('\n');
    if (type.kind === 'nullable') return `nullable(${this.addressOf(type.type)})`;
    if (type.kind === 'union') return `union(${type.variants.map((variant) => this.addressOf(variant))})`;
    return type.kind === 'enum' ? JSON.stringify(type.members.map(({ value }) => value)) : type.kind;
  }

  /** `stated` holds the kinds that something outside these facets has limited the value to. */
  private typeOfFacets(facets: readonly Facet[], stated: Kinds): Type {
    const leaf = facets.length === 1 && isNode(facets[0]) ? this.leafOf(facets[0]) : undefined;
    if (leaf && (stated & KINDS[leaf.kind]) === KINDS[leaf.kind]) return leaf;
    const meant = this.facets.meant(facets);
    const kinds = stated === ALL_KINDS ? meant : stated & this.facets.allowed(facets);
    if (facets.length === 0) return this.build(facets, kinds, stated);
    const key = this.facets.keyOf(facets);
    const known = this.built.get(key)?.get(kinds);
    if (known) return known;
    const head = kinds === meant ? this.facets.headOf(key) : undefined;
    if (!head && facets.length > 1) this.countMerged(facets[0]);
    const type: Open<Type> = this.build(facets, kinds, kinds === meant ? ALL_KINDS : kinds);
    const isNew = !this.sources.has(type) && !this.isLeaf(type);
    if (isNew) this.describe(type, facets, kinds, head);
    if (head && this.definitions.has(head) && !type.definition) {
      type.definition = head;
      type.notes = mergeNotes([localNotes([head]), type.notes]);
    }
    this.built.set(key, (this.built.get(key) ?? new Map()).set(kinds, type));
    return type;
  }

  private leafOf(node: SchemaNode): ScalarType | undefined {
    const known = this.leaves.get(node);
    const leaf = known ?? leafTypeOf(node);
    if (!leaf || known || this.definitions.has(node)) return known;
    this.leaves.set(node, leaf);
    return leaf;
  }

  private isLeaf(type: Type): type is ScalarType {
    return this.leaves.get(type.nodes[0]) === type;
  }

  private countMerged(facet: Facet): void {
    if (++this.mergedCount <= MAX_MERGED_TYPES) return;
    throw new JsonKnifeError('combining these schemas goes past the limit of 50,000 types', {
      code: 'limit',
      place: placeOfNode(isChoice(facet) ? facet.owner : facet),
    });
  }

  private describe(type: Open<Type>, facets: readonly Facet[], kinds: Kinds, head?: SchemaNode): void {
    this.sources.set(type, { facets, kinds });
    if (head && facets.length === 1) {
      type.nodes = [head];
      type.constraints = mergeConstraints(type.nodes, type.kind);
      type.notes = localNotes(type.nodes);
      return;
    }
    type.nodes = [
      ...new Set(facets.map((facet) => (isChoice(facet) && type.kind === 'union' ? facet.owner : facet))),
    ].filter(isNode);
    type.constraints = mergeConstraints(type.nodes, type.kind);
    const inherited = { ...mergeNotes(facets.filter(isNode)), title: undefined };
    const inline = head ? [head] : facets.filter(isNode).filter((node) => !this.definitions.has(node));
    // A subtype has the default or format of its base, but not its title; and an object speaks for itself.
    type.notes = mergeNotes([localNotes(inline), type.kind === 'object' ? {} : inherited]);
    this.unfilled.push(() => this.findBases(type, facets, kinds, head));
  }

  private build(facets: readonly Facet[], kinds: Kinds, stated: Kinds): Type {
    if (kinds === 0) return plainType('never');
    const nodes = facets.filter(isNode);
    const orNull: Type[] = kinds & KINDS.null ? [plainType('null')] : [];
    const wrapped = facets.slice(1);
    const onlyAddsNull =
      orNull.length > 0 &&
      wrapped.length > 0 &&
      isHollow(facets[0]) &&
      this.facets.meant(wrapped) === (kinds & ~KINDS.null);
    // `nullable` around a `$ref` leaves the target as it is, and so keeps its name.
    if (onlyAddsNull) return unionOf([this.typeOfFacets(wrapped, ALL_KINDS), ...orNull]);
    if (nodes.some(ownValues)) {
      const members = commonValues(nodes, kinds);
      return unionOf(
        members.length > 0 ? [Object.assign(plainType('enum'), { base: baseOf(members), members }), ...orNull] : orNull,
      );
    }
    if (facets.some(isChoice)) return this.buildChoices(facets, kinds, stated, orNull);
    if (kinds === ALL_KINDS && !nodes.some((node) => node.types)) return plainType('unknown');
    const names = kindNames(kinds, nodes.find((node) => node.types)?.types);
    if (names.length === 1) return this.buildKind(names[0], facets);
    return unionOf(names.map((name) => this.typeOfFacets(name === 'null' ? [] : facets, KINDS[name])));
  }

  private buildKind(kind: SchemaType, facets: readonly Facet[]): Type {
    if (kind === 'array') {
      const array: Open<ArrayType> = Object.assign(plainType(kind), { prefix: [], items: plainType('unknown') });
      this.unfilled.push(() => fillArray(array, this.typeOf));
      return array;
    }
    if (kind !== 'object') return plainType(kind);
    const choices = facets.filter(isChoice).map((choice) => this.choiceBeside(choice));
    const object: Open<ObjectType> = Object.assign(plainType(kind), {
      properties: [],
      patterns: [],
      choices,
      bases: [],
    });
    const [outermost, ...inner] = facets.filter(isNode);
    this.unfilled.push(() => {
      fillObject(object, outermost ? [...inner, outermost] : [], this.typeOf);
      if (this.options.cases) object.cases = this.casesOf(object.nodes);
    });
    return object;
  }

  private casesOf(nodes: readonly SchemaNode[]): Case[] {
    return conditionalSchemas(nodes, this.facets).flatMap(([when, schema]) => {
      const type = this.facets.matters(schema) && this.typeOfFacets(this.facets.ofAll([schema]), KINDS.object);
      return type && (type.kind === 'object' || type.kind === 'union') ? { when, type } : [];
    });
  }

  private choiceBeside(choice: Choice): UnionType {
    const whole = this.facets.of(choice.owner);
    const type = this.typeOfFacets(whole.length === 2 && isHollow(whole[0]) ? whole : [choice], KINDS.object);
    return type.kind === 'union' ? type : Object.assign(plainType('union'), { variants: [type] });
  }

  private buildChoices(all: readonly Facet[], kinds: Kinds, stated: Kinds, orNull: readonly Type[]): Type {
    const choices = all.filter(isChoice);
    const facets = all.filter((facet) => !choices.some((choice) => this.everyBranchExtends(choice, facet)));
    const branchesOf = ({ branches }: Choice) =>
      branches.map((branch) => this.facets.ofAll(branch)).filter((branch) => this.facets.allowed(branch) & kinds);
    const settled = choices.find((choice) => branchesOf(choice).length < 2);
    const tagged = this.options.expandsTaggedChoices ? choices.find((choice) => this.isTagged(choice)) : undefined;
    const isRecord = choices.length > 1 || facets.filter(isNode).some(hasObjectShape);
    if (!settled && !tagged && isRecord && kinds & KINDS.object) {
      if (kinds === KINDS.object) return this.buildKind('object', facets);
      return unionOf([kinds & ~KINDS.object, KINDS.object].map((part) => this.typeOfFacets(facets, part)));
    }
    const choice = settled ?? tagged ?? choices[0];
    const kept = new Set(affordable([choice, ...choices.filter((other) => other !== choice)]).slice(1));
    const rest = facets.filter((facet) => (isChoice(facet) ? kept.has(facet) : !isHollow(facet)));
    const limit = stated & this.facets.allowed(facets.filter(isNode));
    const variants = branchesOf(choice).map((branch) => this.typeOfFacets([...new Set([...branch, ...rest])], limit));
    return unionOf([...variants, ...orNull]);
  }

  private isTagged({ owner, branches }: Choice): boolean {
    if (owner.discriminator) return true;
    const keys = branches.map((branch) => branch.flatMap((node) => [...tagsOf(node).keys()]));
    return keys[0].some((key) => keys.every((own) => own.includes(key)));
  }

  /** True of a base that lists its subtypes, each of which has its properties already. */
  private everyBranchExtends({ branches }: Choice, base: Facet): boolean {
    const isCopy = (facet: Facet): boolean => facet === base || (isNode(facet) && facet.baseOf === base);
    return isNode(base) && hasShape(base) && branches.every((branch) => this.facets.ofAll(branch).some(isCopy));
  }

  private findBases(type: Open<Type>, facets: readonly Facet[], kinds: Kinds, head?: SchemaNode): void {
    if (facets.length < 2) return;
    const own = new Set(facets);
    const covered = new Set<Facet>();
    const bases: Type[] = [];
    for (const node of facets.filter(isNode)) {
      if (node === head || covered.has(node) || !this.definitions.has(node)) continue;
      const inherited = this.facets.of(node);
      if (inherited.length === facets.length || !inherited.every((facet) => own.has(facet))) continue;
      if (this.facets.meant(inherited) !== kinds) continue;
      for (const facet of inherited) covered.add(facet);
      bases.push(this.typeOf([node]));
    }
    const addsShape = facets.some((facet) => !covered.has(facet) && (isChoice(facet) || hasShape(facet)));
    if (bases.length === 1 && !addsShape && bases[0] !== type && bases[0].definition) type.refines = bases[0];
    if (type.kind === 'object')
      type.bases = bases.filter((base) => base.kind === 'object').filter((base) => base !== type);
  }
}

function affordable(choices: readonly Choice[]): Choice[] {
  let combinations = 1;
  return choices.filter(({ branches }, index) => {
    combinations *= branches.length;
    return index === 0 || combinations <= MAX_COMBINATIONS;
  });
}
