import type ts from 'typescript-compiler';
import { declaredAnnotation, NO_BINDINGS } from './annotation.ts';
import { readComments } from './comments.ts';
import { filledMembers } from './defaults.ts';
import { lacksJsonForm, noJsonForm, serializedType } from './json-form.ts';
import { hasConstraints } from './keywords.ts';
import { hiddenNames, type Member, mappedAnnotation, mappedKeyAnnotation, membersOf } from './members.ts';
import {
  ANYTHING,
  isSameSchema,
  NOT_NULL,
  NOTHING,
  OTHER_MEMBERS,
  type SchemaModel,
  withComment,
  withoutRepeats,
} from './model.ts';
import { NUMERIC_KEY, patternOf } from './patterns.ts';
import type { Project } from './project.ts';
import { scalarSchema } from './scalars.ts';
import type { Converter, TypeUse } from './type-use.ts';
import { unionOf } from './unions.ts';
import { alternativesOf } from './web-types.ts';

/** The schema of an object, an array, a tuple or an intersection. */
export function structuredSchema(converter: Converter, use: TypeUse): SchemaModel {
  const { project } = converter;
  const { checker } = project;
  const { type } = use;
  if (type.isIntersection()) {
    // `{ kind: 'a' } & { kind: 'b' }` is `never`, but the checker reduces it only when asked.
    if (checker.isTypeAssignableTo(type, checker.getNeverType())) return NOTHING;
    const narrowing = type.types.filter((part) => isNoObject(project, part, use.node));
    // No JSON value is both an array and a scalar.
    if (new Set(narrowing.map((part) => checker.isArrayLikeType(part))).size > 1) return NOTHING;
    // Beside a string or an array, an object type is a brand, which says nothing about the value.
    const allOf = withoutRepeats(
      narrowing.map((part) =>
        converter.convert({ type: part, annotation: use.annotation, node: use.node, name: use.name }),
      ),
    );
    if (allOf.length > 0) return allOf.length === 1 ? allOf[0] : { allOf };
  }
  if (checker.isTupleType(type)) return tupleSchema(converter, use);
  const item = checker.isArrayLikeType(type) && type.getNumberIndexType();
  if (item) {
    const hasGaps = item.isUnion() && item.types.some(({ flags }) => flags & project.ts.TypeFlags.Undefined);
    if (
      hasGaps &&
      project.isService &&
      !project.isInPackage(use.node) &&
      !checker.isTypeAssignableTo(checker.getNullType(), item)
    ) {
      const message = 'a list in JSON has null in place of undefined, which this type does not allow';
      project.warn({ message, hint: 'add null to the type of the items', place: project.placeOf(use.node) });
    }
    const annotation = converter.annotations.item(use.annotation);
    const items = converter.convert({ type: item, annotation, node: use.node, name: `${use.name}Item`, isItem: true });
    return { types: ['array'], items };
  }
  if (lacksJsonForm(project, type)) throw noJsonForm(project, type, use.node);
  const serialized = serializedType(project, type);
  if (serialized) return converter.convert({ type: serialized, node: use.node, name: `${use.name}Json` });
  const members = membersOf(project, type, use.bindings ?? NO_BINDINGS);
  const isEmpty = type.getProperties().length === 0 && checker.getIndexInfosOfType(type).length === 0;
  // Anything but null is assignable to `{}`.
  return isEmpty && !converter.closed ? NOT_NULL : objectSchema(converter, use, members);
}

function isNoObject(project: Project, type: ts.Type, node: ts.Node): boolean {
  if (type.flags & project.ts.TypeFlags.NonPrimitive) return false;
  return project.checker.isArrayLikeType(type) || scalarSchema(project, type, node) !== undefined;
}

/** Whether a type is an intersection with a scalar or an array, such as `string & Brand`. */
export function isBranded(project: Project, { type, node }: TypeUse): boolean {
  return type.isIntersection() && type.types.some((part) => isNoObject(project, part, node));
}

