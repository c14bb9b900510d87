// Turns the result of a function and its `@throws` tags into responses, and adds those that the server gives itself.

import type ts from 'typescript-compiler';
import { capitalize } from '../codegen/naming/words.ts';
import { quote } from '../diagnostics/words.ts';
import { hasNoBody } from '../openapi/messages.ts';
import { declaredAnnotation, NO_BINDINGS } from './annotation.ts';
import { type CommentTag, readComments, tagsNamed } from './comments.ts';
import { type ContentModel, contentOf, mergeContent } from './contents.ts';
import type { TypeConverter } from './convert.ts';
import { namedMediaTypes } from './media.ts';
import { type Definition, type SchemaModel, withComment } from './model.ts';
import { candidateNames } from './names.ts';
import type { Project } from './project.ts';
import { type HeaderModel, type Outcome, outcomeOf, plainOutcome, resultMembers, resultPlacement } from './results.ts';
import type { Route } from './route.ts';
import type { TypeUse } from './type-use.ts';
import { alternativesOf, isAbsent, isDownload, isFetchResponse, isRecord, streamedItem } from './web-types.ts';

export interface ResponseModel {
  description: string;
  readonly content: ContentModel;
  readonly headers: Map<string, HeaderModel>;
  /** The value of `x-members`. */
  readonly placed: Map<string, string>;
  /** The names of the error classes that are thrown for it. */
  readonly errors: string[];
  /** The ways in which the function gives it. */
  readonly outcomes: Outcome[];
  /** Whether the function's result may become this response. */
  isResult: boolean;
  /** Whether an error that has no declared type may be thrown for it. */
  isProblem: boolean;
}

export interface ResponsesModel {
  readonly byStatus: Map<string, ResponseModel>;
  /** Whether the function may return a Fetch `Response`, of which its type says nothing more. */
  readonly mayWriteItsOwn: boolean;
}

const NO_CONTENT = '204';

/** Returns the response for a status, which is added if it is new. */
export function responseAt(responses: Map<string, ResponseModel>, status: string): ResponseModel {
  const lists = { content: new Map(), headers: new Map(), placed: new Map(), errors: [], outcomes: [] };
  const response = responses.get(status) ?? { description: '', ...lists, isResult: false, isProblem: false };
  responses.set(status, response);
  return response;
}

export function responsesOf(converter: TypeConverter, route: Route): ResponsesModel {
  const { project, annotations } = converter;
  const { signature, comment } = route;
  const returned = signature.getReturnType();
  const type = project.checker.getAwaitedType(returned) ?? returned;
  const written = declaredAnnotation(signature.declaration, NO_BINDINGS);
  const annotation = type === returned ? written : annotations.argumentsOf(written)[0];
  const use = { type, annotation, node: written?.node ?? route.declaration, name: `${capitalize(route.name)}Result` };
  const produces = namedMediaTypes(project, route, 'produces');
  const outcomes = resultOutcomes(converter, use, [...produces.keys()]);

  const mayWriteItsOwn = alternativesOf(type).some(isFetchResponse);
  const { byStatus, main } = resultResponses(project, route, use.node, outcomes, mayWriteItsOwn);
  if (mayWriteItsOwn) for (const name of produces.keys()) if (!main?.content.has(name)) main?.content.set(name, {});
  for (const [name, { node }] of produces) {
    if ([...byStatus.values()].some(({ content }) => content.has(name))) continue;
    const hint =
      'CSV holds objects, JSON Lines a list, and events an AsyncIterable; a string or a Blob can be any type';
    throw project.errorAt(
      node,
      'invalid-input',
      `the result of ${quote(route.name)} cannot be written as ${name}`,
      hint,
    );
  }
  for (const tag of tagsNamed(comment, 'throws')) addThrown(converter, route, tag, byStatus);
  return { byStatus, mayWriteItsOwn };
}

