// Turns a stream that a function returns into the chunks of a body: its bytes as they are, or its items each encoded.

import { JsonKnifeError } from '../../core/diagnostics/error.ts';
import { stringify } from '../../core/formats/json/write.ts';
import type { ItemWriter } from '../../core/openapi/body-formats.ts';
import { itemIsEventData } from '../../core/openapi/contract.ts';
import type { MediaType } from '../../core/openapi/model.ts';
import { isEventStream } from '../../core/openapi/sequences.ts';
import { valueText } from '../../core/openapi/text-values.ts';
import { itemSchemaAt, kindsOf, mayBe } from '../../core/openapi/value-kinds.ts';
import { Bytes } from '../../core/platform/platform.ts';
import { forDirection } from '../../core/schema/direction.ts';
import { rawKeyword, type SchemaNode } from '../../core/schema/node.ts';
import { formatPointer } from '../../core/value/pointer.ts';
import { isObject, type ObjectValue, type Value } from '../../core/value/value.ts';
import type { ServedApi } from '../load.ts';
import { summarizeProblems } from '../log.ts';
import type { Source } from '../streams.ts';
import { applying } from './schema-set.ts';
import { declaredPart, resultValue } from './shapes.ts';

export interface ResultOptions {
  /** Whether a result that breaks the description is withheld. */
  readonly enforce?: boolean;
  readonly declaredOnly?: boolean;
}

/** Returns the pieces of a download as bytes. */
export function rawChunks(pieces: Source<unknown>): Source {
  return {
    cancel: pieces.cancel,
    async next() {
      const piece = await pieces.next();
      if (piece === undefined || piece instanceof Uint8Array) return piece;
      if (typeof piece === 'string') return Bytes.from(piece);
      if (piece instanceof ArrayBuffer) return new Uint8Array(piece);
      throw new TypeError('a download must be a stream of bytes or strings');
    },
  };
}

export class ItemEncoder {
  private readonly dataSchemas = new WeakMap<SchemaNode, SchemaNode>();

  constructor(
    private readonly api: ServedApi,
    private readonly options: ResultOptions,
  ) {}

  /** Each item is checked before it is sent. Under `enforce`, the first that breaks the description ends the stream. */
  chunks(items: Source<unknown>, media: MediaType, writer: ItemWriter): Source {
    const schema = this.api.checker.schemaOf(media, 'response');
    let [index, isDone, hasBytes] = [0, false, false];
    const judged = (wanted: SchemaNode | undefined, given: Value): Value => {
      const { validator } = this.api.checker;
      const value = wanted ? declaredPart(validator, wanted, given, this.options.declaredOnly === true) : given;
      if (!wanted || source.note || validator.accepts(wanted, value)) return value;
      const problems = validator.errors(wanted, value, { enough: 1 }).map(({ path, keyword, message }) => {
        return { in: 'body', pointer: formatPointer([String(index), ...path]), keyword, message } as const;
      });
      source.note = `the response breaks the description: ${summarizeProblems(problems)}`;
      if (this.options.enforce) throw new JsonKnifeError(source.note, { code: 'invalid-input' });
      return value;
    };
    const source: Source = {
      isChecked: true,
      cancel: items.cancel,
      next: async () => {
        const item = isDone ? undefined : await items.next();
        if (item instanceof Uint8Array) {
          hasBytes = true;
          return item;
        }
        if (item === undefined) {
          const end = isDone || hasBytes ? '' : writer.end();
          isDone = true;
          return end === '' ? undefined : Bytes.from(end);
        }
        const wanted = itemSchemaAt(schema, index);
        const value = resultValue(isEventStream(media.name) ? this.dataSchemaOf(media, wanted) : wanted, item);
        const text = writer.write(
          isEventStream(media.name) ? this.eventOf(media, wanted, value, judged) : judged(wanted, value),
        );
        index++;
        return Bytes.from(text);
      },
    };
    return source;
  }

  /** Returns an event as a client reads it, with every field but `retry` as text. */
  private eventOf(
    media: MediaType,
    schema: SchemaNode | undefined,
    item: Value,
    judged: (schema: SchemaNode | undefined, value: Value) => Value,
  ): Value {
    const { validator } = this.api.checker;
    const hasData = !itemIsEventData(media) && isObject(item) && item.has('data');
    const isEvent = hasData && (kindsOf(schema).properties.has('data') || [...item.keys()].every(isField));
    const fields: ObjectValue = isEvent
      ? new Map([...item].filter(([name, value]) => isField(name) && (value !== null || name === 'data')))
      : new Map([['data', item]]);
    const data = fields.get('data') as Value;
    const event: ObjectValue = new Map(
      Array.from(fields, ([name, value]) => [
        name,
        name === 'retry' ? value : name === 'data' ? valueText(value) : valueText(value).replace(/[\r\n]+/g, ' '),
      ]),
    );
    // A description that has no schema for events may have one for the object in their data.
    if (!schema) {
      const whole = this.api.checker.schemaOf(media, 'response');
      return event.set(
        'data',
        valueText(judged(mayBe(whole, 'object') && !kindsOf(whole).properties.has('data') ? whole : undefined, data)),
      );
    }
    const fitting = (branches: readonly SchemaNode[]): SchemaNode[] =>
      branches.filter((branch) => validator.accepts(branch, event));
    const holders = applying(validator, [schema], event, fitting).flatMap(
      ({ properties }) => properties?.get('data') ?? [],
    );
    const contents = holders.flatMap((holder) => this.contentSchemaOf(holder) ?? []);
    if (contents.length > 0) {
      const wanted = contents.length === 1 ? contents[0] : contents.find((one) => validator.accepts(one, data));
      event.set('data', stringify(judged(wanted ?? contents[0], data)));
    }
    return judged(schema, event);
  }

  /** Returns the schema of the items, where each is the data of an event. */
  private dataSchemaOf(media: MediaType, event: SchemaNode | undefined): SchemaNode | undefined {
    const holder = itemIsEventData(media) ? kindsOf(event).properties.get('data') : undefined;
    return holder && this.contentSchemaOf(holder);
  }

  private contentSchemaOf(holder: SchemaNode): SchemaNode | undefined {
    if (rawKeyword(holder, 'contentSchema') === undefined) return undefined;
    if (!this.dataSchemas.has(holder)) {
      const { file, path } = holder.origin;
      this.dataSchemas.set(
        holder,
        forDirection(this.api.schema.graph.link(file, [...path, 'contentSchema']), 'response'),
      );
    }
    return this.dataSchemas.get(holder);
  }
}

function isField(name: string): boolean {
  return name === 'event' || name === 'data' || name === 'id' || name === 'retry';
}
