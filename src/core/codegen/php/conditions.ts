import { rawKeyword, type SchemaNode, type SchemaType } from '../../schema/node.ts';
import { isJson } from '../describe.ts';
import { listedValues } from '../model/kinds.ts';
import type { Constraints } from '../model/types.ts';
import {
  ANY,
  allOf,
  anyOf,
  countOf,
  listArguments,
  NEVER,
  numberArguments,
  objectArguments,
  orOtherType,
  rule,
  stringArguments,
  type Translate,
} from './keywords.ts';
import { type Expression, literal, type NamedArguments, stringLiteral } from './syntax.ts';

/** How many schemas one condition may spell out, and how many for telling `oneOf` from `anyOf`. */
const MAX_SCHEMAS = 400;
const MAX_EXCLUSIVE_SCHEMAS = 40;

/** The type of a value, where something else has checked it already. */
export type KnownType = 'object' | 'array' | 'string' | 'number' | undefined;

export interface ConditionSources {
  readonly translate: Translate;
  /** The rule that refers to the schema's class, if it has one. It may accept more than the schema does. */
  classRule(node: SchemaNode, known: KnownType): Expression | undefined;
}

/**
 * Writes rules straight from schemas, for what the type model leaves out: `not`, `if`, dependencies and the like.
 *
 * What cannot be checked (a format, a cycle, too large a schema) is left out, so the rule accepts more than the
 * schema. Under `not` and `if` that would refuse valid data, so there a rule is used only if it is exact.
 */
export class Conditions {
  private readonly trail = new Set<SchemaNode>();
  private isExact = true;

  constructor(
    private readonly sources: ConditionSources,
    private readonly wantsExact = false,
    private budget = MAX_SCHEMAS,
  ) {}

  /** The keywords of one schema that no type shows. */
  leftovers(node: SchemaNode, known: KnownType): Expression[] {
    const parts = [...this.negation(node, known), ...this.branching(node, known)];
    if (known === undefined || known === 'object') parts.push(...this.keyRules(node));
    if (node.contains && (known === undefined || known === 'array')) {
      // A rule that accepts too much would count too many.
      const exact = this.exactly([node.contains], undefined)?.[0];
      const counts = { minContains: countOf(node.minContains), maxContains: exact && countOf(node.maxContains) };
      parts.push(rule('contains', [exact ?? this.ruleOf(node.contains)], counts));
    }
    return parts;
  }

  choice(node: SchemaNode, keyword: 'anyOf' | 'oneOf', known: KnownType): Expression[] {
    const branches = node[keyword];
    if (!branches?.length) return [];
    const isExclusive = keyword === 'oneOf' && branches.length > 1;
    const exclusive = isExclusive && this.exactly(branches, known, MAX_EXCLUSIVE_SCHEMAS);
    if (exclusive) return [rule('oneOf', exclusive)];
    const variants = branches.map((branch) => this.ruleOf(branch, known));
    return variants.includes(ANY) ? [] : [anyOf(variants)];
  }

  /** The keywords that make a type, without those that combine schemas. */
  shape(node: SchemaNode, known: KnownType): Expression[] {
    if (node.never) return [NEVER];
    if ((node.format && node.assertsFormat) || node.unevaluatedItems || node.unevaluatedProperties)
      this.isExact = false;
    const values = listedValues(node)?.filter(isJson);
    const listed = values ? [values.length > 0 ? rule('enum', [literal(values)]) : NEVER] : [];
    if (node.types) {
      const variants = node.types.map((type) => rule(factoryOf(type), [], this.argumentsFor(node, type)));
      return [variants.length > 0 ? anyOf(variants) : NEVER, ...listed];
    }
    const implied = (known ? [known] : (['object', 'array', 'string', 'number'] as const)).flatMap((type) => {
      const named = this.argumentsFor(node, type);
      if (Object.values(named).every((value) => value === undefined)) return [];
      return [known ? rule(factoryOf(type), [], named) : orOtherType(rule(factoryOf(type), [], named))];
    });
    return [...implied, ...listed];
  }

  private ruleOf(node: SchemaNode, known?: KnownType): Expression {
    return allOf(this.partsOf(node, known));
  }

