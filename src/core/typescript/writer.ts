import { Scope } from '../codegen/naming/scope.ts';
import { nearest } from '../diagnostics/words.ts';
import { EXTENSIONS } from '../openapi/contract.ts';
import { type Draft, isAtLeast } from '../schema/dialect.ts';
import type { ObjectValue, Value } from '../value/value.ts';
import type { CommentTag } from './comments.ts';
import { discriminatorOf } from './discriminator.ts';
import { KEYWORD_TAG_NAMES, keywordOf } from './keywords.ts';
import {
  childrenOf,
  type Definition,
  NOTHING,
  OTHER_MEMBERS,
  reachableSchemas,
  type SchemaModel,
  typesOf,
} from './model.ts';
import type { Project } from './project.ts';

export interface DraftWriterOptions {
  readonly draft: Draft;
  /** The pointer of the object that holds the definitions, such as `/definitions`. */
  readonly section: string;
  /** The definition that is the whole document. */
  readonly root?: Definition;
  /** Makes a name fit for the section. */
  readonly mendName?: (name: string) => string;
  /** The schemas of what functions are given. They and their definitions get the extensions that a server needs. */
  readonly inputs?: readonly SchemaModel[];
}

/** A `@default` or `@example`, which is set once the whole document is there to check it against. */
export interface ValueTag {
  readonly tag: CommentTag;
  readonly schema: ObjectValue;
}

const LEADING_KEYWORDS = ['title', 'description'];
/** A second tag for one of these adds a condition. For any other keyword the last tag counts. */
const CUMULATIVE_KEYWORDS = new Set(['pattern', 'multipleOf']);
/** Tags of JSDoc that are spelled much like one of ours. */
const OTHER_TAGS = /^(?:readonly|inner|interface|template|internal)$/;
const VALUE_TAGS = /^(?:default|defaultValue|examples?)$/;
/** Tags that constrain a schema in other generators. */
const FOREIGN_TAGS = /^(?:asType|items|contains|propertyNames|patternProperties|\$ref)$/;

/** Writes schemas in one draft, and gives their definitions names. */
export class DraftWriter {
  readonly valueTags: ValueTag[] = [];
  private readonly names = new Map<Definition, string>();
  private isInput = false;

  /** `entries` are all the schemas that will be written, apart from definitions. */
  constructor(
    private readonly project: Project,
    entries: readonly SchemaModel[],
    private readonly options: DraftWriterOptions,
  ) {
    const { root, mendName = (name) => name } = options;
    const uses = countUses(entries);
    const kept = [...uses.keys()].filter((one) => one !== root && (!one.isAnonymous || (uses.get(one) ?? 0) > 1));
    for (const definition of kept) this.names.set(definition, '');
    const scope = new Scope();
    // A name that the user wrote goes before one that is made up.
    for (const definition of kept.toSorted((a, b) => madeUp(a) - madeUp(b))) {
      this.names.set(definition, scope.claim(...definition.names.map(mendName)));
    }
  }

  definitions(): ObjectValue {
    const inputs = new Set(reachableSchemas(this.options.inputs ?? []).map(({ ref }) => ref));
    const write = (one: Definition): ObjectValue =>
      inputs.has(one) ? this.writeInput(one.schema) : this.write(one.schema);
    return new Map(Array.from(this.names, ([definition, name]) => [name, write(definition)]));
  }

  writeInput(model: SchemaModel): ObjectValue {
    this.isInput = true;
    const schema = this.write(model);
    this.isInput = false;
    return schema;
  }

  write(model: SchemaModel): ObjectValue {
    if (model.ref && !this.addressOf(model)) {
      const { schema } = model.ref;
      return this.write({ ...schema, comments: [...(schema.comments ?? []), ...(model.comments ?? [])] });
    }
    const schema = this.structure(model);
    const tags = this.addComments(schema, model);
    const address = schema.get('$ref');
    // Before 2019-09 nothing counts beside `$ref`.
    if (address !== undefined && schema.size + tags.length > 1 && !this.isFrom('2019-09')) {
      schema.delete('$ref');
      schema.set('allOf', [new Map([['$ref', address]]), ...((schema.get('allOf') as Value[] | undefined) ?? [])]);
    }
    const leading = LEADING_KEYWORDS.filter((key) => schema.has(key)).map((key) => [key, null] as const);
    const ordered: ObjectValue = new Map([...leading, ...schema]);
    for (const tag of tags) this.valueTags.push({ tag, schema: ordered });
    return ordered;
  }

  private isFrom(draft: Draft): boolean {
    return isAtLeast(this.options, draft);
  }

  private addressOf({ ref }: SchemaModel): string | undefined {
    if (ref && ref === this.options.root) return '#';
    const name = ref && this.names.get(ref);
    return name && `#${this.options.section}/${encodeURI(name)}`;
  }