/** Sorts outcomes by status. `main` is the response of the status that `@status` names, or of the default one. */
function resultResponses(
  project: Project,
  { comment }: Route,
  node: ts.Node,
  outcomes: readonly Outcome[],
  mayWriteItsOwn: boolean,
): { byStatus: Map<string, ResponseModel>; main?: ResponseModel } {
  const [tag] = tagsNamed(comment, 'status');
  if (tag && !mayWriteItsOwn && !outcomes.some(({ hasUsualStatus }) => hasUsualStatus)) {
    throw project.errorAt(tag.node, 'invalid-input', '@status has no effect, as the result always names its own');
  }
  const [named, stated] = tag ? statusOf(project, tag, /^[1-5]\d\d$/) : [];
  const description = stated || comment.tags.find(({ name }) => /^returns?$/.test(name))?.text;
  const hasBody = mayWriteItsOwn || outcomes.some(({ content, hasUsualStatus }) => hasUsualStatus && content.size > 0);
  const usual = named ?? (hasBody ? '200' : NO_CONTENT);
  const isBodiless = (status: string): boolean => hasNoBody(Number(status));

  const byStatus = new Map<string, ResponseModel>();
  const add = (status: string, outcome: Outcome, isUsual: boolean): void => {
    if (isBodiless(status) && !outcome.mayBeEmpty) {
      const message = `a ${status} response has no body, but the function returns one`;
      throw project.errorAt(isUsual && tag ? tag.node : node, 'invalid-input', message);
    }
    const response = responseAt(byStatus, status);
    addOutcome(project, node, response, isBodiless(status) ? withoutBody(outcome) : outcome, isUsual);
    const isEmpty = status === NO_CONTENT || (isUsual && !hasBody);
    const isDescribed = status === usual || (status < '300' && !isEmpty);
    response.description =
      (isDescribed && description) || (isEmpty ? 'No content' : status < '400' ? 'Success' : 'Error');
    response.isResult = true;
  };
  for (const outcome of outcomes) {
    const { statuses, hasUsualStatus, content, mayBeEmpty } = outcome;
    if (mayBeEmpty && content.size > 0 && statuses.length > 0 && !statuses.some(isBodiless)) {
      const message = `response ${statuses[0]} would have a body only sometimes`;
      throw project.errorAt(node, 'invalid-input', message, 'make the result a union, with a status for no body');
    }
    for (const status of statuses) add(status, outcome, false);
    if (hasUsualStatus && content.size > 0) add(usual, outcome, true);
    if (hasUsualStatus && mayBeEmpty) add(hasBody ? NO_CONTENT : usual, withoutBody(outcome), true);
  }
  if (mayWriteItsOwn) responseAt(byStatus, usual).description ||= description || 'Success';
  return { byStatus, main: byStatus.get(usual) };
}

function withoutBody(outcome: Outcome): Outcome {
  return { ...outcome, content: new Map() };
}

function resultOutcomes(converter: TypeConverter, use: TypeUse, produces: readonly string[]): Outcome[] {
  const { project, annotations } = converter;
  const written = annotations.alternatives(use.annotation);
  const all = alternativesOf(use.type);
  const present = all.filter((type) => !isAbsent(project, type));
  const variants = present
    .filter((type) => !isFetchResponse(type))
    .map((type) => {
      const annotation = written.find(({ node }) => project.checker.getTypeFromTypeNode(node) === type);
      const variant = { ...use, type, annotation };
      const members = resultMembers(converter, variant);
      return { variant, members, isPlaced: members.some((member) => resultPlacement(project, member)) };
    });
  const isValue = ({ variant: { type }, isPlaced }: (typeof variants)[number]): boolean =>
    !isPlaced && !isDownload(project, type) && !streamedItem(project, type);
  const empty =
    present.length < all.length && (variants.length > 0 || present.length === 0) ? [plainOutcome(new Map())] : [];
  if (variants.length > 0 && variants.length === present.length && variants.every(isValue)) {
    const type = present.length === 1 ? present[0] : use.type;
    return [plainOutcome(contentOf(converter, { ...use, type }, produces, () => converter.convert(use))), ...empty];
  }
  const hasDownload = variants.some(({ variant }) => isDownload(project, variant.type));
  const outcomes = variants.map((one) => {
    const { variant, members, isPlaced } = one;
    if (isPlaced) return outcomeOf(converter, variant, members, produces);
    const names = members.map(({ name }) => name);
    return plainOutcome(contentOf(converter, variant, hasDownload && isValue(one) ? [] : produces), names);
  });
  return [...outcomes, ...empty];
}

