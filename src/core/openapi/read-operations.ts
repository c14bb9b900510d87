import type { SchemaLocation } from '../schema/location.ts';
import { METHODS } from '../schema/roles.ts';
import { childOf } from '../value/pointer.ts';
import type { Operation, RequestBody, ResponseSpec } from './model.ts';
import { ownSchema, readContent } from './read-content.ts';
import { type DeclaredParameters, readHeaders, readParameters } from './read-parameters.ts';
import { readSecurity } from './read-security.ts';
import { readServers } from './read-servers.ts';
import { swaggerBody, swaggerContent, swaggerForm } from './read-swagger.ts';
import { type DescriptionReader, flag, once, text, texts, withoutExtensions } from './reader.ts';

type Address = Pick<Operation, 'kind' | 'route' | 'callbackName'>;

/** The operations of a path item. What stands beside its `$ref` counts too, and wins over the target's. */
export function readPathItem(reader: DescriptionReader, written: SchemaLocation, address: Address): Operation[] {
  const pathItems = reader.chain(written, 'path item');
  const operations = new Map<string, Operation>();
  const add = (method: string, stated: SchemaLocation, pathItem: SchemaLocation): void => {
    const origin = operations.has(method) ? undefined : reader.follow(stated, 'operation');
    if (origin) operations.set(method, new LazyOperation(reader, pathItems, origin, pathItem, method, address));
  };
  for (const pathItem of pathItems) {
    for (const member of pathItem.members()) {
      if (METHODS.has(member.key)) add(member.key.toUpperCase(), member, pathItem);
      else if (member.key === 'additionalOperations')
        for (const more of member.members()) add(more.key, more, pathItem);
    }
  }
  return [...operations.values()];
}

/** An operation whose parts are read on demand. It is a class because V8 is slow to read any member of a literal with getters. */
class LazyOperation implements Operation {
  readonly kind: Operation['kind'];
  readonly route: string;
  readonly callbackName?: string;
  readonly id?: string;
  readonly summary?: string;
  readonly description?: string;
  readonly tags: readonly string[];
  readonly deprecated: boolean;
  readonly #reader: DescriptionReader;
  readonly #pathItems: readonly SchemaLocation[];
  #servers?: Operation['servers'];
  #security?: Operation['security'];
  #declared?: DeclaredParameters;
  #parameters?: Operation['parameters'];
  #request?: [RequestBody | undefined];
  #responses?: Operation['responses'];
  #callbacks?: Operation['callbacks'];

  constructor(
    reader: DescriptionReader,
    pathItems: readonly SchemaLocation[],
    readonly origin: SchemaLocation,
    readonly pathItem: SchemaLocation,
    readonly method: string,
    address: Address,
  ) {
    this.#reader = reader;
    this.#pathItems = pathItems;
    this.kind = address.kind;
    this.route = address.route;
    this.callbackName = address.callbackName;
    this.id = text(origin, 'operationId');
    this.summary = text(origin, 'summary') ?? text(pathItem, 'summary');
    this.description = text(origin, 'description') ?? text(pathItem, 'description');
    this.tags = texts(childOf(origin.raw, 'tags'));
    this.deprecated = flag(origin, 'deprecated');
  }

  get servers(): Operation['servers'] {
    this.#servers ??= readServers(this.#reader, [this.origin, ...this.#pathItems, this.#reader.root]);
    return this.#servers;
  }

  get security(): Operation['security'] {
    const { kind, origin } = this;
    // The credentials that an API asks for are not those that it shows to the receiver of a callback.
    this.#security ??= readSecurity(this.#reader, kind === 'callback' ? [origin] : [origin, this.#reader.root]);
    return this.#security;
  }

  get parameters(): Operation['parameters'] {
    this.#parameters ??= this.declared().parameters.filter((parameter) => parameter.in !== 'formData');
    return this.#parameters;
  }

  get request(): RequestBody | undefined {
    this.#request ??= [readRequest(this.#reader, this.origin, this.declared())];
    return this.#request[0];
  }

  get responses(): Operation['responses'] {
    this.#responses ??= readResponses(this.#reader, this.origin);
    return this.#responses;
  }

  get callbacks(): Operation['callbacks'] {
    this.#callbacks ??= readCallbacks(this.#reader, this.origin);
    return this.#callbacks;
  }

  private declared(): DeclaredParameters {
    this.#declared ??= readParameters(this.#reader, [...this.#pathItems.toReversed(), this.origin]);
    return this.#declared;
  }
}

/** A schema where `content` belongs is taken as that of a JSON body, as in Swagger. */
function lacksMediaTypes(body: SchemaLocation): boolean {
  return !body.child('content') && ownSchema(body) !== undefined;
}

function readRequest(
  reader: DescriptionReader,
  operation: SchemaLocation,
  { parameters, body }: DeclaredParameters,
): RequestBody | undefined {
  const written = operation.child('requestBody');
  const origin = reader.follow(written, 'request body');
  if (written && origin) {
    const description = reader.descriptionOf(written, origin);
    const content = lacksMediaTypes(origin)
      ? swaggerContent(reader, operation, origin, 'consumes')
      : readContent(reader, origin);
    return { origin, description, required: flag(origin, 'required'), content };
  }
  if (body) return swaggerBody(reader, operation, body);
  const fields = parameters.filter((parameter) => parameter.in === 'formData');
  return fields.length > 0 ? swaggerForm(reader, operation, fields) : undefined;
}

function readResponses(reader: DescriptionReader, operation: SchemaLocation): Map<string, ResponseSpec> {
  const responses = new Map<string, ResponseSpec>();
  for (const written of withoutExtensions(reader.members(operation.child('responses')))) {
    const origin = reader.follow(written, 'response');
    if (!origin) continue;
    const isSwagger =
      origin.child('schema') || lacksMediaTypes(origin) || (reader.version === '2.0' && !origin.child('content'));
    const headers = once(() => readHeaders(reader, origin));
    responses.set(written.key, {
      status: written.key,
      origin,
      description: reader.descriptionOf(written, origin),
      content: isSwagger ? swaggerContent(reader, operation, origin, 'produces') : readContent(reader, origin),
      get headers() {
        return headers();
      },
    });
  }
  return responses;
}

function readCallbacks(reader: DescriptionReader, operation: SchemaLocation): Operation[] {
  return reader
    .members(operation.child('callbacks'))
    .flatMap((callback) =>
      withoutExtensions(reader.follow(callback, 'callback')?.members() ?? []).flatMap((pathItem) =>
        readPathItem(reader, pathItem, { kind: 'callback', route: pathItem.key, callbackName: callback.key }),
      ),
    );
}