  private structure(model: SchemaModel): ObjectValue {
    const schema: ObjectValue = new Map();
    const set = (keyword: string, value: Value | undefined): void => {
      if (value !== undefined) schema.set(keyword, value);
    };
    const list = (models?: readonly SchemaModel[]): Value | undefined =>
      models?.length ? models.map((one) => this.write(one)) : undefined;
    const map = (models?: ReadonlyMap<string, SchemaModel>): Value | undefined =>
      models?.size ? new Map(Array.from(models, ([key, one]) => [key, this.write(one)])) : undefined;
    /** Returns undefined for a schema that accepts anything, and `false` for one that accepts nothing. */
    const rest = (one?: SchemaModel): Value | undefined => {
      const written = one && this.write(one);
      if (!written || (written.size === 0 && !one.comments)) return undefined;
      return one.types?.length === 0 && !one.comments ? false : written;
    };
    const { values, prefixItems = [] } = model;
    const types = model.types?.map((type) => (type === 'number' && model.isInteger ? 'integer' : type));
    set('$ref', this.addressOf(model));
    if (types?.length === 0) set('not', new Map());
    else set('type', types && (types.length === 1 ? types[0] : [...types]));
    if (values?.length === 1 && this.isFrom('6')) set('const', values[0]);
    else set('enum', values && [...values]);
    set('format', model.format);
    set('pattern', model.pattern);
    set('contentMediaType', model.content && 'application/json');
    set('contentSchema', model.content && this.write(model.content));
    set('anyOf', list(model.anyOf));
    set('allOf', list(model.allOf));
    set('properties', map(model.properties));
    set('patternProperties', map(model.patternProperties));
    set('required', model.required?.length ? [...model.required] : undefined);
    set('additionalProperties', rest(model.additionalProperties));
    if (model.propertyNames) set('propertyNames', this.keySchema(model.propertyNames));
    const isOldTuple = prefixItems.length > 0 && !this.isFrom('2020-12');
    set(isOldTuple ? 'items' : 'prefixItems', list(prefixItems));
    const items = rest(model.items);
    if (items === false) set('maxItems', prefixItems.length);
    else set(isOldTuple ? 'additionalItems' : 'items', items);
    set('minItems', model.minItems);
    set('maxItems', model.maxItems);
    set(EXTENSIONS.problem, model.isProblem);
    if (!this.options.inputs) return schema;
    if (this.isInput) set(EXTENSIONS.jsType, model.jsType);
    if (this.isInput) set(EXTENSIONS.filled, model.filled);
    // The names are published only for a map, whose undeclared members cannot all be dropped.
    const isMap =
      schema.has('patternProperties') || ![OTHER_MEMBERS, NOTHING].some((one) => one === model.additionalProperties);
    if (model.hidden) set(EXTENSIONS.hidden, isMap ? [...model.hidden] : true);
    return schema;
  }

  private keySchema(model: SchemaModel): ObjectValue | undefined {
    if (this.isFrom('6')) return this.write(model);
    const message = 'draft 4 cannot constrain the keys of an object, so the tags of this type do not hold for keys';
    this.project.warn({ message, place: model.ref && this.project.placeOf(model.ref.node) });
    return undefined;
  }

  /** Sets the keywords of a schema's doc comments, and returns the tags that hold values. */
  private addComments(schema: ObjectValue, model: SchemaModel): CommentTag[] {
    const valueTags: CommentTag[] = [];
    const types = model.comments ? typesOf(model) : [];
    for (const { description, tags } of model.comments ?? []) {
      if (description !== '') schema.set('description', description);
      for (const tag of tags) {
        const [keyword, value = null] = keywordOf(this.project, tag, types) ?? [];
        if (keyword === 'integer') {
          const whole = types.map((type) => (type === 'number' && value ? 'integer' : type));
          schema.set('type', whole.length === 1 ? whole[0] : whole);
        } else if (keyword === 'discriminator') this.addDiscriminator(schema, model, tag);
        else if (keyword) this.addKeyword(schema, keyword, value);
        else if (!VALUE_TAGS.test(tag.name)) this.warnOfIdleTag(tag);
        else if (tag.text !== 'undefined') valueTags.push(tag);
      }
    }
    return valueTags;
  }

  private addDiscriminator(schema: ObjectValue, model: SchemaModel, tag: CommentTag): void {
    const discriminator = discriminatorOf(this.project, tag, model, (variant) => this.addressOf(variant));
    schema.set('oneOf', schema.get('anyOf') ?? schema.get('oneOf') ?? []).set('discriminator', discriminator);
    schema.delete('anyOf');
  }

  private addKeyword(schema: ObjectValue, keyword: string, value: Value): void {
    if (value === '') schema.delete(keyword);
    else if (CUMULATIVE_KEYWORDS.has(keyword) && schema.has(keyword) && schema.get(keyword) !== value) {
      schema.set('allOf', [...((schema.get('allOf') as Value[] | undefined) ?? []), new Map([[keyword, value]])]);
    } else if (keyword.startsWith('exclusiveM') && !this.isFrom('6')) {
      schema.set(keyword.replace('exclusiveM', 'm'), value).set(keyword, true);
    } else schema.set(keyword, value);
  }

  private warnOfIdleTag({ name, node }: CommentTag): void {
    const isForeign = FOREIGN_TAGS.test(name);
    const meant = nearest(name, KEYWORD_TAG_NAMES);
    if (OTHER_TAGS.test(name) || meant === name || !(meant || isForeign) || this.project.isInPackage(node)) return;
    const hint = meant && `did you mean @${meant}?`;
    this.project.warn({ message: `the tag @${name} has no effect`, hint, place: this.project.placeOf(node) });
  }
}

function madeUp({ isAnonymous, isGeneric }: Definition): number {
  return Number(isAnonymous || isGeneric);
}

/** How often each definition is referred to, in the order of first use. */
function countUses(entries: readonly SchemaModel[]): Map<Definition, number> {
  const uses = new Map<Definition, number>();
  const queue = [...entries];
  const visit = (schema: SchemaModel): void => {
    if (schema.ref && !uses.has(schema.ref)) queue.push(schema.ref.schema);
    if (schema.ref) uses.set(schema.ref, (uses.get(schema.ref) ?? 0) + 1);
    childrenOf(schema).forEach(visit);
  };
  for (const schema of queue) visit(schema);
  return uses;
}
