// Describes the functions that have a route as an OpenAPI document. `request.ts` reads their input and `responses.ts`
// their results and errors. `schema.ts` is the other entry to this folder, and both get schemas from `convert.ts`.

import type ts from 'typescript-compiler';
import { quote } from '../diagnostics/words.ts';
import { EXTENSIONS } from '../openapi/contract.ts';
import { basename } from '../platform/platform.ts';
import { fromPlain } from '../value/plain.ts';
import { childOf, valueAt } from '../value/pointer.ts';
import { clone, isArray, isObject, type ObjectValue, type Value } from '../value/value.ts';
import { checkInputType, checkLaterParameters } from './arguments.ts';
import { hasTag, tagsNamed } from './comments.ts';
import { TypeConverter } from './convert.ts';
import { filledMembers, InputSchemas } from './defaults.ts';
import { reachableSchemas, type SchemaModel, targetOf, typesOf } from './model.ts';
import { refuseIdlePlacements } from './placement.ts';
import type { Project } from './project.ts';
import { type RequestModel, requestOf } from './request.ts';
import { problemDefinition, type ResponseModel, type ResponsesModel, responseAt, responsesOf } from './responses.ts';
import { findRoutes, type Route } from './route.ts';
import { reportStrayTags } from './stray-tags.ts';
import { setTaggedValues } from './tagged-values.ts';
import type { ConversionOptions } from './type-use.ts';
import { DraftWriter } from './writer.ts';

export interface DescriptionOptions extends ConversionOptions {
  readonly title?: string;
  readonly apiVersion?: string;
  /** A part of a description, which the result is laid over. */
  readonly base?: ObjectValue;
}

const ROOT_ORDER = ['openapi', 'info', 'servers', 'security', 'tags', 'paths', 'webhooks', 'components'];
const PROBLEM_TYPE = 'application/problem+json';

