import { JsonKnifeError } from '../diagnostics/error.ts';
import { listSome, nearest, quote } from '../diagnostics/words.ts';
import { placeOf } from '../formats/document.ts';
import { childOf } from '../value/pointer.ts';
import { isArray, isObject } from '../value/value.ts';
import { openApiVersion } from './dialect.ts';
import type { SchemaGraph } from './graph.ts';
import type { Origin, SchemaFile, SchemaNode } from './node.ts';

/** An operation whose schemas are not linked yet. */
export interface OperationEntry {
  /** In upper case. */
  readonly method: string;
  /** `/pets/{id}`. */
  readonly route: string;
  readonly id?: string;
  readonly origin: Origin;
  readonly pathItem: Origin;
}

export interface Parameter {
  readonly name: string;
  /** `query`, `path`, `header`, `cookie`, or Swagger's `formData`. */
  readonly in: string;
  readonly required: boolean;
  readonly schema?: SchemaNode;
  readonly origin: Origin;
}

/** Schemas by media type, undefined where a media type has none. Swagger's one schema stands under each of its types. */
export type Content = ReadonlyMap<string, SchemaNode | undefined>;

export interface Body {
  readonly content: Content;
  readonly origin: Origin;
}

export interface Operation extends OperationEntry {
  /** Those of the path item too, unless the operation overrides them. Swagger's `body` parameter is `request`. */
  readonly parameters: readonly Parameter[];
  readonly request?: Body & { readonly required: boolean };
  /** By status as written: `200`, `4XX`, `default`. */
  readonly responses: ReadonlyMap<string, Body>;
}

const METHODS = new Set(['get', 'put', 'post', 'delete', 'options', 'head', 'patch', 'trace', 'query']);

function child(parent: Origin | undefined, key: string): Origin | undefined {
  const raw = parent && childOf(parent.raw, key);
  return parent && raw !== undefined ? { file: parent.file, path: [...parent.path, key], raw } : undefined;
}

function members(parent: Origin | undefined): [key: string, member: Origin][] {
  const raw = parent?.raw;
  const keys = isObject(raw) ? [...raw.keys()] : isArray(raw) ? raw.map((_, index) => String(index)) : [];
  return keys.filter((key) => !key.startsWith('x-')).map((key) => [key, child(parent, key) as Origin]);
}

function text(parent: Origin, key: string): string | undefined {
  const raw = childOf(parent.raw, key);
  return typeof raw === 'string' ? raw : undefined;
}

function rootOf(file: SchemaFile): Origin {
  return { file, path: [], raw: file.document.value };
}

export function isOpenApiFile(file: SchemaFile): boolean {
  return openApiVersion(file.document.value) !== undefined;
}

/** `POST /pets`. */
export function operationName({ method, route }: OperationEntry): string {
  return `${method} ${route}`;
}

/** The operations under `paths`, in the order written. */
export async function listOperations(graph: SchemaGraph, file: SchemaFile): Promise<OperationEntry[]> {
  const entries: OperationEntry[] = [];
  for (const [route, written] of members(child(rootOf(file), 'paths'))) {
    const pathItem = await graph.follow(file, written.path);
    if (!pathItem) continue;
    for (const [method, stated] of members(pathItem)) {
      const origin = METHODS.has(method) && (await graph.follow(stated.file, stated.path));
      if (origin)
        entries.push({ method: method.toUpperCase(), route, id: text(origin, 'operationId'), origin, pathItem });
    }
  }
  return entries;
}

/** The operation with an id, or with a method and path such as `POST /pets` or `GET /pets/7`. */
export async function findOperation(graph: SchemaGraph, file: SchemaFile, wanted: string): Promise<OperationEntry> {
  const entries = await listOperations(graph, file);
  const [method, route = ''] = wanted.trim().split(/\s+/);
  const withMethod = entries.filter((entry) => entry.method === method.toUpperCase());
  const found =
    entries.find((entry) => entry.id === wanted) ??
    withMethod.find((entry) => entry.route === route) ??
    withMethod.find((entry) => fillsTemplate(route, entry.route));
  if (found) return found;
  const close = nearest(
    wanted,
    entries.flatMap((entry) => [operationName(entry), entry.id ?? '']),
  );
  const names = entries.map((entry) => entry.id ?? operationName(entry));
  throw new JsonKnifeError(`there is no operation ${quote(wanted)}`, {
    place: { ...placeOf(file.document, ['paths']), excerpt: undefined },
    hint: close ? `did you mean ${quote(close)}?` : `the file has ${listSome(names.map(quote)) || 'none'}`,
  });
}

