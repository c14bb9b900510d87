import { JsonKnifeError } from '../../diagnostics/error.ts';
import { placeOfNode, type SchemaNode, type SchemaType } from '../../schema/node.ts';
import { ownValues } from '../../schema/tags.ts';
import { findBases } from './bases.ts';
import { conditionalSchemas } from './cases.ts';
import { affordable, everyBranchExtends, isTagged } from './choices.ts';
import {
  addressOfClause,
  type Choice,
  type Clause,
  type Clauses,
  type ClausesKey,
  hasObjectShape,
  isChoice,
  isNode,
  limitsOnlyKinds,
} from './clauses.ts';
import { mergeConstraints } from './constraints.ts';
import { baseOf, commonValues } from './enums.ts';
import { ALL_KINDS, KINDS, type Kinds, kindNames } from './kinds.ts';
import { leafTypeOf } from './leaves.ts';
import { fillArray, fillObject } from './members.ts';
import { localNotes, mergeNotes } from './notes.ts';
import { plainType } from './plain.ts';
import type {
  ArrayType,
  ConditionalCase,
  ModelOptions,
  Mutable,
  ObjectType,
  ScalarType,
  Type,
  UnionType,
} from './types.ts';
import { unionOf } from './unions.ts';

/** Merging recursive schemas can give a type for every subset of them. */
const MAX_MERGED_TYPES = 50_000;

/**
 * Makes one type for each set of clauses. The members of objects and arrays are filled in later, from a queue, so
 * that cycles close and a long chain of references needs no deep stack.
 */
export class TypeBuilder {
  private readonly built = new Map<ClausesKey, Map<Kinds, Type>>();
  private readonly sources = new Map<Type, { clauses: readonly Clause[]; kinds: Kinds }>();
  private readonly leaves = new Map<SchemaNode, ScalarType>();
  private readonly unfilled: (() => void)[] = [];
  private mergedCount = 0;

  constructor(
    private readonly clauses: Clauses,
    private readonly definitions: ReadonlySet<SchemaNode>,
    private readonly options: ModelOptions,
    private readonly families: ReadonlyMap<SchemaNode, SchemaNode>,
  ) {}

  readonly typeOf = (nodes: readonly SchemaNode[]): Type => {
    const leaf = nodes.length === 1 ? this.leafOf(nodes[0]) : undefined;
    if (leaf) return leaf;
    const relevant = nodes.length > 1 ? nodes.filter((node) => this.clauses.matters(node)) : nodes;
    const family = relevant.length === 1 ? this.families.get(this.clauses.unwrap(relevant[0])) : undefined;
    const clauses = this.clauses.ofAll(family ? [family] : relevant);
    if (relevant.length < 2) return this.typeOfClauses(clauses, ALL_KINDS);
    // A schema that only repeats the `type` of another should not make a new type of it.
    const shaping = relevant.filter((node) => !this.clauses.ofAll([node]).every(limitsOnlyKinds));
    return this.typeOfClauses(this.clauses.ofAll(shaping), this.clauses.meant(clauses));
  };

  /** Completes every type made so far. */
  finish(): void {
    for (const fill of this.unfilled) fill();
    this.unfilled.length = 0;
  }

  addressOf(type: Type): string {
    const source = this.isLeaf(type) ? { clauses: type.nodes, kinds: KINDS[type.kind] } : this.sources.get(type);
    if (source) return [...source.clauses.map(addressOfClause).sort(), source.kinds].join('\n');
    if (type.kind === 'nullable') return `nullable(${this.addressOf(type.type)})`;
    if (type.kind === 'union') return `union(${type.variants.map((variant) => this.addressOf(variant))})`;
    return type.kind === 'enum' ? JSON.stringify(type.members.map(({ value }) => value)) : type.kind;
  }