/** Returns an OpenAPI 3.1 description of the functions in a project's named files that have a route. */
export function describeRoutes(project: Project, options: DescriptionOptions): ObjectValue {
  project.isService = true;
  const converter = new TypeConverter(project, { ...options, undefinedIsAbsent: true });
  const base = clone(options.base ?? new Map<string, Value>()) as ObjectValue;
  const isNameTaken = valueAt(base, ['components', 'schemas', 'Problem']) !== undefined;
  const problem = { ref: problemDefinition(isNameTaken ? 'ServerProblem' : 'Problem', project.files[0]) };
  const routes = findRoutes(project);
  const operations = routes.map((route) => {
    const given = valueAt(base, ['paths', route.path, route.method.toLowerCase()]) ?? null;
    const [request, responses] = [requestOf(converter, route), responsesOf(converter, route)];
    const security = securityOf(project, route, base);
    const ways = [security ?? childOf(given, 'security') ?? base.get('security') ?? []]
      .flat()
      .filter(isObject) as ObjectValue[];
    checkLaterParameters(project, route, ways.length > 0 && ways.every(({ size }) => size > 0));
    const givenBody = replacingBody(request, childOf(given, 'requestBody'));
    const takesInput = request.parameters.length > 0 || request.body !== undefined || givenBody !== undefined;
    addProblems(responses, problem, { takesInput, ways, given: childOf(given, 'responses') ?? null });
    return { route, request, givenBody, takesInput, responses: responses.byStatus, security };
  });
  converter.complete();
  reportStrayTags(project, routes);
  const reported = new Set<ts.Node>();
  for (const { request } of operations) {
    const parameters = request.parameters.map(({ member }) => member.name);
    if (request.use) checkInputType(converter, request.use, parameters, reported);
  }
  const placements = operations.flatMap(({ request, responses }) => [
    ...request.inputs.flatMap(({ tag }) => tag ?? []),
    ...[...responses.values()].flatMap(({ outcomes }) => outcomes.flatMap(({ tags }) => tags)),
  ]);
  refuseIdlePlacements(converter, placements);

  const resultsOf = ({ responses }: (typeof operations)[number]): SchemaModel[] =>
    [...responses.values()]
      .flatMap(({ headers, content }) => [...headers.values(), ...content.values()])
      .flatMap(({ schema }) => schema ?? []);
  const inputsOf = ({ request: { parameters, body }, givenBody }: (typeof operations)[number]): SchemaModel[] => [
    ...parameters.map(({ schema }) => schema),
    ...(body && !givenBody ? body.mediaTypes.map(() => body.schema) : []),
  ];
  const schemasAsInput = new InputSchemas(project, operations.flatMap(inputsOf), operations.flatMap(resultsOf));
  for (const operation of operations) operation.request = withDefaults(operation.request, schemasAsInput);
  const inputs = operations.flatMap(inputsOf);
  const entries = operations.flatMap((operation) => [...inputsOf(operation), ...resultsOf(operation)]);
  const mendName = (name: string): string =>
    name.replace(/[^\w.-]/gu, (other) => `_${other.codePointAt(0)?.toString(16)}`);
  const writer = new DraftWriter(project, entries, {
    draft: '2020-12',
    section: '/components/schemas',
    mendName,
    inputs,
  });

  const paths = new Map<string, ObjectValue>();
  for (const { route, request, givenBody, takesInput, responses, security } of operations) {
    const { body, hidden } = request;
    if (givenBody) fitGivenBody(project, request, givenBody);
    const filled = request.use && !request.use.type.isUnion() ? filledMembers(project, request.use.type) : undefined;
    const contract = {
      body: body?.body,
      as: body?.as,
      hidden: givenBody && hidden.length > 0 ? hidden : undefined,
      filled,
    };
    const operation = fromPlain({
      ...headingOf(route),
      parameters: writeParameters(writer, request),
      requestBody: givenBody ? undefined : writeBody(writer, request),
      responses: writeResponses(writer, responses),
      security,
      [EXTENSIONS.input]: takesInput || filled ? contract : undefined,
    });
    paths.set(route.path, (paths.get(route.path) ?? new Map()).set(route.method.toLowerCase(), operation));
  }
  const schemas = writer.definitions();
  const info = { title: options.title, version: options.apiVersion };
  const own = fromPlain({ openapi: '3.1.0', info, paths, components: schemas.size > 0 ? { schemas } : undefined });
  setTaggedValues(project, own as ObjectValue, writer.valueTags);

  const fallbackTitle = basename(project.files[0].fileName).replace(/\..*/, '');
  const defaults = fromPlain({ info: { title: fallbackTitle, version: '0.0.0' } });
  const merged = layOver(layOver(defaults, base), own) as ObjectValue;
  return new Map([...ROOT_ORDER.filter((key) => merged.has(key)).map((key) => [key, null] as const), ...merged]);
}

/** A client need not send what has a default. */
function withDefaults(request: RequestModel, schemas: InputSchemas): RequestModel {
  const parameters = request.parameters.map(({ member, schema, ...rest }) => ({
    ...rest,
    member: { ...member, isOptional: member.isOptional || schemas.hasDefault(schema) },
    schema: schemas.of(schema),
  }));
  const { body } = request;
  if (!body) return { ...request, parameters };
  const schema = schemas.of(body.schema);
  const isFilled =
    body.body === undefined
      ? schema !== body.schema && targetOf(schema).required?.length === 0
      : schemas.hasDefault(body.schema);
  return { ...request, parameters, body: { ...body, schema, isRequired: body.isRequired && !isFilled } };
}

/** Unlike a merge patch it takes `null` as a value, which it is in `default: null`. */
function layOver(under: Value | undefined, over: Value): Value {
  if (!isObject(under) || !isObject(over)) return over;
  for (const [key, value] of over) under.set(key, layOver(under.get(key), value));
  return under;
}

function headingOf({ name, comment }: Route): object {
  const [, summary = '', rest = ''] =
    /^(.*?(?:(?<!\b(?:e\.g|i\.e|vs))[.!?](?=\s|$)|。|(?=\n\n)|$))\s*(.*)$/s.exec(comment.description) ?? [];
  const tags = tagsNamed(comment, 'tag').map(({ text }) => text.split('\n')[0].trim());
  return {
    operationId: name,
    summary: tagsNamed(comment, 'summary')[0]?.text ?? (summary.replace(/\s*\n\s*/g, ' ') || undefined),
    description: (hasTag(comment, 'summary') ? comment.description : rest) || undefined,
    tags: tags.length > 0 ? [...new Set(tags)] : undefined,
    deprecated: hasTag(comment, 'deprecated') || undefined,
  };
}

