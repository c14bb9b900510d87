import { JsonKnifeError, type Warn } from '../diagnostics/error.ts';
import { quote } from '../diagnostics/words.ts';
import { type Document, placeOf } from '../formats/document.ts';
import { DRAFTS, type Draft, META_SCHEMA_URLS } from '../schema/dialect.ts';
import { SCHEMA_TYPES, type SchemaType } from '../schema/node.ts';
import { formatPointer, type Path, parsePointer, valueAt } from '../value/pointer.ts';
import { isArray, isObject, isScalar, MAX_DEPTH, type ObjectValue, type Value } from '../value/value.ts';
import { writeSchema } from './inference.ts';
import { CONSTRAINTS } from './keywords.ts';
import type { InferSettings, NullableKeyword } from './options.ts';
import { SampleStatistics, type Summary } from './statistics.ts';
import { DETECTED_FORMATS } from './string-formats.ts';

/** The keywords that inference writes. */
const UNDERSTOOD: ReadonlySet<string> = new Set([
  ...['$schema', '$ref', 'type', 'nullable', 'x-nullable', 'format', 'enum', 'example'],
  ...['items', 'required', 'properties', 'additionalProperties'],
]);

/**
 * A definition that is used twice is read twice, so a small hand-written file could stand for an endless schema. One is
 * refused once its reads go past both of these.
 */
const MAX_READS = 250_000;
const MAX_READS_PER_SCHEMA = 100;
const TOO_DEEP = `this schema contains itself, or nests more than ${MAX_DEPTH} levels deep`;

/**
 * Combines inferred schemas by reading each back into the statistics that it was written from, and merging those.
 * So a property is required if every part that has its object requires it, and a format stays if every part with
 * strings there has it.
 */
export class Combination {
  private readonly statistics: SampleStatistics;
  private readonly nullable = new Set<NullableKeyword>();
  private readonly drafts = new Set<Draft | undefined>();
  private readonly dropped = new Set<string>();
  private section?: Path;
  private hasOpenObject = false;
  /** The schemas of the current document, and how often one was read. */
  private readonly seen = new Set<ObjectValue>();
  private reads = 0;

  constructor(
    private readonly settings: InferSettings,
    private readonly warn: Warn,
  ) {
    this.statistics = new SampleStatistics({ formats: true, enums: settings.enums ?? Infinity, maps: settings.maps });
  }

  add(document: Document): void {
    const declared = valueAt(document.value, ['$schema']);
    this.drafts.add(DRAFTS.find((draft) => META_SCHEMA_URLS[draft] === declared));
    this.seen.clear();
    this.reads = 0;
    this.statistics.merge(this.read(document, [], 0, 1));
  }

  /** Call once, after the last schema. */
  finish(draft?: Draft): Value {
    const { settings, drafts } = this;
    const combined = {
      ...settings,
      required: true,
      closed: settings.closed || !this.hasOpenObject,
      nullable: settings.nullable?.length ? settings.nullable : [...this.nullable],
      definitions: settings.definitions ?? this.section,
    };
    return writeSchema(this.statistics, combined, draft ?? (drafts.size === 1 ? [...drafts][0] : undefined));
  }