export function objectSchema(converter: Converter, use: TypeUse, declared: readonly Member[]): SchemaModel {
  const members = declared.filter(({ type, declaration }) => !converter.omits(type, declaration ?? use.node));
  const { project } = converter;
  const { ts, checker } = project;
  const bindings = use.bindings ?? NO_BINDINGS;
  const patternProperties = new Map<string, SchemaModel>();
  let additionalProperties = converter.closed ? NOTHING : OTHER_MEMBERS;
  let propertyNames: SchemaModel | undefined;
  for (const { keyType, type, declaration } of checker.getIndexInfosOfType(use.type)) {
    const key = keyType.isIntersection() ? keyType.types[0] : keyType;
    if (key.flags & ts.TypeFlags.ESSymbolLike) continue;
    const annotation = declaredAnnotation(declaration, bindings) ?? mappedAnnotation(project, use.type, bindings);
    const values = converter.convert({ type, annotation, node: declaration ?? use.node, name: `${use.name}Value` });
    const schema = withComment(values, readComments(project, declaration && [declaration]));
    if (!(key.flags & ts.TypeFlags.String)) {
      patternProperties.set(key.flags & ts.TypeFlags.NumberLike ? NUMERIC_KEY : patternOf(ts, key), schema);
      continue;
    }
    additionalProperties = schema;
    const written = declaration
      ? declaredAnnotation(declaration.parameters[0], bindings)
      : mappedKeyAnnotation(project, use.type, bindings);
    // The names of declared members need not meet the key's type, and `propertyNames` would hold for them too.
    if (
      declared.length === 0 &&
      converter.annotations.aliasesIn(written).some((alias) => hasConstraints(project, alias))
    ) {
      propertyNames = converter.convert({ type: keyType, annotation: written, node: use.node, name: `${use.name}Key` });
    }
  }
  const properties = new Map<string, SchemaModel>();
  for (const member of members) {
    const schema = converter.member(member, use);
    const isRuledOutAnyway = member.isOptional && schema === NOTHING && additionalProperties === NOTHING;
    if (!isRuledOutAnyway) properties.set(member.name, schema);
  }
  const mayBeAbsent = ({ isOptional, type }: Member): boolean =>
    isOptional ||
    (converter.undefinedIsAbsent === true && alternativesOf(type).some(({ flags }) => flags & ts.TypeFlags.Undefined));
  const required = members.filter((member) => !mayBeAbsent(member)).map(({ name }) => name);
  const omitted = declared.filter((member) => !members.includes(member)).map(({ name }) => name);
  const names = [...hiddenNames(project, use.type), ...omitted];
  const hidden = names.length > 0 ? names : undefined;
  const filled = project.isService ? filledMembers(project, use.type) : undefined;
  return {
    types: ['object'],
    properties,
    required,
    patternProperties,
    additionalProperties,
    propertyNames,
    hidden,
    filled,
  };
}

function tupleSchema(converter: Converter, use: TypeUse): SchemaModel {
  const { project, annotations } = converter;
  const { ts, checker } = project;
  const reference = use.type as ts.TupleTypeReference;
  const { elementFlags, fixedLength, minLength } = reference.target;
  const written = annotations.unwrap(use.annotation);
  const nodes = written && ts.isTupleTypeNode(written.node) ? written.node.elements : undefined;
  const types = checker.getTypeArguments(reference);
  const elements = elementFlags.map((flags, index) => {
    const own = written && nodes?.length === elementFlags.length ? { ...written, node: nodes[index] } : undefined;
    const annotation = flags & ts.ElementFlags.Rest ? annotations.item(own) : own;
    return converter.convert({ type: types[index], annotation, node: use.node, name: `${use.name}Item`, isItem: true });
  });
  const rest = elements.slice(fixedLength);
  const bounds = { minItems: minLength || undefined, maxItems: rest.length === 0 ? fixedLength : undefined };
  if (elements.length > 0 && elements.every((element) => isSameSchema(element, elements[0]))) {
    return { types: ['array'], items: elements[0], ...bounds };
  }
  if (rest.length > 1) {
    const message =
      'a schema cannot count from the end of an array, so the items from the rest on may come in any order';
    project.warn({ message, place: project.placeOf(use.node) });
  }
  const items = rest.includes(ANYTHING) ? ANYTHING : unionOf(rest);
  return { types: ['array'], prefixItems: elements.slice(0, fixedLength), items: rest[0] && items, ...bounds };
}