  private partsOf(node: SchemaNode, known: KnownType): Expression[] {
    const named = this.wantsExact ? undefined : this.sources.classRule(node, known);
    if (named) return [named];
    if (this.trail.has(node) || --this.budget < 0 || (this.wantsExact && !this.isExact)) {
      this.isExact = false;
      return [];
    }
    this.trail.add(node);
    const parts = [
      ...[node.ref ?? [], node.allOf ?? []].flat().flatMap((part) => this.partsOf(part, known)),
      ...this.shape(node, known),
      ...this.choice(node, 'anyOf', known),
      ...this.choice(node, 'oneOf', known),
      ...this.leftovers(node, known),
    ];
    this.trail.delete(node);
    const isNullable = rawKeyword(node, 'nullable') === true || rawKeyword(node, 'x-nullable') === true;
    const addsNull = isNullable && node.origin.file.dialect.lenient && parts.length > 0;
    return addsNull ? [rule('nullable', [allOf(parts)])] : parts;
  }

  /** Rules that accept just what the schemas do, if there are such. */
  private exactly(nodes: readonly SchemaNode[], known: KnownType, budget = MAX_SCHEMAS): Expression[] | undefined {
    const writer = this.wantsExact ? this : new Conditions(this.sources, true, budget);
    const rules = nodes.map((node) => writer.ruleOf(node, known));
    return writer.isExact ? rules : undefined;
  }

  private negation({ not }: SchemaNode, known: KnownType): Expression[] {
    const exact = not && this.exactly([not], known);
    return exact ? [rule('not', exact)] : [];
  }

  private branching(node: SchemaNode, known: KnownType): Expression[] {
    if (!node.if) return [];
    const [ifTrue, ifFalse] = [node.ifTrue, node.ifFalse].map((branch) => (branch ? this.ruleOf(branch, known) : ANY));
    if (ifTrue === ANY && ifFalse === ANY) return [];
    const test = this.exactly([node.if], known);
    if (!test) return ifTrue === ANY || ifFalse === ANY ? [] : [anyOf([ifTrue, ifFalse])];
    const branches = [
      ['then: ', ifTrue],
      ['else: ', ifFalse],
    ].filter(([, branch]) => branch !== ANY);
    return [rule('if', [...test, ...branches])];
  }

  private keyRules({
    dependentRequired = new Map(),
    dependentSchemas = new Map(),
    propertyNames,
  }: SchemaNode): Expression[] {
    const dependents = [
      ...Array.from(
        dependentRequired,
        ([key, keys]) => [key, rule('object', [], { required: literal([...keys]) })] as const,
      ),
      ...Array.from(dependentSchemas, ([key, schema]) => [key, this.ruleOf(schema, 'object')] as const),
    ].filter(([, dependent]) => dependent !== ANY);
    const names = propertyNames ? this.ruleOf(propertyNames, 'string') : ANY;
    return [
      ...dependents.map(([key, dependent]) => rule('ifPresent', [stringLiteral(key), dependent])),
      ...(names === ANY ? [] : [rule('propertyNames', [names])]),
    ];
  }

  private argumentsFor(node: SchemaNode, type: SchemaType): NamedArguments {
    const limits: Constraints = {
      ...node,
      multipleOf: node.multipleOf === undefined ? [] : [node.multipleOf],
      patterns: node.pattern ? [node.pattern] : [],
    };
    const ruleOf = (member: SchemaNode | undefined): Expression => (member ? this.ruleOf(member) : ANY);
    const translate: Translate = (pattern) => {
      const text = this.sources.translate(pattern);
      if (text === undefined) this.isExact = false;
      return text;
    };
    if (type === 'string') return stringArguments(limits, translate);
    if (type === 'number' || type === 'integer') return numberArguments(limits);
    if (type === 'array') return listArguments(limits, (node.prefixItems ?? []).map(ruleOf), ruleOf(node.items));
    if (type !== 'object') return {};
    const members = {
      properties: Array.from(node.properties ?? [], ([key, schema]) => [key, ruleOf(schema)] as const),
      required: node.required ?? [],
      patterns: (node.patternProperties ?? []).map(({ pattern, schema }) => [pattern, ruleOf(schema)] as const),
      extra: ruleOf(node.additionalProperties),
    };
    // At run time a listed key is not tried against the patterns, which the schema would do.
    if (members.properties.length > 0 && members.patterns.length > 0) this.isExact = false;
    return objectArguments(limits, members, translate);
  }
}

function factoryOf(type: SchemaType): string {
  return type === 'array' ? 'list' : type;
}
