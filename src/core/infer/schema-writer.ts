import { stepCounter } from '../diagnostics/reporter.ts';
import type { SchemaType } from '../schema/node.ts';
import type { Path } from '../value/pointer.ts';
import type { ObjectValue, Value } from '../value/value.ts';
import { type DialectConventions, distinctTypes } from './conventions.ts';
import type { NewDefinitions } from './definitions.ts';
import type { InferSettings } from './options.ts';
import { type SampleStatistics, typeOf } from './statistics.ts';

/** What stands in a path for any item of an array, and for any entry of a map. */
export const ITEM = 'element';
export const ENTRY = 'value';

/** Writes statistics as schemas. A path is a place in the data, and names the definitions made there. */
export class StatisticsWriter {
  private readonly step: () => void;

  /** Without `definitions`, nested objects are written where they occur. */
  constructor(
    private readonly options: InferSettings,
    readonly conventions: DialectConventions,
    private readonly definitions?: NewDefinitions,
  ) {
    this.step = stepCounter(options.progress);
  }

  /** The schema for a nested value, which for an object is a reference. */
  nested(statistics: SampleStatistics, path: Path): ObjectValue {
    return statistics.objects > 0
      ? this.named(path, () => this.inline(statistics, path))
      : this.inline(statistics, path);
  }

  named(path: Path, build: () => ObjectValue): ObjectValue {
    return this.definitions ? this.definitions.add(path, build) : build();
  }

  inline(statistics: SampleStatistics, path: Path): ObjectValue {
    this.step();
    const types = distinctTypes(statistics.types);
    const others = types.filter((type) => type !== 'null');
    if (others.length < 2 || this.conventions.severalTypes !== 'anyOf') return this.typed(statistics, types, path);
    const withNull = types.filter((type) => type === others[0] || type === 'null');
    const branches = others.map((type, index) => this.typed(statistics, index === 0 ? withNull : [type], path));
    return new Map([['anyOf', branches]]);
  }

  /** Sets `type`, and whatever else the dialect has for saying that these are the types allowed. */
  writeTypes(schema: ObjectValue, types: readonly SchemaType[]): void {
    const { nullIsType, nullable, severalTypes } = this.conventions;
    const listed = types.filter((type) => nullIsType || type !== 'null');
    if (listed.length > 1 && severalTypes === 'unstated') schema.delete('type');
    else if (listed.length > 0) schema.set('type', listed.length === 1 ? listed[0] : listed);
    if (types.includes('null')) for (const keyword of nullable) schema.set(keyword, true);
  }

  /** Sets the keywords that concern only values of one type. */
  writeKeywords(schema: ObjectValue, statistics: SampleStatistics, type: SchemaType, path: Path): void {
    if (type === 'object') this.writeMembers(schema, statistics, path);
    else if (type === 'string' && statistics.formats.length > 0) schema.set('format', statistics.formats[0]);
    else if (type === 'array' && statistics.items) schema.set('items', this.nested(statistics.items, [...path, ITEM]));
    else if (type === 'array' && this.conventions.needsItems) schema.set('items', new Map());
  }

  private typed(statistics: SampleStatistics, types: readonly SchemaType[], path: Path): ObjectValue {
    const schema: ObjectValue = new Map();
    this.writeTypes(schema, types);
    for (const type of types) this.writeKeywords(schema, statistics, type, path);
    const { texts, example } = statistics;
    if (texts?.size && !schema.has('format') && types.every((type) => type === 'string' || type === 'null')) {
      schema.set('enum', types.includes('null') ? [...texts, null] : [...texts]);
    }
    if (example !== undefined && distinctTypes([...types, typeOf(example)]).length === types.length) {
      schema.set('example', example);
    }
    return schema;
  }

  private writeMembers(schema: ObjectValue, statistics: SampleStatistics, path: Path): void {
    statistics.settleMap();
    const required: string[] = [];
    const properties = new Map<string, Value>();
    for (const [key, field] of statistics.fields) {
      if (this.options.required && field.occurrences === statistics.objects) required.push(key);
      properties.set(key, this.nested(field, [...path, key]));
    }
    if (required.length > 0) schema.set('required', required);
    if (properties.size > 0) schema.set('properties', properties);
    if (statistics.entries) schema.set('additionalProperties', this.nested(statistics.entries, [...path, ENTRY]));
    else if (this.options.closed) schema.set('additionalProperties', false);
  }
}
