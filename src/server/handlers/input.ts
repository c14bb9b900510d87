// Turns a valid request into the object that its function takes.

import { JsonKnifeError } from '../../core/diagnostics/error.ts';
import { SILENT } from '../../core/diagnostics/reporter.ts';
import { count } from '../../core/diagnostics/words.ts';
import { type CheckedRequest, placeOfParameter, report } from '../../core/openapi/checked-message.ts';
import { type InputContract, inputContract, memberName, type RawBodyType } from '../../core/openapi/contract.ts';
import { headerParameters, preferredMediaType } from '../../core/openapi/media-types.ts';
import type { HttpRequest } from '../../core/openapi/messages.ts';
import type { MediaType, Operation, Parameter } from '../../core/openapi/model.ts';
import { kindsOf, mayBe } from '../../core/openapi/value-kinds.ts';
import { Bytes } from '../../core/platform/platform.ts';
import type { SchemaNode } from '../../core/schema/node.ts';
import { memoised, reachable } from '../../core/schema/walk.ts';
import { Completer } from '../../core/validate/complete.ts';
import { isPlainObject } from '../../core/validate/projection.ts';
import { numberText } from '../../core/value/number.ts';
import { fromPlain, put } from '../../core/value/plain.ts';
import { childOf } from '../../core/value/pointer.ts';
import { isNumber, isObject, type Value } from '../../core/value/value.ts';
import type { RequestValues, Upload } from '../exchange.ts';
import type { ServedApi } from '../load.ts';
import { fill, hasConversions, isRounded, type Members, toInput, Unconvertible } from './shapes.ts';

/** Where two parameters have one name, the later in this order wins. */
const PRECEDENCE: readonly Parameter['in'][] = ['cookie', 'header', 'querystring', 'query', 'path'];

/** What is the same for every request to an operation. */
interface InputPlan {
  /** The parameters in the order of `PRECEDENCE`. */
  readonly parameters: readonly {
    readonly parameter: Parameter;
    readonly member: string;
    readonly schema?: SchemaNode;
    readonly isAsSent: boolean;
  }[];
  /** The names that no undeclared member of the body may have in the input. */
  readonly reservedNames: readonly string[];
  /** Whether the function has its own name for some member of the body. */
  readonly hasAliases: boolean;
  readonly contract?: InputContract;
  /** The media type whose defaults hold when no body is sent. */
  readonly usualMedia?: MediaType;
}

const hasDefaults = memoised((schema) => reachable([schema]).some((node) => node.default !== undefined));

/** The completer fills in missing properties, so a parameter or a whole body is shown to it as one. */
const holderOf = memoised((schema): SchemaNode => ({ origin: schema.origin, properties: new Map([['', schema]]) }));

export class RequestDecoder {
  private readonly planOf = memoised((operation: Operation) => this.plan(operation));

  /** A handler gets only the input, so the parameters are also grouped by their places only for the middleware. */
  constructor(
    private readonly api: ServedApi,
    private readonly groupsParameters = false,
  ) {}

  rawBodyType(operation: Operation): RawBodyType | undefined {
    return this.planOf(operation).contract?.as;
  }