  /** Each part counts as one object, which has the required properties and lacks the others. */
  private read(document: Document, start: Path, depth: number, occurrences: number): Summary {
    const [schema, path] = this.resolve(document, start, depth);
    const types = this.typesOf(document, schema, path);
    const inside = (steps: Path, count = 0): Summary => this.read(document, [...path, ...steps], depth + 1, count);
    const [properties, required = [], rest, values, example] = [
      ...['properties', 'required', 'additionalProperties', 'enum', 'example'].map((keyword) => schema.get(keyword)),
    ];
    const keys = isObject(properties) ? [...properties.keys()] : [];
    const requiredKeys = new Set(isArray(required) ? required : []);
    const [hasObjects, hasStrings] = [types.includes('object'), types.includes('string')];
    const format = DETECTED_FORMATS.filter((name) => name === schema.get('format'));
    if (format.length === 0 && schema.has('format')) this.drop(document, [...path, 'format']);
    const texts = isArray(values) ? new Set(values.filter((value) => typeof value === 'string')) : undefined;
    if (texts && types.some((type) => type !== 'string' && type !== 'null')) this.drop(document, [...path, 'enum']);
    if (hasObjects && !isObject(rest) && rest !== false) this.hasOpenObject = true;
    return {
      types,
      objects: Number(hasObjects),
      occurrences,
      fields: new Map(keys.map((key) => [key, inside(['properties', key], Number(requiredKeys.has(key)))])),
      items: schema.has('items') ? inside(['items']) : undefined,
      entries: isObject(rest) ? inside(['additionalProperties']) : undefined,
      example: example !== undefined && isScalar(example) ? example : undefined,
      formats: hasStrings ? format : DETECTED_FORMATS,
      texts: hasStrings ? texts : new Set(),
    };
  }

  /** The schema at a path, or the one that it refers to. */
  private resolve(document: Document, path: Path, depth: number): [ObjectValue, Path] {
    const schema = valueAt(document.value, path);
    if (depth > MAX_DEPTH + 1) throw notInferred(document, path, TOO_DEEP);
    if (this.reads++ % 8192 === 0) this.settings.progress?.();
    if (!isObject(schema)) throw notInferred(document, path, 'this is not an object with a "type"');
    if (this.reads > Math.max(MAX_READS, MAX_READS_PER_SCHEMA * this.seen.add(schema).size))
      throw notInferred(document, path, 'its definitions are used too often');
    const reference = schema.get('$ref');
    for (const [keyword, value] of schema) {
      const isSection = path.length === 0 && isObject(value) && !CONSTRAINTS.has(keyword);
      if (keyword === '$ref' || (UNDERSTOOD.has(keyword) && reference === undefined) || isSection) continue;
      if (!CONSTRAINTS.has(keyword)) this.drop(document, [...path, keyword]);
      else throw notInferred(document, [...path, keyword], `build-schema does not infer ${quote(keyword)} here`);
    }
    if (reference === undefined) return [schema, path];
    const target = typeof reference === 'string' && reference.startsWith('#/') ? parsePointer(reference) : undefined;
    if (!target || valueAt(document.value, target) === undefined) {
      throw notInferred(document, [...path, '$ref'], 'this reference does not lead to a definition of the same file');
    }
    if (target.length > 1) this.section ??= target.slice(0, -1);
    return this.resolve(document, target, depth + 1);
  }

  private typesOf(document: Document, schema: ObjectValue, path: Path): SchemaType[] {
    const written = [schema.get('type') ?? []].flat(1);
    const types = written.flatMap((name) => SCHEMA_TYPES.filter((type) => type === name));
    if (types.length < written.length) throw notInferred(document, [...path, 'type'], 'this is not a type');
    for (const keyword of ['nullable', 'x-nullable'] as const) {
      if (schema.get(keyword) !== true) continue;
      this.nullable.add(keyword);
      if (!types.includes('null')) types.push('null');
    }
    if (types.length === 0) throw notInferred(document, path, 'this has no "type"');
    return types;
  }

  private drop(document: Document, path: Path): void {
    const keyword = path[path.length - 1];
    if (this.dropped.has(keyword)) return;
    this.dropped.add(keyword);
    this.warn({ message: `${quote(keyword)} is left out of the combined schema`, place: placeOf(document, path) });
  }
}

function notInferred(document: Document, path: Path, reason: string): JsonKnifeError {
  return new JsonKnifeError(`only inferred schemas can be combined, and ${reason}`, {
    code: 'invalid-input',
    place: placeOf(document, path),
    pointer: formatPointer(path),
    hint: 'to extend a schema that was written by hand, widen it: json-cli build-schema <data> <schema>',
  });
}