/** The server tells outcomes apart by their status alone, so those that share one must agree on where members go. */
function addOutcome(
  project: Project,
  node: ts.Node,
  response: ResponseModel,
  outcome: Outcome,
  isUsual: boolean,
): void {
  const { placed, headers, outcomes } = response;
  const bodyMember = (one: Outcome): string | undefined => [...one.placed].find(([, place]) => place === 'body')?.[0];
  const contradicts = (a: Outcome, b: Outcome): boolean =>
    a.rest.some((name) => b.placed.has(name)) ||
    [...a.placed].some(([name, place]) => (b.placed.get(name) ?? place) !== place) ||
    (a.content.size > 0 && (b.content.size === 0 || bodyMember(a) !== bodyMember(b)));
  if (outcomes.some((other) => contradicts(outcome, other) || contradicts(other, outcome))) {
    const message = 'two alternatives have the same status, but do not place their members alike';
    throw project.errorAt(node, 'invalid-input', message, 'give each a member with @in status');
  }
  const wasUsual =
    [...placed.values()].includes('default status') || outcomes.some(({ statuses }) => statuses.length === 0);
  for (const [member, place] of outcome.placed) placed.set(member, place);
  for (const [member, place] of placed)
    if (place === 'status' && (isUsual || wasUsual)) placed.set(member, 'default status');
  outcomes.push(outcome);
  for (const [name, header] of new Map([...outcome.headers, ...headers])) {
    headers.set(name, { ...header, isRequired: outcomes.every((one) => one.headers.get(name)?.isRequired) });
  }
  mergeContent(response.content, outcome.content);
}

function addThrown(
  converter: TypeConverter,
  route: Route,
  tag: CommentTag,
  responses: Map<string, ResponseModel>,
): void {
  const { project } = converter;
  const [, written, text] = /^(?:\{([^}]*)\}\s*)?(.*)$/s.exec(tag.text) as RegExpExecArray;
  // `@throws {RangeError} when…` is plain JSDoc, and about no response.
  if (written !== undefined && !/^\d/.test(text)) return;
  const [status, reason] = statusOf(project, { ...tag, text }, /^[3-5](?:\d\d|XX)$/);
  const response = responseAt(responses, status);
  const symbols = written?.split('|').map((name) => errorSymbol(project, route, tag, name.trim())) ?? [];
  const typed = symbols.filter((symbol) => !project.isBuiltIn(symbol));
  const own = typed.map((symbol) => readComments(project, symbol.declarations).description).join('\n\n');
  response.description = [response.description, reason || own].filter(Boolean).join('\n\n') || 'Error';
  response.isProblem ||= status >= '4' && (typed.length === 0 || typed.length < symbols.length);
  // Every failure is an `Error`, so that class gives no status.
  for (const { name } of symbols.filter((symbol) => !typed.includes(symbol)))
    if (name !== 'Error' && status >= '4') response.errors.push(name);
  for (const symbol of typed) {
    const outcome = errorOutcome(converter, symbol, tag, status);
    addOutcome(project, route.declaration, response, outcome, false);
    response.errors.push(project.nameOfSymbol(symbol));
    response.isProblem ||= outcome.content.size === 0 && status >= '4';
  }
}

function errorSymbol(project: Project, { declaration }: Route, tag: CommentTag, written: string): ts.Symbol {
  const { ts, checker } = project;
  const [first, ...inner] = written.split('.');
  const meaning = inner.length > 0 ? ts.SymbolFlags.Namespace : ts.SymbolFlags.Type;
  let symbol = checker.resolveName(first, declaration, meaning, false);
  for (const name of inner) symbol = symbol && checker.tryGetMemberInModuleExports(name, project.resolveImport(symbol));
  symbol &&= checker.getExportSymbolOfSymbol(project.resolveImport(symbol));
  if (symbol && isRecord(project, checker.getDeclaredTypeOfSymbol(symbol))) return symbol;
  const hint = 'name a class or an interface that this file declares or imports';
  throw project.errorAt(tag.node, 'invalid-input', `@throws names no error type: ${quote(written)}`, hint);
}

