import type { Value } from '../../value/value.ts';
import { withoutNull } from '../model/inspect.ts';
import type { ObjectType, Type, UnionType } from '../model/types.ts';
import { paragraphsOf } from './comments.ts';
import { jsonLiteral } from './enums.ts';
import { pointerTo } from './file.ts';
import { extraOf, isRequired, leafOf, openingsOf } from './properties.ts';
import { builtinOf, isStruct } from './rules.ts';
import type { Field, Struct } from './struct.ts';
import { type Call, chain, stringLiteral } from './syntax.ts';

/** A union among the fields of a struct: all of it, or a choice beside the properties of `owner`. */
export interface Variants {
  readonly union: UnionType;
  readonly owner?: ObjectType;
  /** For each variant. Those of one Go type share a field, and one that only requires keys of the owner has none. */
  readonly fields: readonly (Field | undefined)[];
}

/** The order in which variants are tried when their keys do not decide: the narrower first. */
const TRIAL_ORDER: readonly Type['kind'][] = ['enum', 'boolean', 'integer', 'number', 'string', 'array'];

export function unionDeclarations(struct: Struct, union: UnionType): string[] {
  const { support } = struct.file;
  struct.keepsSource &&= openingsOf(union) !== undefined || union.variants.some((each) => mayChange(each, union));
  const variants = addVariants(struct, union);
  return struct.declarations({
    read: () => [
      `${support.name('ReadUnion')}(data)`,
      ...readVariants(struct, variants),
      ...struct.readOthers(union, false),
    ],
    write: () => [support.call('w.union', ...valuesOf(struct, variants))],
  });
}

/** Whether a variant can take a valid value and write it otherwise: a float, a time, or a null meant for a rival. */
function mayChange(variant: Type, union: UnionType): boolean {
  const builtin = builtinOf(leafOf(variant) ?? variant);
  if (builtin === 'float64' || builtin === 'time.Time') return true;
  return (
    builtin !== undefined &&
    (variant.kind === 'array' || variant.kind === 'object') &&
    rivalsOf(union, variant.kind) > 1
  );
}

function addVariants(struct: Struct, union: UnionType, owner?: ObjectType): Variants {
  const byType = new Map<string, Field>();
  const fields = union.variants.map((variant) => {
    if (owner && addsNothing(variant, owner, false)) return undefined;
    const type = pointerTo(struct.file.typeOf(variant));
    const paragraphs = isStruct(variant) || variant.kind === 'enum' ? [] : paragraphsOf(variant.notes, type.label);
    const field = byType.get(type.text) ?? struct.add({ name: struct.claimName(type.label), type, paragraphs });
    byType.set(type.text, field);
    return field;
  });
  return { union, owner, fields };
}

/** The same for a choice, which gets no fields if it only narrows what the object has a typed field for. */
export function addChoice(struct: Struct, union: UnionType, owner: ObjectType): Variants {
  const isRedundant = union.variants.every((variant) => addsNothing(variant, owner, true));
  return isRedundant
    ? { union, owner, fields: union.variants.map(() => undefined) }
    : addVariants(struct, union, owner);
}

function addsNothing(variant: Type, owner: ObjectType, mayNarrow: boolean): boolean {
  const isTyped = (type: Type): boolean => type.kind !== 'unknown' && (type.kind !== 'object' || isStruct(type));
  return objectsIn(variant).every(
    (object) =>
      !holdsUndeclared(object) &&
      object.properties.every(({ key, declared, type }) => {
        const own = owner.properties.find((property) => property.key === key);
        return own && (!declared || (mayNarrow && (isTyped(own.type) || !isTyped(type))));
      }),
  );
}

/** The objects that a variant may turn out to be, with the variants of their choices. */
function objectsIn(variant: Type): ObjectType[] {
  const reached = new Set([variant]);
  for (const type of reached) {
    for (const part of type.kind === 'union' ? type.variants : type.kind === 'object' ? type.choices : [])
      reached.add(part);
  }
  return [...reached].filter((type) => type.kind === 'object');
}

function holdsUndeclared({ patterns, extra }: ObjectType): boolean {
  return patterns.length > 0 || (extra !== undefined && extra.kind !== 'never' && extra.kind !== 'unknown');
}

