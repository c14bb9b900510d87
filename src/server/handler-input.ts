import type { CheckedRequest, ExchangeChecker } from '../core/openapi/exchange-checker.ts';
import type { Upload } from '../core/openapi/forms.ts';
import type { Parameter } from '../core/openapi/model.ts';
import { kindsOf } from '../core/openapi/value-kinds.ts';
import type { SchemaNode } from '../core/schema/node.ts';
import { Completer } from '../core/validate/complete.ts';
import { isSpelledAsInteger, numberText, toDouble } from '../core/value/number.ts';
import { childOf } from '../core/value/pointer.ts';
import { isArray, isNumber, isObject, type Value } from '../core/value/value.ts';

type Members = Record<string, unknown>;

/** The values of a valid request as ordinary JavaScript, with defaults filled in. */
export interface RequestValues {
  readonly path: Members;
  readonly query: Members;
  readonly header: Members;
  readonly cookie: Members;
  readonly body: unknown;
  /** The parameters and the members of the body in one object. */
  readonly input: Members;
}

/** Converting more digits than this to a `bigint` would hold up the server. */
const MAX_DIGITS = 10_000;

/** Like `toPlain`, except that an integer which a `number` would round is a `bigint`. */
function toJavaScript(value: Value): unknown {
  if (isArray(value)) return value.map(toJavaScript);
  if (isObject(value)) return Object.fromEntries(Array.from(value, ([key, member]) => [key, toJavaScript(member)]));
  if (!isNumber(value)) return value;
  const isLong = !Number.isSafeInteger(toDouble(value)) && isSpelledAsInteger(value);
  return isLong && numberText(value).length <= MAX_DIGITS ? BigInt(numberText(value)) : toDouble(value);
}

/** Unlike an assignment, it takes `__proto__` for a key like any other. */
function put(owner: unknown, key: string, value: unknown): void {
  Object.defineProperty(owner, key, { value, enumerable: true, writable: true, configurable: true });
}

/** `gen-openapi` writes this where a function's name for a value is not its name on the wire. */
function memberName(written: Value | undefined, fallback: string): string {
  const name = childOf(written ?? null, 'x-member-name');
  return typeof name === 'string' ? name : fallback;
}

function fileOf({ bytes, filename, name, contentType }: Upload): File {
  return new File([bytes], filename ?? name, { type: contentType });
}

/** Where two parameters have one name, the later in this order wins. */
const PRECEDENCE: readonly Parameter['in'][] = ['cookie', 'header', 'querystring', 'query', 'path'];

export class RequestDecoder {
  private readonly completer: Completer;
  private readonly holders = new WeakMap<Parameter, SchemaNode>();

  constructor(private readonly checker: ExchangeChecker) {
    this.completer = new Completer(checker.validator, { coerce: false, applyDefaults: true, warn: () => {} });
  }

  /** `sent` is the body's bytes, for a media type that has no decoded form. */
  decode(checked: CheckedRequest, sent: Buffer | undefined): RequestValues {
    const { parameters } = checked.match.operation;
    const body = this.body(checked, sent);
    const values = { path: {}, query: {}, header: {}, cookie: {}, body, input: {} };
    if (isObject(checked.body?.value)) {
      const { properties } = kindsOf(checked.body.media.schema);
      const renamed = Array.from(properties, ([key, { origin }]) => memberName(origin.raw, key));
      const taken = new Set([...renamed, ...parameters.map(({ origin, name }) => memberName(origin.raw, name))]);
      for (const [key, member] of Object.entries(body as Members)) {
        // Nothing has checked an undeclared member, so it may not pose as something that is declared.
        const declared = properties.get(key);
        if (declared || !taken.has(key)) put(values.input, memberName(declared?.origin.raw, key), member);
      }
    } else if (body !== undefined) put(values.input, 'body', body);
    for (const location of PRECEDENCE) {
      for (const parameter of parameters) {
        const value =
          parameter.in === location ? this.parameter(parameter, checked.parameters.get(parameter)) : undefined;
        if (value === undefined || location === 'formData') continue;
        const converted = toJavaScript(value);
        put(values[location === 'querystring' ? 'query' : location], parameter.name, converted);
        put(values.input, memberName(parameter.origin.raw, parameter.name), converted);
      }
    }
    return values;
  }

  /** The completer fills in missing properties, so the parameter is shown to it as one. */
  private parameter(parameter: Parameter, given: Value | undefined): Value | undefined {
    const schema = this.checker.schemaOf(parameter, 'request');
    if (!schema || (given !== undefined && !isObject(given) && !isArray(given))) return given;
    if (!this.holders.has(parameter))
      this.holders.set(parameter, { origin: schema.origin, properties: new Map([['', schema]]) });
    const holder = new Map(given === undefined ? [] : [['', given]]);
    return childOf(this.complete(this.holders.get(parameter) as SchemaNode, holder), '');
  }

  private body({ body }: CheckedRequest, sent: Buffer | undefined): unknown {
    if (!body) return undefined;
    if (body.value === undefined) return sent;
    if (body.isBinary) return Buffer.from(body.value as string, 'latin1');
    const schema = this.checker.schemaOf(body.media, 'request');
    const converted = toJavaScript(schema ? this.complete(schema, body.value) : body.value);
    for (const upload of body.uploads ?? []) {
      const [name, index] = upload.path;
      put(index === undefined ? converted : (converted as Members)[name], index ?? name, fileOf(upload));
    }
    return converted;
  }

  private complete(schema: SchemaNode, value: Value): Value {
    return this.checker.validator.patterns.batchWithinLimit(() => this.completer.complete(schema, value));
  }
}