function errorOutcome(converter: TypeConverter, symbol: ts.Symbol, tag: CommentTag, status: string): Outcome {
  const { project } = converter;
  const { ts, checker } = project;
  const [node] = symbol.declarations as ts.Declaration[];
  const [type, name] = [checker.getDeclaredTypeOfSymbol(symbol), project.nameOfSymbol(symbol)];
  const refuse = (message: string): never => {
    throw project.errorAt(tag.node, 'invalid-input', message);
  };
  if (type.isUnion() || !converter.isDefinable(symbol)) refuse(`${name} is a union or generic; name each error type`);
  const use: TypeUse = { type, node, name, bindings: converter.annotations.withInherited(symbol, NO_BINDINGS) };
  // Of what every `Error` has, only the message is for the client.
  const members = resultMembers(converter, use).filter(
    (member) =>
      member.name === 'message' || !(member.name === 'stack' || project.isBuiltIn(type.getProperty(member.name))),
  );
  const own = type.getProperty('status');
  // The type of `status = 400` is `number`, but the value is as fixed as a literal unless the class assigns another.
  const field = own?.declarations?.find(ts.isPropertyDeclaration);
  const fixed =
    field?.initializer &&
    !/\.status\s*\S{0,2}=(?!=)/.test(node.getText() + field.parent.getText()) &&
    checker.getTypeAtLocation(field.initializer);
  const literals = alternativesOf(fixed || (own ? checker.getTypeOfSymbol(own) : type)).filter((part) =>
    part.isNumberLiteral(),
  );
  if (
    literals.length > 0 &&
    !literals.some(({ value }) => new RegExp(status.replaceAll('X', '.')).test(String(value)))
  ) {
    refuse(`${name} has the status ${literals.map(({ value }) => value).join(' or ')}, not ${status}`);
  }
  if (!own && (status.endsWith('X') || !(symbol.flags & ts.SymbolFlags.Class))) {
    refuse(`the server cannot tell when ${name} means ${status}; give it a member "status"`);
  }
  const define = (convert: () => SchemaModel): SchemaModel => {
    const described = (): SchemaModel => withComment(convert(), readComments(project, symbol.declarations));
    const names = candidateNames(project, name, node);
    const request = {
      key: type,
      variant: 'thrown',
      names,
      isAnonymous: false,
      isGeneric: false,
      node,
      convert: described,
    };
    return { ref: converter.definitions.get(request) };
  };
  const outcome = outcomeOf(converter, use, members, [], define);
  return hasNoBody(Number(status)) ? withoutBody(outcome) : outcome;
}

/** Returns the definition of the `application/problem+json` bodies that the server writes. */
export function problemDefinition(name: string, node: ts.Node): Definition {
  const text: SchemaModel = { types: ['string'] };
  const objectOf = (properties: Record<string, SchemaModel>, required: string[]): SchemaModel => ({
    types: ['object'],
    properties: new Map(Object.entries(properties)),
    required,
  });
  const items = objectOf({ in: text, pointer: text, message: text }, ['in', 'pointer', 'message']);
  const status: SchemaModel = { types: ['number'], isInteger: true };
  const problem = objectOf({ title: text, status, detail: text, errors: { types: ['array'], items } }, [
    'title',
    'status',
  ]);
  const description = 'Why a request failed, as in RFC 9457. Each of the errors names a part of the request.';
  const schema = withComment({ ...problem, isProblem: true }, { description, tags: [] });
  return { names: [name, `Http${name}`], isAnonymous: false, isGeneric: true, node, schema };
}

function statusOf(project: Project, tag: CommentTag, allowed: RegExp): [status: string, description: string] {
  const [, status = '', description = ''] = /^(\S+)\s*(?:- )?(.*)$/s.exec(tag.text) ?? [];
  if (allowed.test(status)) return [status, description];
  const example = tag.name === 'throws' ? '404 No such shelf' : '201';
  const message = `@${tag.name} takes an HTTP status, as in ${example}, not ${quote(tag.text)}`;
  throw project.errorAt(tag.node, 'invalid-input', message);
}
