import { stringify } from '../formats/json/write.ts';
import { numberFromText } from '../value/number.ts';
import { isObject, type ObjectValue, type Value } from '../value/value.ts';
import { essenceOf, isJsonSequenceType } from './media-types.ts';
import { MalformedText, parseJsonText, valueText } from './text-values.ts';

const EVENT_STREAM = 'text/event-stream';
const RECORD_SEPARATOR = '\u001e';

/** Whether a body of this type is a sequence of items: JSON Lines, a JSON text sequence or server-sent events. */
export function isSequenceType(name: string): boolean {
  return isJsonSequenceType(name) || isEventStream(name);
}

export function isEventStream(name: string): boolean {
  return essenceOf(name) === EVENT_STREAM;
}

export function parseSequence(text: string, contentType: string): Value[] {
  if (isEventStream(contentType)) return parseEvents(text);
  const records = text.split(essenceOf(contentType).endsWith('json-seq') ? RECORD_SEPARATOR : '\n');
  return records
    .filter((record) => record.trim() !== '')
    .map((record, index) => {
      try {
        return parseJsonText(record);
      } catch (error) {
        throw error instanceof MalformedText ? new MalformedText(`item ${index}: ${error.message}`) : error;
      }
    });
}

/** Each event as an object of its fields, which are strings except for `retry`. */
function parseEvents(text: string): Value[] {
  const events: ObjectValue[] = [new Map()];
  for (const line of text.split(/\r\n|\r|\n/)) {
    const event = events[events.length - 1];
    const [, name, value = ''] = /^(event|data|id|retry)(?:: ?(.*))?$/s.exec(line) ?? [];
    if (line === '' && event.size > 0) events.push(new Map());
    else if (name === 'data' && event.has(name)) event.set(name, `${event.get(name)}\n${value}`);
    else if (name === 'retry' && /^(?:0|[1-9]\d*)$/.test(value)) event.set(name, numberFromText(value));
    else if (name !== undefined && name !== 'retry') event.set(name, value);
  }
  return events.filter((event) => event.size > 0);
}

function writeEvent(item: Value): string {
  const isEvent = isObject(item) && [...item.keys()].every((key) => /^(?:event|data|id|retry)$/.test(key));
  const fields = isEvent ? [...item] : [['data', item] as const];
  const lines = fields.flatMap(([name, value]) =>
    valueText(value)
      .split(/\r\n|\r|\n/)
      .map((line) => `${name}: ${line}\n`),
  );
  return `${lines.join('')}\n`;
}

export function writeSequence(items: readonly Value[], contentType: string): string {
  if (isEventStream(contentType)) return items.map(writeEvent).join('');
  const prefix = essenceOf(contentType).endsWith('json-seq') ? RECORD_SEPARATOR : '';
  return items.map((item) => `${prefix}${stringify(item)}\n`).join('');
}
