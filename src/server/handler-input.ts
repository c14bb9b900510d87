import { JsonKnifeError } from '../core/diagnostics/error.ts';
import type { CheckedRequest } from '../core/openapi/checked-message.ts';
import type { ExchangeChecker } from '../core/openapi/exchange-checker.ts';
import type { Upload } from '../core/openapi/forms.ts';
import type { Operation, Parameter } from '../core/openapi/model.ts';
import { attempt } from '../core/openapi/reader.ts';
import { kindsOf } from '../core/openapi/value-kinds.ts';
import type { SchemaNode } from '../core/schema/node.ts';
import { reachable } from '../core/schema/walk.ts';
import { Completer } from '../core/validate/complete.ts';
import { childOf } from '../core/value/pointer.ts';
import { isObject, type Value } from '../core/value/value.ts';
import { type Members, put, toJavaScript } from './javascript-values.ts';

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

/** What is the same for every request to an operation. */
interface InputPlan {
  /** In the order of `PRECEDENCE`. */
  readonly parameters: readonly {
    readonly parameter: Parameter;
    readonly member: string;
    readonly holder?: SchemaNode;
  }[];
  readonly memberNames: ReadonlySet<string>;
}

export class RequestDecoder {
  private readonly completer: Completer;
  private readonly plans = new WeakMap<Operation, InputPlan>();
  private readonly defaults = new WeakMap<SchemaNode, boolean>();

  constructor(private readonly checker: ExchangeChecker) {
    this.completer = new Completer(checker.validator, { coerce: false, applyDefaults: true, warn: () => {} });
  }

  /** `sent` is the body's bytes, for a media type that has no decoded form. */
  decode(checked: CheckedRequest, sent: Buffer | undefined): RequestValues {
    const { parameters, memberNames } = this.planOf(checked.match.operation);
    const body = this.body(checked, sent);
    const values = { path: {}, query: {}, header: {}, cookie: {}, body, input: {} };
    if (isObject(checked.body?.value)) {
      const { properties } = kindsOf(checked.body.media.schema);
      for (const [key, member] of Object.entries(body as Members)) {
        // Nothing has checked an undeclared member, so it may not pose as something that is declared.
        const declared = properties.get(key);
        if (declared || !memberNames.has(key)) put(values.input, memberName(declared?.origin.raw, key), member);
      }
    } else if (body !== undefined) put(values.input, 'body', body);
    for (const { parameter, member, holder } of parameters) {
      const given = checked.parameters.get(parameter);
      // The completer fills in missing properties, so the parameter is shown to it as one.
      const value = holder
        ? childOf(this.complete(holder, new Map(given === undefined ? [] : [['', given]])), '')
        : given;
      if (value === undefined || parameter.in === 'formData') continue;
      const converted = toJavaScript(value);
      put(values[parameter.in === 'querystring' ? 'query' : parameter.in], parameter.name, converted);
      put(values.input, member, converted);
    }
    return values;
  }

  private planOf(operation: Operation): InputPlan {
    let plan = this.plans.get(operation);
    if (plan) return plan;
    const ordered = PRECEDENCE.flatMap((location) => operation.parameters.filter((one) => one.in === location));
    const parameters = ordered.map((parameter) => {
      const schema = this.checker.schemaOf(parameter, 'request');
      const holder = this.hasDefaults(schema)
        ? { origin: schema.origin, properties: new Map([['', schema]]) }
        : undefined;
      return { parameter, member: memberName(parameter.origin.raw, parameter.name), holder };
    });
    const properties = [...(operation.request?.content.values() ?? [])].flatMap((media) => {
      const kinds = attempt(() => kindsOf(media.schema));
      return kinds instanceof JsonKnifeError ? [] : [...kinds.properties];
    });
    const aliases = properties.flatMap(([key, { origin }]) =>
      memberName(origin.raw, key) === key ? [] : memberName(origin.raw, key),
    );
    plan = { parameters, memberNames: new Set([...parameters.map(({ member }) => member), ...aliases]) };
    this.plans.set(operation, plan);
    return plan;
  }

  private hasDefaults(schema: SchemaNode | undefined): schema is SchemaNode {
    if (!schema) return false;
    if (!this.defaults.has(schema))
      this.defaults.set(
        schema,
        reachable([schema]).some((node) => node.default !== undefined),
      );
    return this.defaults.get(schema) === true;
  }

  private body({ body }: CheckedRequest, sent: Buffer | undefined): unknown {
    if (!body) return undefined;
    if (body.value === undefined) return sent;
    if (body.isBinary) return Buffer.from(body.value as string, 'latin1');
    const schema = this.checker.schemaOf(body.media, 'request');
    const converted = toJavaScript(this.hasDefaults(schema) ? this.complete(schema, body.value) : body.value);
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