/** Returns the base's request body if it takes the place of the function's. One that only adds prose or examples does not. */
function replacingBody({ body }: RequestModel, given: Value | undefined): ObjectValue | undefined {
  if (!isObject(given)) return undefined;
  const content = given.get('content');
  const isOwn = ([name, media]: [string, Value]): boolean =>
    !body?.mediaTypes.includes(name) || ['schema', '$ref'].some((key) => childOf(media, key) !== undefined);
  return given.has('$ref') || (isObject(content) && [...content].some(isOwn)) ? given : undefined;
}

/** Tells the server the function's names for the members of a body that the base describes. */
function fitGivenBody(project: Project, request: RequestModel, given: ObjectValue): void {
  const content = given.get('content');
  for (const media of isObject(content) ? content.values() : []) addMemberNames(request, childOf(media, 'schema'));
  const typed = request.body && reachableSchemas([request.body.schema]).find(({ jsType }) => jsType);
  if (!typed || !request.use) return;
  project.warn({
    message: `the base describes this body, so its ${typed.jsType} arrives as written in JSON`,
    hint: `put "${EXTENSIONS.jsType}: ${typed.jsType}" in its schema there`,
    place: project.placeOf(request.use.node),
  });
}

function addMemberNames({ inputs }: RequestModel, schema: Value | undefined): void {
  for (const { member, location, name } of inputs) {
    const property = location === 'body' && name !== member.name && valueAt(schema ?? null, ['properties', name]);
    if (isObject(property)) property.set(EXTENSIONS.memberName, member.name);
  }
}

interface Refusals {
  readonly takesInput: boolean;
  /** The operation's security requirements. */
  readonly ways: readonly ObjectValue[];
  /** The responses that the base gives the operation. */
  readonly given: Value;
}

/** Describes as problems the thrown errors that have no type, and what the server answers without calling the function. */
function addProblems({ byStatus, mayWriteItsOwn }: ResponsesModel, schema: SchemaModel, refusals: Refusals): void {
  const { takesInput, ways, given } = refusals;
  for (const [status, { isProblem, content }] of byStatus) {
    const isDescribed = ['content', '$ref'].some((key) => valueAt(given, [status, key]) !== undefined);
    if (!isProblem || isDescribed) continue;
    content.set(PROBLEM_TYPE, { schema });
    if (mayWriteItsOwn) content.set('*/*', {});
  }
  const hasScopes = ways.some((way) => [...way.values()].some((scopes) => isArray(scopes) && scopes.length > 0));
  const own = [
    ['400', takesInput && 'The request is invalid'],
    ['401', ways.some(({ size }) => size > 0) && 'The credentials are missing or wrong'],
    ['403', hasScopes && 'The credentials lack a scope'],
    ['default', 'Another refusal, or a failure of the server'],
  ] as const;
  for (const [status, description] of own) {
    if (!description || valueAt(given, [status, '$ref']) !== undefined) continue;
    // A range that the function declares answers for this status too, and would be hidden by a response of its own.
    const response = responseAt(
      byStatus,
      !byStatus.has(status) && status !== 'default' && byStatus.has('4XX') ? '4XX' : status,
    );
    if (valueAt(given, [status, 'description']) === undefined) response.description ||= description;
    if (valueAt(given, [status, 'content', PROBLEM_TYPE]) === undefined) response.content.set(PROBLEM_TYPE, { schema });
  }
  // The server refuses with any status from 400 up, so a declared range or status may hold one of its problems.
  for (const [status, { content }] of byStatus) {
    const isShared = /^(?:[45]XX|40[68]|41[35]|50[014])$/.test(status) && content.size > 0;
    if (isShared && !content.has(PROBLEM_TYPE)) content.set(PROBLEM_TYPE, { schema });
  }
}

