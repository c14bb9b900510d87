import type ts from 'typescript-compiler';
import { capitalize } from '../codegen/naming/words.ts';
import { listSome, nearest, quote } from '../diagnostics/words.ts';
import { declaredAnnotation, NO_BINDINGS } from './annotation.ts';
import { tagsNamed } from './comments.ts';
import type { TypeConverter } from './convert.ts';
import { type Member, membersOf } from './members.ts';
import type { SchemaModel } from './model.ts';
import type { Project } from './project.ts';
import type { Route } from './route.ts';
import { objectSchema } from './structures.ts';
import type { TypeUse } from './type-use.ts';

const LOCATIONS = ['path', 'query', 'header', 'cookie', 'body'];
const WITHOUT_BODY = new Set(['GET', 'HEAD', 'DELETE']);
/** OpenAPI ignores a parameter for any of these. */
const RESERVED_HEADERS = /^(?:accept|content-type|authorization)$/i;

/** A member of a function's first parameter, and where a request has it. */
export interface InputMember {
  readonly member: Member;
  readonly location: string;
  /** Its name in the request. */
  readonly name: string;
}

export interface RequestModel {
  readonly parameters: readonly (InputMember & { readonly schema: SchemaModel })[];
  readonly body?: {
    readonly schema: SchemaModel;
    readonly isRequired: boolean;
    readonly inputs: readonly InputMember[];
  };
}

export function requestOf(converter: TypeConverter, route: Route): RequestModel {
  const { project } = converter;
  const use = firstParameter(converter, route);
  if (use?.type.isUnion()) return unionRequest(converter, route, use);
  const members = use ? membersOf(project, use.type, use.bindings ?? NO_BINDINGS) : [];
  const inputs = members
    .filter(({ type, declaration }) => !converter.omits(type, declaration ?? route.declaration))
    .map((member) => locate(project, route, member));
  checkNames(project, route, inputs);
  if (!use) return { parameters: [] };

  const parameters = inputs
    .filter(({ location }) => location !== 'body')
    .map((input) => {
      // The description goes to the parameter, not to its schema.
      const member = { ...input.member, comment: { ...input.member.comment, description: '' } };
      return { ...input, schema: converter.member(member, use) };
    });
  const inBody = inputs.filter(({ location }) => location === 'body');
  const isMap = project.checker.getIndexInfosOfType(use.type).length > 0 && !WITHOUT_BODY.has(route.method);
  if (inBody.length === 0 && !isMap) return { parameters };
  const isWhole = inputs.every(({ location, name, member }) => location === 'body' && name === member.name);
  const renamed = inBody.map(({ member, name }) => ({ ...member, name }));
  const schema = isWhole ? converter.convert({ ...use, bindings: undefined }) : objectSchema(converter, use, renamed);
  return { parameters, body: { schema, isRequired: inBody.some(({ member }) => !member.isOptional), inputs: inBody } };
}

function firstParameter(
  { project, annotations }: TypeConverter,
  { signature, name, declaration }: Route,
): TypeUse | undefined {
  const { ts, checker } = project;
  const [parameter] = signature.parameters;
  if (!parameter) return undefined;
  const node = parameter.valueDeclaration ?? declaration;
  const declared = checker.getTypeOfSymbol(parameter);
  // A function that wants only the request, which is its second argument, has such a first one.
  if (declared.flags & (ts.TypeFlags.Unknown | ts.TypeFlags.Void | ts.TypeFlags.Undefined)) return undefined;
  const type = checker.getNonNullableType(declared);
  const isObject = (part: ts.Type): boolean =>
    (part.flags & (ts.TypeFlags.Object | ts.TypeFlags.Intersection)) !== 0 && !checker.isArrayLikeType(part);
  if (!(type.isUnion() ? type.types : [type]).every(isObject)) {
    const message = `the first parameter must be an object of the request's inputs, not ${checker.typeToString(type)}`;
    throw project.errorAt(node, 'invalid-input', message, 'write it as (input: { id: number })');
  }
  const annotation = declaredAnnotation(node, NO_BINDINGS);
  return { type, annotation, bindings: annotations.bindingsWithin(annotation), node, name: `${capitalize(name)}Input` };
}

/** A union has no one list of members, so all of it is the body. */
function unionRequest(converter: TypeConverter, route: Route, use: TypeUse): RequestModel {
  const { project } = converter;
  const members = (use.type as ts.UnionType).types.flatMap((part) => membersOf(project, part, NO_BINDINGS));
  if (route.placeholders.length > 0 || members.some((member) => locate(project, route, member).location !== 'body')) {
    const message = 'a first parameter that is a union must lie wholly in the body';
    throw project.errorAt(use.node, 'unsupported', message, 'make the union a member of an object');
  }
  const schema = converter.convert({ ...use, bindings: undefined });
  return { parameters: [], body: { schema, isRequired: true, inputs: [] } };
}

function locate(project: Project, route: Route, member: Member): InputMember {
  const [tag] = tagsNamed(member.comment, 'in');
  const [location, name = member.name, ...more] = tag?.text.split('\n')[0].trim().split(/\s+/) ?? [];
  if (tag && (!LOCATIONS.includes(location) || more.length > 0)) {
    const message = `@in takes one of ${LOCATIONS.join(', ')} and perhaps a name, not ${quote(tag.text)}`;
    throw project.errorAt(tag.node, 'invalid-input', message);
  }
  if (route.placeholders.includes(member.name)) return { member, location: 'path', name: member.name };
  if (!tag) return { member, location: WITHOUT_BODY.has(route.method) ? 'query' : 'body', name };
  if (location === 'path' && !route.placeholders.includes(name)) {
    throw project.errorAt(tag.node, 'invalid-input', `the route ${route.path} has no {${name}}`);
  }
  if (location === 'header' && RESERVED_HEADERS.test(name)) {
    const hint = "read it from the request, which is the function's second argument";
    project.warn({
      message: `OpenAPI ignores a parameter for the header ${name}`,
      hint,
      place: project.placeOf(tag.node),
    });
  }
  return { member, location, name };
}

function checkNames(project: Project, route: Route, inputs: readonly InputMember[]): void {
  const taken = new Set<string>();
  for (const { member, location, name } of inputs) {
    const key = `${location} ${location === 'header' ? name.toLowerCase() : name}`;
    const node = member.declaration ?? route.tag.node;
    if (taken.has(key))
      throw project.errorAt(node, 'invalid-input', `two members are ${quote(name)} in the ${location}`);
    taken.add(key);
  }
  const missing = route.placeholders.find((name) => !taken.has(`path ${name}`));
  if (missing === undefined) return;
  const names = inputs.map(({ member }) => member.name);
  const close = nearest(missing, names);
  const message = `the route names {${missing}}, but the first parameter of ${quote(route.name)} has no such member`;
  const hint = close ? `did you mean {${close}}?` : `its members are: ${listSome(names) || 'none'}`;
  throw project.errorAt(route.tag.node, 'invalid-input', message, hint);
}