function fillsTemplate(route: string, template: string): boolean {
  const [given, wanted] = [route.split('/'), template.split('/')];
  return given.length === wanted.length && wanted.every((part, at) => part === given[at] || /^\{.*\}$/.test(part));
}

export async function linkOperation(graph: SchemaGraph, file: SchemaFile, entry: OperationEntry): Promise<Operation> {
  const mediaTypes = (key: string): string[] => {
    const listed = members(child(entry.origin, key) ?? child(rootOf(file), key)).map(([, { raw }]) => String(raw));
    return listed.length > 0 ? listed : ['application/json'];
  };
  const parameters = await linkParameters(graph, entry);
  const bodyParameter = parameters.find((parameter) => parameter.in === 'body');
  const stated = child(entry.origin, 'requestBody') ?? bodyParameter?.origin;
  const request = stated && (await linkBody(graph, stated, mediaTypes('consumes')));
  const responses = new Map<string, Body>();
  for (const [status, written] of members(child(entry.origin, 'responses'))) {
    const response = await linkBody(graph, written, mediaTypes('produces'));
    if (response) responses.set(status, response);
  }
  return {
    ...entry,
    parameters: parameters.filter((parameter) => parameter !== bodyParameter),
    request: request && { ...request, required: childOf(request.origin.raw, 'required') === true },
    responses,
  };
}

async function linkParameters(graph: SchemaGraph, entry: OperationEntry): Promise<Parameter[]> {
  const parameters = new Map<string, Parameter>();
  for (const [, written] of [entry.pathItem, entry.origin].flatMap((owner) => members(child(owner, 'parameters')))) {
    const origin = await graph.follow(written.file, written.path);
    if (!origin) continue;
    const [name, place] = [text(origin, 'name'), text(origin, 'in')];
    if (name === undefined || place === undefined) {
      throw new JsonKnifeError('a parameter needs "name" and "in"', {
        place: placeOf(origin.file.document, origin.path),
      });
    }
    const [[, media] = []] = members(child(origin, 'content'));
    // In Swagger, a parameter outside the body is its own schema.
    const stated = child(origin, 'schema') ?? child(media, 'schema') ?? (child(origin, 'type') && origin);
    const schema = stated && (await graph.link(stated.file, stated.path));
    const required = place === 'path' || childOf(origin.raw, 'required') === true;
    parameters.set(`${place} ${name}`, { name, in: place, required, schema, origin });
  }
  return [...parameters.values()];
}

async function linkBody(graph: SchemaGraph, written: Origin, swaggerTypes: string[]): Promise<Body | undefined> {
  const origin = await graph.follow(written.file, written.path);
  if (!origin) return undefined;
  const holders = child(origin, 'schema')
    ? swaggerTypes.map((type) => [type, origin] as const)
    : members(child(origin, 'content'));
  const content = new Map<string, SchemaNode | undefined>();
  for (const [type, holder] of holders) {
    const stated = child(holder, 'schema');
    content.set(type, stated && (await graph.link(stated.file, stated.path)));
  }
  return { content, origin };
}

/** The response that a status gets: its own, else that of its range such as `4XX`, else `default`. */
export function responseFor(operation: Operation, status: string): Body | undefined {
  const { responses } = operation;
  const ranges = /^[1-5](?:\d\d|xx)$/i.test(status) ? [`${status[0]}XX`, `${status[0]}xx`, 'default'] : [];
  return [status, ...ranges].map((key) => responses.get(key)).find((response) => response !== undefined);
}

/** The schema for a JSON body: under `application/json`, else another JSON type, else the first that has one. */
export function jsonSchemaOf(content: Content): SchemaNode | undefined {
  const types = [...content.keys()].filter((type) => content.get(type));
  const type =
    types.find((name) => /^application\/json\s*(?:;|$)/i.test(name)) ??
    types.find((name) => /json/i.test(name)) ??
    types[0];
  return content.get(type);
}