function writeParameters(writer: DraftWriter, { parameters }: RequestModel): object[] | undefined {
  const written = parameters.map(({ member, location, name, schema }) => {
    const isDeep =
      location === 'query' &&
      typesOf(schema)
        .filter((type) => type !== 'null')
        .join() === 'object';
    return {
      name,
      in: location,
      description: member.comment.description || undefined,
      required: location === 'path' || !member.isOptional || undefined,
      deprecated: hasTag(member.comment, 'deprecated') || undefined,
      // By default an object's members would be spread over the query, among the other parameters.
      ...(isDeep && { style: 'deepObject', explode: true }),
      schema: writer.writeInput(schema),
      [EXTENSIONS.memberName]: name === member.name ? undefined : member.name,
    };
  });
  return written.length > 0 ? written : undefined;
}

function writeBody(writer: DraftWriter, request: RequestModel): object | undefined {
  const { body } = request;
  if (!body) return undefined;
  const content = body.mediaTypes.map((name): [string, Value] => {
    const schema = writer.writeInput(body.schema);
    addMemberNames(request, schema);
    const parts = [...(name === 'multipart/form-data' ? (body.schema.properties ?? []) : [])];
    const encoding = parts.flatMap(([key, { format, items, comments = [] }]) => {
      const [tag] = comments.flatMap((comment) => tagsNamed(comment, 'contentMediaType'));
      return tag && (items?.format ?? format) === 'binary'
        ? [[key, { contentType: tag.text.split('\n')[0].trim() }]]
        : [];
    });
    return [name, fromPlain({ schema, encoding: encoding.length > 0 ? Object.fromEntries(encoding) : undefined })];
  });
  return { description: body.description, required: body.isRequired || undefined, content: new Map(content) };
}

function writeResponses(writer: DraftWriter, responses: ReadonlyMap<string, ResponseModel>): ObjectValue {
  const mapOf = <Part>(
    parts: ReadonlyMap<string, Part>,
    write: (part: Part, key: string) => object,
  ): ObjectValue | undefined =>
    parts.size === 0 ? undefined : new Map(Array.from(parts, ([key, part]) => [key, fromPlain(write(part, key))]));
  const inOrder = new Map([...responses].sort(([a], [b]) => (a < b ? -1 : 1)));
  return mapOf(inOrder, ({ description, headers, content, placed, errors, isResult }, status) => ({
    description: description || undefined,
    headers: mapOf(headers, (header) => ({
      description: header.description,
      required: header.isRequired || undefined,
      schema: writer.write(header.schema),
    })),
    content: mapOf(content, ({ schema, itemIsData }) => ({
      schema: schema && writer.write(schema),
      [EXTENSIONS.item]: itemIsData ? 'data' : undefined,
    })),
    [EXTENSIONS.members]: placed.size > 0 || (isResult && !status.startsWith('2')) ? placed : undefined,
    [EXTENSIONS.errors]: errors.length > 0 ? errors : undefined,
  })) as ObjectValue;
}

/** Each tag is one way to be let in: a scheme with its scopes, or `none`. */
function securityOf(project: Project, { comment }: Route, base: ObjectValue): Value[] | undefined {
  const ways = tagsNamed(comment, 'security').map(({ text, node }): ObjectValue => {
    const [scheme, ...scopes] = text.split('\n')[0].trim().split(/\s+/);
    if (scheme === '') throw project.errorAt(node, 'invalid-input', '@security takes the name of a security scheme');
    const isDefined = valueAt(base, ['components', 'securitySchemes', scheme]) !== undefined;
    if (!isDefined && scheme === 'none') return new Map();
    if (!isDefined) {
      const hint = 'put it under components/securitySchemes in the file that --base names';
      project.warn({
        message: `the security scheme ${quote(scheme)} is not defined`,
        hint,
        place: project.placeOf(node),
      });
    }
    return new Map([[scheme, scopes]]);
  });
  return ways.length === 0 ? undefined : ways.some(({ size }) => size > 0) ? ways : [];
}
