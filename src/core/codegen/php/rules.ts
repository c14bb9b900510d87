import type { SchemaNode } from '../../schema/node.ts';
import { dereference, reachable } from '../../schema/walk.ts';
import { directParts } from '../model/facets.ts';
import type { ArrayType, ObjectType, Type, UnionType } from '../model/types.ts';
import { type ConditionSources, Conditions, type KnownType } from './conditions.ts';
import type { Constants } from './constants.ts';
import type { Imports, Namespace } from './context.ts';
import { isExclusive } from './exclusive.ts';
import { extraSlot, fieldsOf, isFreeForm, itemSlot, patternSlot, type Slot } from './fields.ts';
import {
  ANY,
  anyOf,
  listArguments,
  NEVER,
  numberArguments,
  objectArguments,
  orOtherType,
  rule,
  stringArguments,
  where,
} from './keywords.ts';
import { type Expression, keyed, list, stringLiteral } from './syntax.ts';

/** Writes the rules of one class: what import() checks, and which classes it builds. */
export class RuleWriter {
  private readonly sources: ConditionSources;

  constructor(
    private readonly namespace: Namespace,
    private readonly imports: Imports,
    private readonly constants: Constants,
  ) {
    this.sources = {
      translate: (pattern) => namespace.pattern(pattern),
      classRule: (node, known) => {
        const type = namespace.typeWithClass(node);
        if (!type) return undefined;
        const named = type.kind === 'nullable' ? rule('nullable', [this.referTo(type.type)]) : this.referTo(type);
        const mayDiffer = known !== type.kind && namespace.typeless.of({ type, nodes: [node] });
        return mayDiffer ? orOtherType(named) : named;
      },
    };
  }

  /** The rule of a place, given the rule that `write` gives for its type. */
  ruleAt(slot: Slot, write = (type: Type): Expression => this.referTo(type)): Expression {
    const { type, nodes } = slot;
    const isInlineNullable = type.kind === 'nullable' && this.namespace.module.nameOf(type) === undefined;
    const inner = isInlineNullable ? type.type : type;
    const covered = schemasOf(inner);
    const uncovered = applying([...nodes, ...type.nodes]).filter((node) => !covered.has(node));
    const isTypeless = this.namespace.typeless.of(slot);
    const base = isTypeless ? orOtherType(write(inner)) : write(inner);
    const checked = where(base, this.conditions(uncovered, inner, isTypeless ? undefined : knownTypeOf(inner)));
    return isInlineNullable ? rule('nullable', [checked]) : checked;
  }

  /** The rule of a type in full, whether or not it has a class. `needsMembers` is for the rule of an object's class. */
  spellOut(type: Type, needsMembers = false): Expression {
    const own = new Set(schemasOf(type));
    const parts = type.kind === 'union' ? type.variants : type.kind === 'nullable' ? [type.type] : [];
    for (const node of own) if (parts.length > 0 && parts.every((part) => schemasOf(part).has(node))) own.delete(node);
    const base = type.kind === 'object' && needsMembers ? this.object(type) : this.shapeOf(type);
    return where(base, this.conditions([...own], type, knownTypeOf(type)));
  }

  private referTo(type: Type): Expression {
    const name = this.imports.classOf(type);
    if (name !== undefined) return `${name}::class`;
    const refined = type.kind === 'object' && type.refines && this.imports.classOf(type.refines);
    if (!refined || !type.refines) return this.spellOut(type);
    const covered = schemasOf(type.refines);
    const added = [...schemasOf(type)].filter((node) => !covered.has(node));
    const limits = added.flatMap((node) => new Conditions(this.sources).shape({ ...node, types: undefined }, 'object'));
    return where(`${refined}::class`, [...limits, ...this.conditions(added, type, 'object')]);
  }

  private shapeOf(type: Type): Expression {
    switch (type.kind) {
      case 'unknown':
        return ANY;
      case 'never':
        return NEVER;
      case 'null':
      case 'boolean':
        return rule(type.kind);
      case 'integer':
      case 'number':
        return rule(type.kind, [], numberArguments(type.constraints));
      case 'string':
        return rule('string', [], stringArguments(type.constraints, this.sources.translate));
      case 'enum':
        return rule('enum', [list(type.members.map(({ value }) => this.constants.referTo(value)))]);
      case 'array':
        return this.array(type);
      case 'object':
        return isFreeForm(type) ? rule('anyObject') : this.object(type);
      case 'union':
        return this.union(type);
      case 'nullable':
        return rule('nullable', [this.referTo(type.type)]);
    }
  }