  /** `stated` holds the kinds that something outside these clauses has limited the value to. */
  private typeOfClauses(clauses: readonly Clause[], stated: Kinds): Type {
    const leaf = clauses.length === 1 && isNode(clauses[0]) ? this.leafOf(clauses[0]) : undefined;
    if (leaf && (stated & KINDS[leaf.kind]) === KINDS[leaf.kind]) return leaf;
    const meant = this.clauses.meant(clauses);
    const kinds = stated === ALL_KINDS ? meant : stated & this.clauses.allowed(clauses);
    if (clauses.length === 0) return this.build(clauses, kinds, stated);
    const key = this.clauses.keyOf(clauses);
    const known = this.built.get(key)?.get(kinds);
    if (known) return known;
    const head = kinds === meant ? this.clauses.headOf(key) : undefined;
    if (!head && clauses.length > 1) this.countMerged(clauses[0]);
    const type: Mutable<Type> = this.build(clauses, kinds, kinds === meant ? ALL_KINDS : kinds);
    const isNew = !this.sources.has(type) && !this.isLeaf(type);
    if (isNew) this.describe(type, clauses, kinds, head);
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

  private countMerged(clause: Clause): void {
    if (++this.mergedCount <= MAX_MERGED_TYPES) return;
    throw new JsonKnifeError('combining these schemas goes past the limit of 50,000 types', {
      code: 'limit',
      place: placeOfNode(isChoice(clause) ? clause.owner : clause),
    });
  }

  private describe(type: Mutable<Type>, clauses: readonly Clause[], kinds: Kinds, head?: SchemaNode): void {
    this.sources.set(type, { clauses, kinds });
    if (head && clauses.length === 1) {
      type.nodes = [head];
      type.constraints = mergeConstraints(type.nodes, type.kind);
      type.notes = localNotes(type.nodes);
      return;
    }
    type.nodes = [
      ...new Set(clauses.map((clause) => (isChoice(clause) && type.kind === 'union' ? clause.owner : clause))),
    ].filter(isNode);
    type.constraints = mergeConstraints(type.nodes, type.kind);
    const inherited = { ...mergeNotes(clauses.filter(isNode)), title: undefined };
    const inline = head ? [head] : clauses.filter(isNode).filter((node) => !this.definitions.has(node));
    // A subtype has the default or format of its base, but not its title; and an object speaks for itself.
    type.notes = mergeNotes([localNotes(inline), type.kind === 'object' ? {} : inherited]);
    this.unfilled.push(() =>
      findBases(type, clauses, kinds, head, {
        index: this.clauses,
        definitions: this.definitions,
        typeOf: this.typeOf,
      }),
    );
  }

  private build(clauses: readonly Clause[], kinds: Kinds, stated: Kinds): Type {
    if (kinds === 0) return plainType('never');
    const nodes = clauses.filter(isNode);
    const orNull: Type[] = kinds & KINDS.null ? [plainType('null')] : [];
    const wrapped = clauses.slice(1);
    const onlyAddsNull =
      orNull.length > 0 &&
      wrapped.length > 0 &&
      limitsOnlyKinds(clauses[0]) &&
      this.clauses.meant(wrapped) === (kinds & ~KINDS.null);
    // `nullable` around a `$ref` leaves the target as it is, and so keeps its name.
    if (onlyAddsNull) return unionOf([this.typeOfClauses(wrapped, ALL_KINDS), ...orNull]);
    if (nodes.some(ownValues)) {
      const members = commonValues(nodes, kinds);
      return unionOf(
        members.length > 0 ? [Object.assign(plainType('enum'), { base: baseOf(members), members }), ...orNull] : orNull,
      );
    }
    if (clauses.some(isChoice)) return this.buildChoices(clauses, kinds, stated, orNull);
    if (kinds === ALL_KINDS && !nodes.some((node) => node.types)) return plainType('unknown');
    const names = kindNames(kinds, nodes.find((node) => node.types)?.types);
    if (names.length === 1) return this.buildKind(names[0], clauses);
    return unionOf(names.map((name) => this.typeOfClauses(name === 'null' ? [] : clauses, KINDS[name])));
  }

  private buildKind(kind: SchemaType, clauses: readonly Clause[]): Type {
    if (kind === 'array') {
      const array: Mutable<ArrayType> = Object.assign(plainType(kind), { prefix: [], items: plainType('unknown') });
      this.unfilled.push(() => fillArray(array, this.typeOf));
      return array;
    }
    if (kind !== 'object') return plainType(kind);
    const choices = clauses.filter(isChoice).map((choice) => this.choiceBeside(choice));
    const object: Mutable<ObjectType> = Object.assign(plainType(kind), {
      properties: [],
      patterns: [],
      choices,
      bases: [],
    });
    const [outermost, ...inner] = clauses.filter(isNode);
    this.unfilled.push(() => {
      fillObject(object, outermost ? [...inner, outermost] : [], this.typeOf);
      if (this.options.cases) object.cases = this.casesOf(object.nodes);
    });
    return object;
  }

  private casesOf(nodes: readonly SchemaNode[]): ConditionalCase[] {
    return conditionalSchemas(nodes, this.clauses).flatMap(([when, schema]) => {
      const type = this.clauses.matters(schema) && this.typeOfClauses(this.clauses.ofAll([schema]), KINDS.object);
      return type && (type.kind === 'object' || type.kind === 'union') ? { when, type } : [];
    });
  }

  private choiceBeside(choice: Choice): UnionType {
    const whole = this.clauses.of(choice.owner);
    const type = this.typeOfClauses(whole.length === 2 && limitsOnlyKinds(whole[0]) ? whole : [choice], KINDS.object);
    return type.kind === 'union' ? type : Object.assign(plainType('union'), { variants: [type] });
  }

  private buildChoices(all: readonly Clause[], kinds: Kinds, stated: Kinds, orNull: readonly Type[]): Type {
    const choices = all.filter(isChoice);
    const clauses = all.filter((clause) => !choices.some((choice) => everyBranchExtends(choice, clause, this.clauses)));
    const branchesOf = ({ branches }: Choice) =>
      branches.map((branch) => this.clauses.ofAll(branch)).filter((branch) => this.clauses.allowed(branch) & kinds);
    const settled = choices.find((choice) => branchesOf(choice).length < 2);
    const tagged = this.options.expandsTaggedChoices ? choices.find(isTagged) : undefined;
    const isRecord = choices.length > 1 || clauses.filter(isNode).some(hasObjectShape);
    if (!settled && !tagged && isRecord && kinds & KINDS.object) {
      if (kinds === KINDS.object) return this.buildKind('object', clauses);
      return unionOf([kinds & ~KINDS.object, KINDS.object].map((part) => this.typeOfClauses(clauses, part)));
    }
    const choice = settled ?? tagged ?? choices[0];
    const kept = new Set(affordable([choice, ...choices.filter((other) => other !== choice)]).slice(1));
    const rest = clauses.filter((clause) => (isChoice(clause) ? kept.has(clause) : !limitsOnlyKinds(clause)));
    const limit = stated & this.clauses.allowed(clauses.filter(isNode));
    const variants = branchesOf(choice).map((branch) => this.typeOfClauses([...new Set([...branch, ...rest])], limit));
    return unionOf([...variants, ...orNull]);
  }
}
