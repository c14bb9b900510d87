import { EXTENSIONS, inputContract } from '../../openapi/contract.ts';
import {
  accessOf,
  type Content,
  type MediaType,
  type Operation,
  operationName,
  type Parameter,
} from '../../openapi/model.ts';
import { inlinedPlace } from '../../schema/location.ts';
import type { Type } from '../model/types.ts';
import { isDefinition } from '../naming/candidates.ts';
import { Scope } from '../naming/scope.ts';
import type { OperationParts } from '../operations.ts';
import { docComment, proseOf } from './comments.ts';
import { DirectedPrinter, globalType } from './directions.ts';
import { handlerDeclarations } from './handlers.ts';
import type { Printer } from './printer.ts';
import type { TypeScriptModule } from './rules.ts';
import { block, propertyKey, stringLiteral } from './syntax.ts';
import { termsOf, WRAPPED } from './terms.ts';

const LOCATIONS = ['query', 'header', 'path', 'cookie'];

/** `paths`, `webhooks`, `operations` and `components`, in the shape that openapi-fetch takes, and `Handlers`. */
export function operationDeclarations(
  module: TypeScriptModule,
  printer: Printer,
  use: (type: Type) => string | undefined,
): string[] {
  const all = (module.unit.operations?.operations ?? []).filter(({ operation }) => operation.kind !== 'callback');
  const [request, response] = (['request', 'response'] as const).map(
    (direction) => new DirectedPrinter(module, direction, use),
  );
  const printers = { request, response };
  const writerOf = ({ operation }: OperationParts): OperationWriter =>
    new OperationWriter(module, printers[accessOf(operation, 'request')], printers[accessOf(operation, 'response')]);
  const ids = new Scope();
  const keys = new Map(
    all.map(({ operation }) => [
      operation,
      ids.claim(operation.id ?? operationName(operation), operationName(operation)),
    ]),
  );
  const operations = all.map(
    (parts) =>
      `${commentOf(parts.operation)}${propertyKey(keys.get(parts.operation) as string)}: ${writerOf(parts).operation(parts)};`,
  );
  const named = module.unit.model.entries.filter(
    ({ node, isRoot }) =>
      isRoot && isDefinition(node) && module.unit.model.files.includes(inlinedPlace(node.origin).file),
  );
  const schemas = new Map(named.map(({ node, type }) => [node.origin.path.at(-1) as string, type]));
  const components = Array.from(
    schemas,
    ([name, type]) => `${WRAPPED.after(`${propertyKey(name)}:`, printer.use(type))};`,
  );
  const webhooks = routesOf('webhook', keys);
  // The types that a client uses are declared first, so that they keep their names.
  const directed = [...request.declarations(), ...response.declarations()];
  const handlers = handlerDeclarations(module, all, printers, use);
  return [
    `export interface paths ${block(routesOf('path', keys))}`,
    ...(webhooks.length > 0 ? [`export interface webhooks ${block(webhooks)}`] : []),
    `export interface operations ${block(operations)}`,
    `export interface components ${block([`schemas: ${block(components)};`])}`,
    ...directed,
    ...handlers,
  ];
}

function routesOf(kind: Operation['kind'], keys: ReadonlyMap<Operation, string>): string[] {
  const routes = new Map<string, Map<string, string>>();
  for (const [operation, key] of keys) {
    if (operation.kind !== kind) continue;
    const method = propertyKey(operation.method.toLowerCase());
    const line = `${commentOf(operation, false)}${method}: operations[${stringLiteral(key)}];`;
    routes.set(operation.route, (routes.get(operation.route) ?? new Map()).set(method, line));
  }
  return Array.from(routes, ([route, lines]) => `${stringLiteral(route)}: ${block([...lines.values()])};`);
}

function commentOf({ summary, description, deprecated }: Operation, isFull = true): string {
  const prose = proseOf({ title: summary, description: isFull ? description : undefined }, '');
  return docComment([...prose, ...(deprecated ? ['@deprecated'] : [])]);
}

function described({ description }: { readonly description?: string }): string {
  return docComment(proseOf({ description }, ''));
}

class OperationWriter {
  constructor(
    private readonly module: TypeScriptModule,
    private readonly request: DirectedPrinter,
    private readonly response: DirectedPrinter,
  ) {}

  operation({ operation, parameters, request, responses }: OperationParts): string {
    const bytes = inputContract(operation)?.as === 'Uint8Array' ? globalType('Uint8Array') : undefined;
    const groups = LOCATIONS.map((location) => {
      const own = parameters.filter((parameter) => parameter.in === location);
      // The one `querystring` parameter of OpenAPI 3.2 is the whole query.
      const whole = location === 'query' && parameters.find((parameter) => parameter.in === 'querystring');
      if (whole) return this.member(whole, `query${whole.required ? '' : '?'}`, this.request);
      if (own.length === 0) return `${location}?: never;`;
      return `${location}${own.some(({ required }) => required) ? '' : '?'}: ${block(own.map((each) => this.parameter(each, this.request)))};`;
    });
    const body =
      request &&
      `${described(request)}requestBody${request.required ? '' : '?'}: ${block([this.content(request.content, this.request, bytes)])};`;
    const byStatus = new Map(responses.map((response) => [statusKey(response.status), response]));
    const answers = Array.from(byStatus, ([status, response]) => {
      const headers = [
        ...response.headers.map((header) => this.parameter(header, this.response)),
        '[name: string]: unknown;',
      ];
      const layout = headers.length > 1 ? block(headers) : '{ [name: string]: unknown }';
      return `${described(response)}${status}: ${block([`headers: ${layout};`, this.content(response.content, this.response)])};`;
    });
    return block([`parameters: ${block(groups)};`, body ?? 'requestBody?: never;', `responses: ${block(answers)};`]);
  }

  private parameter(parameter: Parameter, printer: DirectedPrinter): string {
    const { name, required, description, deprecated } = parameter;
    const comment = docComment([...proseOf({ description }, name), ...(deprecated ? ['@deprecated'] : [])]);
    const jsType = this.module.unit.operations?.typeAt(parameter)?.notes.extensions?.get(EXTENSIONS.jsType);
    const also = printer === this.request && jsType === 'bigint' ? jsType : undefined;
    return comment + this.member(parameter, `${propertyKey(name)}${required ? '' : '?'}`, printer, also);
  }

  private content(content: Content, printer: DirectedPrinter, also?: string): string {
    if (content.size === 0) return 'content?: never;';
    return `content: ${block(Array.from(content, ([name, media]) => this.member(media, stringLiteral(name), printer, also)))};`;
  }

  private member(holder: Parameter | MediaType, key: string, printer: DirectedPrinter, also?: string): string {
    const type = this.module.unit.operations?.typeAt(holder);
    return `${WRAPPED.after(`${key}:`, type ? [...printer.use(type), ...(also ? termsOf(also) : [])] : termsOf('unknown'))};`;
  }
}

/** openapi-fetch looks for `200` as a number, and for `2XX` in capitals. */
function statusKey(status: string): string {
  return /^[1-9]\d*$/.test(status) ? status : propertyKey(status.replace(/^(\d)xx$/, '$1XX'));
}
