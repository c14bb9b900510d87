import { preview } from '../../formats/json/write.ts';
import { encodeRequest } from '../../openapi/encode-messages.ts';
import { essenceOf } from '../../openapi/media-types.ts';
import { splitTarget } from '../../openapi/messages.ts';
import type { Operation, Parameter } from '../../openapi/model.ts';
import { ParameterSource } from '../../openapi/parameter-source.ts';
import { MalformedText, TextReader } from '../../openapi/text-values.ts';
import { kindsOf } from '../../openapi/value-kinds.ts';
import type { SchemaNode } from '../../schema/node.ts';
import { equal } from '../../value/equal.ts';
import type { Value } from '../../value/value.ts';
import type { Witnesses } from './witnesses.ts';

export interface Misreading {
  readonly value: Value;
  /** `takes ["a","b"] for ["a,b"]`. */
  readonly outcome: string;
}

export function describeStyle({ content, style, explode }: Parameter): string {
  return content ? essenceOf(content.name) : `${explode && style !== 'deepObject' ? 'exploded ' : ''}${style}`;
}

/**
 * Writes values in one version's style and reads them in the other's. Styles differ only in their prefixes and
 * delimiters, so a value of each type with two parts shows any difference: `form` and `pipeDelimited` agree on one item.
 */
export function misreadValue(
  witnesses: Witnesses,
  writer: Parameter,
  other: Parameter,
): Misreading | 'unknown' | undefined {
  if (describeStyle(writer) === describeStyle(other)) return undefined;
  // The reader gets the writer's schema, so that only the style differs.
  const reader = { ...other, name: writer.name, schema: writer.schema };
  const values = trialSchemas(writer).flatMap((schema) =>
    [witnesses.sampleOf(schema)].filter((one) => one !== undefined),
  );
  const textReader = new TextReader(witnesses.checker().validator);
  for (const value of values) {
    const [meant, read] = [writer, reader].map((one) => readBack(textReader, writer, one, value));
    if (read !== undefined && equal(read, meant ?? value)) continue;
    const shown = preview(value);
    return { value, outcome: read === undefined ? `cannot read ${shown}` : `takes ${shown} for ${preview(read)}` };
  }
  return values.length > 0 ? undefined : 'unknown';
}

function trialSchemas({ schema, origin }: Parameter): SchemaNode[] {
  const { types } = kindsOf(schema);
  const allOf = schema && [schema];
  const sizes = [2, 1];
  return [
    ...(types?.has('array')
      ? sizes.map((minItems) => ({ types: ['array'] as const, minItems, uniqueItems: true }))
      : []),
    ...(types?.has('array') ? [{ types: ['array'] as const, minItems: 2 }] : []),
    ...(types?.has('object') ? sizes.map((minProperties) => ({ types: ['object'] as const, minProperties })) : []),
    { types: ['string', 'number', 'boolean'] as const, minLength: 1 },
  ].map((demands) => ({ origin, allOf, ...demands }) as SchemaNode);
}

/** What `reader` makes of the text that `writer` gives a value; undefined if it finds none or refuses it. */
function readBack(textReader: TextReader, writer: Parameter, reader: Parameter, value: Value): Value | undefined {
  const inQuery = (parameter: Parameter): Parameter =>
    parameter.in === 'formData' ? { ...parameter, in: 'query' } : parameter;
  const operation = { method: 'GET', route: writer.in === 'path' ? `/{${writer.name}}` : '/' } as Operation;
  const parameters = new Map([[inQuery(writer), value]]);
  const { target, headers } = encodeRequest(operation, { parameters, basePath: '' });
  const [path, query] = splitTarget(target);
  const source = new ParameterSource(headers, query, new Map([[writer.name, path.slice(1)]]));
  try {
    return source.decode(textReader, inQuery(reader), reader.schema);
  } catch (error) {
    if (error instanceof MalformedText) return undefined;
    throw error;
  }
}
