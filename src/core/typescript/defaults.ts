// Works out how an input differs from a result of the same type: what the server fills in, and which keys a map takes.

import type ts from 'typescript-compiler';
import { EXTENSIONS } from '../openapi/contract.ts';
import { fromPlain } from '../value/plain.ts';
import { isArray, isNumber, isObject, type ObjectValue, type Value } from '../value/value.ts';
import { type DocComment, hasTag } from './comments.ts';
import { readingsOf } from './keywords.ts';
import { commentOf, isHidden } from './members.ts';
import { childrenOf, type Definition, NOTHING, OTHER_MEMBERS, reachableSchemas, type SchemaModel } from './model.ts';
import { NUMERIC_KEY } from './patterns.ts';
import type { Project } from './project.ts';
import { setTaggedValues } from './tagged-values.ts';
import { alternativesOf, isRecord, isUrlType } from './web-types.ts';
import { DraftWriter } from './writer.ts';

const defaultTag = ({ tags }: DocComment): string | undefined =>
  tags.findLast(({ name }) => name === 'default' || name === 'defaultValue')?.text;

/** Returns the tag that keeps a client from setting a member, if there is one. */
export function barringTag(project: Project, member: ts.Symbol): 'hidden' | 'readOnly' | undefined {
  if (isHidden(project, member)) return 'hidden';
  const comment = commentOf(project, member);
  const isReadOnly =
    hasTag(comment, 'readOnly') && !comment.tags.some((tag) => tag.name === 'readOnly' && /^false/.test(tag.text));
  return isReadOnly ? 'readOnly' : undefined;
}

/** Returns the value of `x-filled`: the defaults of a type's members that no client may set. */
export function filledMembers(project: Project, type: ts.Type): ObjectValue | undefined {
  const filled: ObjectValue = new Map();
  for (const member of type.getProperties()) {
    const text = barringTag(project, member) && defaultTag(commentOf(project, member));
    if (text === undefined || text === 'undefined') continue;
    const parts = alternativesOf(project.checker.getTypeOfSymbol(member));
    const [first] = readingsOf(text).flatMap((value) => parts.flatMap((part) => filling(project, part, value) ?? []));
    if (first) filled.set(member.name, fromPlain(first));
  }
  return filled.size > 0 ? filled : undefined;
}

/** A hidden member has no schema, as its type may have no JSON form, so its default is judged by the type. */
function filling(project: Project, type: ts.Type, value: Value): object | undefined {
  const { checker } = project;
  const takes = (given: ts.Type): boolean => checker.isTypeAssignableTo(given, type);
  const as = (jsType?: string): object => ({ default: value, [EXTENSIONS.jsType]: jsType });
  if (typeof value === 'string') {
    if (type.getSymbol()?.name === 'Date' && /^\d{4}-/.test(value) && !Number.isNaN(Date.parse(value)))
      return as('Date');
    if (isUrlType(type) && URL.canParse(value)) return as('URL');
    return takes(checker.getStringLiteralType(value)) ? as() : undefined;
  }
  if (isNumber(value)) {
    if (takes(checker.getNumberLiteralType(Number(String(value))))) return as();
    return takes(checker.getBigIntType()) && /^-?\d+$/.test(String(value)) ? as('bigint') : undefined;
  }
  if (isArray(value)) return checker.isArrayLikeType(type) ? as() : undefined;
  if (isObject(value)) return isRecord(project, type) ? as() : undefined;
  return takes(value === null ? checker.getNullType() : value ? checker.getTrueType() : checker.getFalseType())
    ? as()
    : undefined;
}

/** Gives the schemas of inputs their own form. A named type that a result has too gets a second name for that form. */
export class InputSchemas {
  private readonly defaulted: ReadonlySet<SchemaModel>;
  private readonly changed: Set<SchemaModel>;
  private readonly shared: ReadonlySet<Definition | undefined>;
  private readonly copies = new Map<Definition, Definition>();

  constructor(project: Project, inputs: readonly SchemaModel[], results: readonly SchemaModel[]) {
    const all = reachableSchemas(inputs);
    this.defaulted = withValidDefaults(project, all);
    this.shared = new Set(reachableSchemas(results).map(({ ref }) => ref));
    this.changed = new Set(
      all.filter((one) => takesOnlyNumbers(one) || this.required(one)?.length !== one.required?.length),
    );
    for (let size = 0; size < this.changed.size; ) {
      size = this.changed.size;
      for (const one of all)
        if ((one.ref ? [one.ref.schema] : childrenOf(one)).some((child) => this.changed.has(child)))
          this.changed.add(one);
    }
  }

  hasDefault(schema: SchemaModel): boolean {
    return this.defaulted.has(schema);
  }

  readonly of = (schema: SchemaModel): SchemaModel => {
    if (!this.changed.has(schema)) return schema;
    if (schema.ref) return { ...schema, ref: this.definition(schema.ref) };
    const { anyOf, allOf, prefixItems, items, additionalProperties: others } = schema;
    const map = (members?: ReadonlyMap<string, SchemaModel>): typeof members =>
      members && new Map(Array.from(members, ([key, member]) => [key, this.of(member)]));
    return {
      ...schema,
      anyOf: anyOf?.map(this.of),
      allOf: allOf?.map(this.of),
      prefixItems: prefixItems?.map(this.of),
      items: items && this.of(items),
      properties: map(schema.properties),
      patternProperties: map(schema.patternProperties),
      additionalProperties: takesOnlyNumbers(schema) ? NOTHING : others && this.of(others),
      required: this.required(schema),
    };
  };

  /** A member with one possible value may be what tells the alternatives of a union apart, so it stays required. */
  private required({ required, properties }: SchemaModel): string[] | undefined {
    return required?.filter((name) => {
      const member = properties?.get(name);
      return !member || !this.hasDefault(member) || member.values?.length === 1;
    });
  }

  private definition(original: Definition): Definition {
    const known = this.copies.get(original);
    if (known) return known;
    const names = this.shared.has(original) ? original.names.map((name) => `${name}Input`) : original.names;
    const copy = { ...original, names, isGeneric: original.isGeneric || this.shared.has(original) };
    this.copies.set(original, copy);
    copy.schema = this.of(original.schema);
    return copy;
  }
}

function takesOnlyNumbers({ patternProperties, additionalProperties }: SchemaModel): boolean {
  return patternProperties?.has(NUMERIC_KEY) === true && additionalProperties === OTHER_MEMBERS;
}

/** A default that its schema refuses is left out of the description, which only writing the schema can show. */
function withValidDefaults(project: Project, schemas: readonly SchemaModel[]): Set<SchemaModel> {
  const tagged = schemas.filter(({ comments, format }) => format !== 'binary' && comments?.some(defaultTag));
  const quiet: Project = Object.create(project, { warn: { value: () => {} } });
  const writer = new DraftWriter(quiet, tagged, { draft: '2020-12', section: '/components/schemas' });
  const written = tagged.map((schema) => writer.write(schema));
  const document = fromPlain({ openapi: '3.1.0', components: { schemas: writer.definitions() } });
  setTaggedValues(quiet, document as ObjectValue, writer.valueTags);
  return new Set(tagged.filter((_, index) => written[index].has('default')));
}
