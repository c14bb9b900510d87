import { step } from '../diagnostics/pulse.ts';
import type { SchemaType } from '../schema/node.ts';
import type { Path } from '../value/pointer.ts';
import type { ObjectValue, Value } from '../value/value.ts';
import type { Definitions } from './definitions.ts';
import type { InferOptions } from './options.ts';
import { type Shape, typeOf } from './shape.ts';
import { distinctTypes, type Spelling } from './spelling.ts';

/** What stands in a path for any item of an array, and for any entry of a map. */
export const ITEM = 'element';
export const ENTRY = 'value';

/** Writes shapes as schemas. A path is a place in the data, and names the definitions made there. */
export class Describer {
  /** Without `definitions`, nested objects are written where they occur. */
  constructor(
    private readonly options: InferOptions,
    readonly spelling: Spelling,
    private readonly definitions?: Definitions,
  ) {}

  /** The schema for a nested value, which for an object is a reference. */
  nested(shape: Shape, path: Path): ObjectValue {
    return shape.objects > 0 ? this.named(path, () => this.inline(shape, path)) : this.inline(shape, path);
  }

  named(path: Path, build: () => ObjectValue): ObjectValue {
    return this.definitions ? this.definitions.add(path, build) : build();
  }

  inline(shape: Shape, path: Path): ObjectValue {
    step();
    const types = distinctTypes(shape.types);
    const others = types.filter((type) => type !== 'null');
    if (others.length < 2 || this.spelling.severalTypes !== 'anyOf') return this.typed(shape, types, path);
    const withNull = types.filter((type) => type === others[0] || type === 'null');
    const branches = others.map((type, index) => this.typed(shape, index === 0 ? withNull : [type], path));
    return new Map([['anyOf', branches]]);
  }

  /** Sets `type`, and whatever else the dialect has for saying that these are the types allowed. */
  writeTypes(schema: ObjectValue, types: readonly SchemaType[]): void {
    const { nullIsType, nullable, severalTypes } = this.spelling;
    const listed = types.filter((type) => nullIsType || type !== 'null');
    if (listed.length > 1 && severalTypes === 'unstated') schema.delete('type');
    else if (listed.length > 0) schema.set('type', listed.length === 1 ? listed[0] : listed);
    if (types.includes('null')) for (const keyword of nullable) schema.set(keyword, true);
  }

  /** Sets the keywords that concern only values of one type. */
  writeKeywords(schema: ObjectValue, shape: Shape, type: SchemaType, path: Path): void {
    if (type === 'object') this.writeMembers(schema, shape, path);
    else if (type === 'string' && shape.formats.length > 0) schema.set('format', shape.formats[0]);
    else if (type === 'array' && shape.items) schema.set('items', this.nested(shape.items, [...path, ITEM]));
    else if (type === 'array' && this.spelling.needsItems) schema.set('items', new Map());
  }

  private typed(shape: Shape, types: readonly SchemaType[], path: Path): ObjectValue {
    const schema: ObjectValue = new Map();
    this.writeTypes(schema, types);
    for (const type of types) this.writeKeywords(schema, shape, type, path);
    const { texts, example } = shape;
    if (texts?.size && !schema.has('format') && types.every((type) => type === 'string' || type === 'null')) {
      schema.set('enum', types.includes('null') ? [...texts, null] : [...texts]);
    }
    if (example !== undefined && distinctTypes([...types, typeOf(example)]).length === types.length) {
      schema.set('example', example);
    }
    return schema;
  }

  private writeMembers(schema: ObjectValue, shape: Shape, path: Path): void {
    shape.settleMap();
    const required: string[] = [];
    const properties = new Map<string, Value>();
    for (const [key, field] of shape.fields) {
      if (this.options.required && field.occurrences === shape.objects) required.push(key);
      properties.set(key, this.nested(field, [...path, key]));
    }
    if (required.length > 0) schema.set('required', required);
    if (properties.size > 0) schema.set('properties', properties);
    if (shape.entries) schema.set('additionalProperties', this.nested(shape.entries, [...path, ENTRY]));
    else if (this.options.closed) schema.set('additionalProperties', false);
  }
}
