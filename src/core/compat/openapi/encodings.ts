import { quote } from '../../diagnostics/words.ts';
import { isFormType, isUrlEncodedType, specificity } from '../../openapi/media-types.ts';
import type { MediaType, Parameter } from '../../openapi/model.ts';
import { itemSchemaAt, kindsOf, mayBe, propertySchema } from '../../openapi/value-kinds.ts';
import { isXmlType } from '../../openapi/xml.ts';
import type { Direction } from '../../schema/direction.ts';
import { rawKeyword, type SchemaNode } from '../../schema/node.ts';
import { conjuncts } from '../../schema/walk.ts';
import type { ReadingOptions } from '../../validate/readings.ts';
import { equal } from '../../value/equal.ts';
import { childOf } from '../../value/pointer.ts';
import { isObject, type Value } from '../../value/value.ts';
import type { ChangeFinding, WitnessMessage } from '../finding.ts';
import { walkInStep } from '../walk-in-step.ts';
import { breakOf, contrast, type OperationPair, sidesFor, undecided } from './pairs.ts';
import { describeStyle, misreadValue } from './styles.ts';

/** One body in the sender's version and in the receiver's. */
export interface BodyPair {
  readonly part: string;
  readonly direction: Direction;
  readonly sent: MediaType;
  readonly received: MediaType;
  /** `media` says how to write the value, if not as `sent` does. */
  messageWith(
    value?: Value,
    reading?: ReadingOptions,
    isRefused?: boolean,
    media?: MediaType,
  ): WitnessMessage | undefined;
}

/** How the value of a body becomes bytes, where the description has a say: in forms, multipart bodies and XML. */
export function* compareEncodings(operations: OperationPair, body: BodyPair): Generator<ChangeFinding> {
  const { part, sent, received } = body;
  const locations = { at: received.origin, counterpart: sent.origin };
  const notCompared = (what: string): ChangeFinding =>
    undecided(operations, locations, `the ${what} of its ${part} changes, which is not compared`);
  if (isXmlType(sent.name) && differsInXml(sent.schema, received.schema)) yield notCompared('"xml"');
  for (const field of ['prefixEncoding', 'itemEncoding']) {
    if (differs(childOf(sent.origin.raw, field), childOf(received.origin.raw, field))) yield notCompared(quote(field));
  }
  if (!isFormType(sent.name) && !/^multipart\//i.test(sent.name)) return;
  for (const name of new Set([...sent.encoding.keys(), ...received.encoding.keys()])) {
    if (!propertySchema(sent.schema, name)) continue;
    yield* compareField(operations, body, name);
    for (const field of ['headers', 'encoding', 'prefixEncoding', 'itemEncoding']) {
      const [before, after] = [sent, received].map((media) =>
        childOf(media.encoding.get(name)?.origin.raw ?? null, field),
      );
      if (after !== undefined && differs(before, after))
        yield notCompared(`${quote(field)} of the field ${quote(name)}`);
    }
  }
}

function differs(first: Value | undefined, second: Value | undefined): boolean {
  return first === undefined || second === undefined ? first !== second : !equal(first, second);
}

function differsInXml(first: SchemaNode | undefined, second: SchemaNode | undefined): boolean {
  const xmlOf = (schemas: readonly SchemaNode[]): Value | undefined =>
    schemas
      .flatMap(conjuncts)
      .map((part) => rawKeyword(part, 'xml'))
      .find((xml) => xml !== undefined);
  for (const { before, after } of walkInStep(first, second)) {
    if (differs(xmlOf(before.roots), xmlOf(after.roots))) return true;
  }
  return false;
}

function* compareField(operations: OperationPair, body: BodyPair, name: string): Generator<ChangeFinding> {
  const { witnesses } = operations;
  const { sent, received } = body;
  const sides = sidesFor(operations, body.direction);
  const subject = `${operations.name}, ${body.part}`;
  const [writer, reader] = [fieldOf(sent, name), fieldOf(received, name)];
  const locations = { at: reader.origin, counterpart: writer.origin };
  const messageWith = (value: Value | undefined, media = sent): WitnessMessage | undefined => {
    const form = sent.schema && witnesses.sampleOf(sent.schema);
    if (!isObject(form) || value === undefined) return undefined;
    const filled = new Map(form).set(name, value);
    return body.messageWith(filled, undefined, true, media) ?? body.messageWith(filled, undefined, false, media);
  };
  const isStyled = [sent, received].some((media) => media.encoding.get(name)?.serialization);
  if (isStyled || isUrlEncodedType(sent.name)) {
    const misread = misreadValue(witnesses, writer, reader);
    if (misread === 'unknown') yield undecided(operations, locations, `the style of the field ${quote(name)} changes`);
    else if (misread) {
      const what = `reads the field ${quote(name)} as ${describeStyle(reader)}, not as ${describeStyle(writer)}`;
      const message = `${subject}: the ${sides.rejecting} version ${what}, and ${misread.outcome}`;
      yield breakOf(operations, locations, message, messageWith(misread.value));
    }
    return;
  }
  const allowed = received.encoding.get(name)?.contentType?.split(',') ?? ['*/*'];
  const isAllowed = (type: string): boolean =>
    allowed.some((range) => specificity(range, type) > 0 || range.includes('application/octet-stream'));
  const types = sent.encoding.get(name)?.contentType?.split(',') ?? [defaultPartType(writer.schema)];
  const refused = types.map((type) => type.trim()).find((type) => !isAllowed(type));
  if (refused === undefined) return;
  const message = contrast(subject, sides, `takes no ${refused} in the field ${quote(name)}`);
  const encoding = new Map(sent.encoding).set(name, { contentType: refused, origin: writer.origin });
  const sample = writer.schema && witnesses.sampleOf(writer.schema);
  yield breakOf(operations, locations, message, messageWith(sample, { ...sent, encoding }));
}

function defaultPartType(schema: SchemaNode | undefined): string {
  const part = mayBe(schema, 'array') ? itemSchemaAt(schema, 0) : schema;
  if (mayBe(part, 'object')) return 'application/json';
  return kindsOf(part).isBinary || !kindsOf(part).types ? 'application/octet-stream' : 'text/plain';
}

/** A field of a form as the query parameter that is written the same way. */
function fieldOf(media: MediaType, name: string): Parameter {
  const { serialization, contentType, origin = media.origin } = media.encoding.get(name) ?? {};
  const schema = propertySchema(media.schema, name);
  const type = contentType ?? (mayBe(schema, 'object') ? 'application/json' : 'text/plain');
  const content = serialization || !/json/i.test(type) ? undefined : { ...media, name: 'application/json', schema };
  const { style = 'form', explode = true, allowReserved = false } = serialization ?? {};
  const flags = { required: false, deprecated: false, allowEmptyValue: false };
  return { name, in: 'query', style, explode, allowReserved, ...flags, schema, content, examples: [], origin };
}
