// Checks that a server can give a function arguments of the types that it declares.

import type ts from 'typescript-compiler';
import { quote } from '../diagnostics/words.ts';
import { NO_BINDINGS } from './annotation.ts';
import { hasTag, readComments } from './comments.ts';
import type { TypeConverter } from './convert.ts';
import { barringTag, filledMembers } from './defaults.ts';
import { BUILT_IN_SCHEMAS, lacksJsonForm } from './json-form.ts';
import { membersOf } from './members.ts';
import type { Project } from './project.ts';
import type { Route } from './route.ts';
import type { TypeUse } from './type-use.ts';
import { alternativesOf, isAbsent, isUrlType } from './web-types.ts';

/** Fails on a type within the input that has methods, which no decoded value has. Call it after conversion. */
export function checkInputType(
  { project, omitNonJson }: TypeConverter,
  use: TypeUse,
  parameters: readonly string[],
  reported: Set<ts.Node>,
): void {
  const { ts, checker } = project;
  const places = new Map<ts.Type, ts.Node>([[use.type, use.node]]);
  const add = (type: ts.Type, node: ts.Node): unknown => places.has(type) || places.set(type, node);
  const isBehaviour = ({ flags, declarations: [node] = [] }: ts.Symbol): boolean =>
    !(flags & ts.SymbolFlags.Optional) &&
    node !== undefined &&
    !(ts.getCombinedModifierFlags(node) & ts.ModifierFlags.NonPublicAccessibilityModifier) &&
    ((flags & ts.SymbolFlags.Method) !== 0 ||
      (ts.isGetAccessor(node) && ts.isClassLike(node.parent)) ||
      (ts.isPropertyDeclaration(node) && ts.isFunctionLike(node.initializer)));
  for (const [type, node] of places) {
    const isBuiltIn = project.isBuiltIn(type.getSymbol()) && BUILT_IN_SCHEMAS.has(type.symbol.name);
    if (type.isUnionOrIntersection()) for (const part of type.types) add(part, node);
    else if (!(type.flags & ts.TypeFlags.Object) || isBuiltIn || isUrlType(type) || lacksJsonForm(project, type))
      continue;
    else if (checker.isArrayLikeType(type)) add(type.getNumberIndexType() ?? type, node);
    else {
      const method = type.getProperties().find((one) => isBehaviour(one) && (!omitNonJson || one.name === 'toJSON'));
      if (method) {
        const message = `a request holds only data, so this ${checker.typeToString(type)} would lack ${quote(method.name)}`;
        const hint = 'take the data as an interface or a string, and make the instance in the function';
        throw project.errorAt(node, 'unrepresentable', message, hint);
      }
      warnOfUnmetMembers(project, type, node, type === use.type ? parameters : [], reported);
      for (const member of membersOf(project, type, NO_BINDINGS)) add(member.type, member.declaration ?? node);
      for (const signature of checker.getIndexInfosOfType(type)) add(signature.type, signature.declaration ?? node);
    }
  }
}

/** Warns of the members that would not get a value of their type. `@readOnly` does not bar one of the `parameters`. */
function warnOfUnmetMembers(
  project: Project,
  type: ts.Type,
  owner: ts.Node,
  parameters: readonly string[],
  reported: Set<ts.Node>,
): void {
  const { ts, checker } = project;
  const filled = filledMembers(project, type);
  for (const member of type.getProperties()) {
    const node = member.declarations?.[0] ?? owner;
    if (project.isInPackage(node) || reported.has(node)) continue;
    const lacks = (value: ts.Type): boolean => !checker.isTypeAssignableTo(value, checker.getTypeOfSymbol(member));
    const warn = (message: string, hint: string): void => {
      reported.add(node);
      project.warn({ message, hint, place: project.placeOf(node) });
    };
    const tag = parameters.includes(member.name) ? undefined : barringTag(project, member);
    const isRequired = !(member.flags & ts.SymbolFlags.Optional) && lacks(checker.getUndefinedType());
    if (tag && isRequired && !filled?.has(member.name)) {
      const hint =
        'make it optional, give it a @default, leave it out of the input with Omit, or set it in hooks.around';
      warn(`no request can set the @${tag} member ${quote(member.name)}, so the function gets undefined`, hint);
    } else if (!tag && hasTag(readComments(project, member.declarations), 'nullable') && lacks(checker.getNullType())) {
      warn(
        `@nullable lets a client send null for ${quote(member.name)}, which its type lacks`,
        'add "| null" to the type',
      );
    }
  }
}