  /** A value that the function's type cannot hold is added to the problems of `checked`. */
  decode(checked: CheckedRequest, request: HttpRequest, upload?: Upload): RequestValues {
    const { operation } = checked.match;
    const { parameters, reservedNames, hasAliases, contract, usualMedia } = this.planOf(operation);
    const convert = (owner: Parameter | MediaType, schema: SchemaNode | undefined, value: Value): unknown => {
      try {
        return toInput(this.api.checker.validator, schema, value, contract !== undefined);
      } catch (error) {
        if (!(error instanceof Unconvertible)) throw error;
        const [part, path] = 'in' in owner ? placeOfParameter(owner) : (['body', []] as const);
        report(checked, part, [...path, ...error.path], 'type', owner.origin, error.message);
        return undefined;
      }
    };

    let input: Members = {};
    const { body: sent } = checked;
    const media = sent?.media ?? (request.body?.length ? undefined : usualMedia);
    let body: unknown;
    let value: Value | undefined;
    if (sent && contract?.as) body = upload?.stream ?? rawBody(checked, sent.media, request, contract);
    else if (sent?.plain !== undefined && !this.changes(sent.media)) body = sent.plain;
    else if (sent && sent.value === undefined && sent.plain === undefined) body = request.body;
    else if (sent?.isBinary) body = request.body ?? Bytes.from(sent.value as string, 'latin1');
    else if (media) {
      const schema = this.api.checker.schemaOf(media, 'request');
      const standIn = contract?.body === undefined && mayBe(schema, 'object') ? new Map() : undefined;
      value = this.completed(
        schema,
        sent
          ? sent.plain === undefined
            ? sent.value
            : fromPlain(sent.plain)
          : (this.completed(schema, undefined) ?? standIn),
      );
      body = value === undefined ? undefined : convert(media, schema, value);
      for (const { path, bytes, filename, name, contentType } of sent?.uploads ?? []) {
        const owner = path.slice(0, -1).reduce((parent, key) => (parent as Members | undefined)?.[key], body);
        const key = path[path.length - 1];
        if (Object.hasOwn(Object(owner), key))
          put(owner, key, new File([bytes], filename ?? name, { type: contentType }));
      }
    }
    if (
      body !== undefined &&
      (contract?.body !== undefined || !(isObject(value) || isPlainObject(sent?.plain ?? null)))
    )
      put(input, contract?.body ?? 'body', body);
    else if (
      body !== undefined &&
      !hasAliases &&
      !reservedNames.some((name) => Object.hasOwn(body as Members, name)) &&
      !this.groupsParameters
    ) {
      // Nothing else holds the body, so it can become the input without a copy.
      input = body as Members;
    } else if (body !== undefined) {
      const { properties } = kindsOf(media?.schema);
      for (const key of Object.keys(body as Members)) {
        // Nothing has checked an undeclared member, so it may not pose as something that is declared.
        const declared = properties.get(key);
        if (declared || !reservedNames.includes(key))
          put(input, memberName(declared?.origin, key), (body as Members)[key]);
      }
    }

    const values = { path: {}, query: {}, header: {}, cookie: {}, body: sent ? body : undefined, input };
    for (const { parameter, member, schema, isAsSent } of parameters) {
      const read = checked.parameters.get(parameter);
      const given = isAsSent ? read : this.completed(schema, read);
      if (given === undefined || parameter.in === 'formData') continue;
      const isFinal =
        isAsSent && (typeof given === 'string' || typeof given === 'boolean' || Number.isSafeInteger(given));
      // A function that takes a string too gets the digits that a number would round.
      const isText =
        contract !== undefined && !isFinal && isNumber(given) && isRounded(given) && mayBe(schema, 'string');
      const converted = isFinal ? given : isText ? numberText(given) : convert(parameter, schema, given);
      if (this.groupsParameters)
        put(values[parameter.in === 'querystring' ? 'query' : parameter.in], parameter.name, converted);
      put(input, member, converted);
    }
    if (contract?.filled) fill(input, contract.filled);
    return values;
  }

  /** Whether a body or a parameter gets defaults or other types on its way to the function. */
  private changes(owner: MediaType | Parameter): boolean {
    const schema = this.api.checker.schemaOf(owner, 'request');
    return schema !== undefined && (hasDefaults(schema) || hasConversions(schema));
  }

  private plan(operation: Operation): InputPlan {
    const ordered = PRECEDENCE.flatMap((location) => operation.parameters.filter((one) => one.in === location));
    const parameters = ordered.map((parameter) => ({
      parameter,
      member: memberName(parameter.origin, parameter.name),
      schema: this.api.checker.schemaOf(parameter, 'request'),
      isAsSent: !this.changes(parameter),
    }));
    const content = operation.request?.content ?? new Map<string, MediaType>();
    const isSound = (media: MediaType): boolean => !(this.api.checker.link(media, 'request') instanceof JsonKnifeError);
    const sound = new Map([...content].filter(([, media]) => isSound(media)));
    const aliases = [...sound.values()]
      .flatMap(({ schema }) => [...kindsOf(schema).properties])
      .flatMap(([key, { origin }]) => (memberName(origin, key) === key ? [] : memberName(origin, key)));
    const contract = inputContract(operation);
    const reservedNames = [...parameters.map(({ member }) => member), ...aliases, ...(contract?.hidden ?? [])];
    return {
      parameters,
      reservedNames,
      hasAliases: aliases.length > 0,
      contract,
      usualMedia: preferredMediaType(sound),
    };
  }

  /** Returns a value with its defaults filled in, or the default for one that is absent. */
  private completed(schema: SchemaNode | undefined, value: Value | undefined): Value | undefined {
    if (!schema || !hasDefaults(schema)) return value;
    const { validator } = this.api.checker;
    const completer = new Completer(validator, { coerce: false, applyDefaults: true, warn: SILENT.warn });
    const held = new Map(value === undefined ? [] : [['', value]]);
    return childOf(
      validator.patterns.batchWithinLimit(() => completer.complete(holderOf(schema), held)),
      '',
    );
  }
}

function rawBody(
  checked: CheckedRequest,
  media: MediaType,
  { headers, body = Bytes.alloc(0) }: HttpRequest,
  contract: InputContract,
): unknown {
  const { origin, schema: { minLength = 0, maxLength = Infinity } = {} } = media;
  if (body.length < minLength || body.length > maxLength) {
    const [keyword, bound] =
      body.length < minLength
        ? ['minLength', `least ${count(minLength, 'byte')}`]
        : ['maxLength', `most ${count(maxLength, 'byte')}`];
    report(checked, 'body', [], keyword, origin, `expected at ${bound}, found ${body.length}`);
  }
  const type = headers.get('content-type');
  if (contract.as === 'Blob') return new Blob([body], { type });
  if (contract.as !== 'File') return body;
  const name = headerParameters(headers.get('content-disposition') ?? '').get('filename');
  return new File([body], name ?? contract.body ?? 'body', { type });
}