export function valuesOf(struct: Struct, { fields }: Variants): string[] {
  return [...new Set(fields)].flatMap((field) => (field ? struct.value(field) : []));
}

export function readVariants(struct: Struct, variants: Variants): string[] {
  const { support, options } = struct.file;
  const { union, owner, fields } = variants;
  support.enable('variants');
  const rank = (index: number): number => TRIAL_ORDER.indexOf(union.variants[index].kind) + 1 || TRIAL_ORDER.length + 1;
  const order = [...union.variants.keys()].sort((a, b) => rank(a) - rank(b));
  const losesKeys = (object: ObjectType): boolean => isStruct(object) && !object.extra && !extraOf(object, options);
  const picksAll =
    union.nodes.some(({ anyOf }) => anyOf) &&
    !union.discriminator &&
    rivalsOf(union, 'object') > 1 &&
    (owner !== undefined || objectsIn(union).some(losesKeys));
  const statements = order.flatMap((index) => {
    const field = fields[index];
    const start = support.call('r.variant', field ? struct.address(field) : 'nil');
    return formsOf(variants, index).map((form) => chain(start, hintsOf(struct, variants, form, picksAll)));
  });
  return [
    ...[...new Set(statements)].flatMap((statement) => statement.split('\n')),
    support.call(picksAll ? 'r.pickAll' : 'r.pickOne'),
  ];
}

/** How many variants could take a value of this kind. */
function rivalsOf({ variants }: UnionType, kind: 'object' | 'array'): number {
  return variants.filter((variant) => variant.kind === kind || variant.kind === 'union').length;
}

/** One way in which a variant can look. */
interface Form {
  readonly type: Type;
  readonly hasField: boolean;
  readonly tag?: { readonly key: string; readonly values: readonly Value[] };
}

/** A tagged union decodes any value with one of its tags, so among rivals each of its variants is described. */
function formsOf({ union, fields }: Variants, index: number): Form[] {
  const formOf = ({ variants, discriminator }: UnionType, at: number): Form => ({
    type: variants[at],
    hasField: fields[index] !== undefined,
    tag: discriminator && { key: discriminator.key, values: discriminator.values[at] },
  });
  const variant = union.variants[index];
  const hasRivals = !union.discriminator && rivalsOf(union, 'object') > 1;
  return hasRivals && variant.kind === 'union' && variant.discriminator?.required
    ? variant.variants.map((_, at) => formOf(variant, at))
    : [formOf(union, index)];
}

/** The calls that tell the reader what a variant looks like, as far as its rivals make that necessary. */
function hintsOf(struct: Struct, { union, owner }: Variants, form: Form, picksAll: boolean): Call[] {
  const { file } = struct;
  const { discriminator } = union;
  const { type: variant, tag } = form;
  const isList = variant.kind === 'array' && !isStruct(variant) && rivalsOf(union, 'array') > 1;
  const subject = isList ? withoutNull(variant.items) : variant;
  const objects = objectsIn(subject);
  const own = subject.kind === 'object' ? subject.properties.filter((each) => isRequired(each, file.options)) : [];
  const required = new Set(discriminator?.required ? [discriminator.key] : own.map(({ key }) => key));
  const needsKeys = owner ? form.hasField : !discriminator?.required && (isList || rivalsOf(union, 'object') > 1);
  const keys = new Set(needsKeys ? objects.flatMap(({ properties }) => properties.map(({ key }) => key)) : []);
  const known = [...keys].filter((key) => !required.has(key));
  const holdsAll = (object: ObjectType): boolean => !isStruct(object) || extraOf(object, file.options) !== undefined;
  const isOpen = owner ? objects.some(holdsUndeclared) : picksAll && objects.length > 0 && objects.every(holdsAll);
  const calls: (Call | false | undefined)[] = [
    tag && ['when', stringLiteral(tag.key), ...tag.values.map((value) => jsonLiteral(value, file))],
    required.size > 0 && ['requires', ...Array.from(required, stringLiteral)],
    known.length > 0 && ['knows', ...known.map(stringLiteral)],
    isOpen && ['open'],
  ];
  const made = calls.filter((call): call is Call => Boolean(call));
  for (const [method] of made) file.support.use(`v.${method}`);
  return made;
}