/** Checks the parameters after the input: the request, then the context. `isSecured` says that credentials are demanded. */
export function checkLaterParameters(project: Project, { signature, declaration }: Route, isSecured: boolean): void {
  const { ts, checker } = project;
  const refuse = (parameter: ts.Symbol, message: string, hint?: string): never => {
    throw project.errorAt(parameter.valueDeclaration ?? declaration, 'invalid-input', message, hint);
  };
  const isRest = ({ valueDeclaration: node }: ts.Symbol): boolean =>
    Boolean((node as ts.ParameterDeclaration)?.dotDotDotToken);
  const [, request, context, surplus] = signature.parameters.filter((parameter) => !isRest(parameter));
  const order = 'a function gets the input, the Request and the context';
  if (surplus && !checker.isOptionalParameter(surplus.valueDeclaration as ts.ParameterDeclaration)) {
    refuse(surplus, `nothing is passed for ${quote(surplus.name)}`, order);
  }
  const fetchRequest = checker.resolveName('Request', undefined, ts.SymbolFlags.Type, false);
  if (request && fetchRequest) {
    const wanted = checker.getTypeOfSymbol(request);
    const isUnused = isAbsent(project, wanted);
    if (!isUnused && !checker.isTypeAssignableTo(checker.getDeclaredTypeOfSymbol(fetchRequest), wanted)) {
      refuse(request, `the second parameter is a Fetch Request, not ${checker.typeToString(wanted)}`, order);
    }
  }
  if (!context) return;
  const type = checker.getTypeOfSymbol(context);
  if (type.flags & (ts.TypeFlags.StringLike | ts.TypeFlags.NumberLike | ts.TypeFlags.BooleanLike)) {
    refuse(context, `the third parameter is the context, an object, not ${checker.typeToString(type)}`, order);
  }
  checkContext(project, checker.getNonNullableType(type), isSecured, (message, hint) => refuse(context, message, hint));
}

/** Compares a context with the `hooks` that the files export. An `around` hook may add any member, so it ends the check. */
function checkContext(
  project: Project,
  context: ts.Type,
  isSecured: boolean,
  refuse: (message: string, hint?: string) => never,
): void {
  const { checker } = project;
  const [symbol] = [...project.exports()].find(([, name]) => name === 'hooks') ?? [];
  if (!symbol) return;
  const memberType = (owner: ts.Type | undefined, name: string): ts.Type | undefined => {
    const member = owner?.getProperty(name);
    return member && checker.getTypeOfSymbol(member);
  };
  const hooks = checker.getTypeOfSymbol(symbol);
  const started = memberType(hooks, 'start')?.getNonNullableType().getCallSignatures()[0]?.getReturnType();
  const state = started && checker.getAwaitedType(started);
  if (state && state.flags & project.ts.TypeFlags.Any) return;
  for (const { name } of context.getProperties()) {
    const [wanted, given] = [memberType(context, name) as ts.Type, memberType(state, name)];
    if (given && !checker.isTypeAssignableTo(given, wanted)) {
      refuse(
        `hooks.start gives ${quote(name)} the type ${checker.typeToString(given)}, not ${checker.typeToString(wanted)}`,
      );
    }
    const mayBeAbsent = alternativesOf(wanted).some((part) => isAbsent(project, part));
    if (given || mayBeAbsent || hooks.getProperty('around')) continue;
    if (name !== 'principal') refuse(`hooks.start does not give the context a member ${quote(name)}`);
    if (!isSecured || !hooks.getProperty('authenticate')) {
      refuse(
        'a caller may come with no principal here',
        'add a @security tag and hooks.authenticate, or make the member optional',
      );
    }
  }
}