  private array(array: ArrayType): Expression {
    const prefix = array.prefix.map((_, index) => this.ruleAt(itemSlot(array, index)));
    const named = listArguments(array.constraints, prefix, this.ruleAt(itemSlot(array)));
    const { items, ...others } = named;
    return items && prefix.length === 0 ? rule('list', [items], others) : rule('list', [], named);
  }

  private object(object: ObjectType): Expression {
    const extra = extraSlot(object);
    const members = {
      properties: object.properties.map((property) => [property.key, this.ruleAt(property)] as const),
      required: object.properties.filter(({ required }) => required).map(({ key }) => key),
      patterns: object.patterns.map((member) => [member.pattern, this.ruleAt(patternSlot(object, member))] as const),
      extra: extra ? this.ruleAt(extra) : ANY,
    };
    // A scalar is the same value whichever rule reads it, and the conditions of the object check it.
    const conditional = fieldsOf(object)
      .filter(({ isConditional }) => isConditional)
      .map(({ key, sources }) => [key, sources.filter(({ type }) => isBuilt(type))] as const)
      .filter(([, sources]) => sources.length > 0)
      .map(([key, sources]) => [key, anyOf(sources.map(({ type }) => this.referTo(type)))] as const);
    return rule('object', [], {
      ...objectArguments(object.constraints, members, this.sources.translate),
      variantProperties: conditional.length > 0 ? keyed(conditional) : undefined,
    });
  }

  union(union: UnionType): Expression {
    const { variants, discriminator } = union;
    const rules = variants.map((variant) => this.referTo(variant));
    if (!discriminator?.values.flat().every((value) => typeof value === 'string')) {
      return isExclusive(union, this.sources.translate) ? rule('oneOf', rules) : anyOf(rules);
    }
    const tagged = discriminator.values.flatMap((tags, index) =>
      tags.map((tag) => [String(tag), rules[index]] as const),
    );
    return rule('tagged', [stringLiteral(discriminator.key), keyed(tagged)]);
  }

  /** What the schemas ask of a value beyond its type. */
  private conditions(nodes: readonly SchemaNode[], type: Type, known: KnownType): Expression[] {
    if (type.kind === 'never') return [];
    const isChoice = type.kind === 'union' || type.kind === 'enum' || type.kind === 'nullable';
    const isChosen = (branch: SchemaNode): boolean => {
      const node = dereference(branch);
      return schemasOf(type).has(node) || (node.oneOf ?? node.anyOf ?? []).some(isChosen);
    };
    return nodes.flatMap((node) => {
      const writer = new Conditions(this.sources);
      const open = (['anyOf', 'oneOf'] as const).filter(
        (keyword) => !isChoice && (node[keyword]?.length ?? 0) > 1 && !node[keyword]?.some(isChosen),
      );
      return [
        ...(type.kind === 'unknown' ? writer.shape(node, known) : []),
        ...open.flatMap((keyword) => writer.choice(node, keyword, known)),
        ...writer.leftovers(node, known),
      ];
    });
  }
}

function applying(nodes: readonly SchemaNode[]): SchemaNode[] {
  return reachable(nodes, directParts);
}

const schemasByType = new WeakMap<Type, ReadonlySet<SchemaNode>>();

/** The schemas that the rule of a type answers for. */
function schemasOf(type: Type): ReadonlySet<SchemaNode> {
  let schemas = schemasByType.get(type);
  if (!schemas) {
    const owners =
      type.kind === 'object' ? type.choices.flatMap(({ nodes, variants }) => (variants.length > 1 ? nodes : [])) : [];
    schemas = new Set(applying([...type.nodes, ...owners]));
    schemasByType.set(type, schemas);
  }
  return schemas;
}

function knownTypeOf({ kind }: Type): KnownType {
  if (kind === 'integer') return 'number';
  return kind === 'object' || kind === 'array' || kind === 'string' || kind === 'number' ? kind : undefined;
}

/** Whether reading may give another value than the data itself. */
function isBuilt(type: Type): boolean {
  if (type.kind === 'nullable') return isBuilt(type.type);
  if (type.kind === 'union') return type.variants.some(isBuilt);
  return type.kind === 'object' || type.kind === 'array' || type.kind === 'integer';
}
