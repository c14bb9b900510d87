import type { Place } from '../diagnostics/error.ts';
import type { Position } from '../diagnostics/source.ts';
import { type Document, placeOf } from '../formats/document.ts';
import { formatPointer, type Path } from '../value/pointer.ts';
import { isObject, type LazyValue, type NumberValue, type Value } from '../value/value.ts';
import { type Dialect, openApiVersion } from './dialect.ts';

export const SCHEMA_TYPES = ['null', 'boolean', 'integer', 'number', 'string', 'array', 'object'] as const;
export type SchemaType = (typeof SCHEMA_TYPES)[number];

/** A loaded file. A graph holds each file once, however many routes lead to it. */
export interface SchemaFile {
  readonly document: Document;
  /** For a TypeSchema file, what is written in it. `document` is then its translation, and cannot be written back. */
  readonly original?: Document;
  /** Reads its value again with what `document` leaves out, if its format has such: YAML's tags and spellings. */
  readonly annotatedValue?: () => LazyValue;
  /** Where it was retrieved from, after redirects; a `file:` URL for a path. */
  readonly url: string;
  /** The absolute path, when it was read from disk. */
  readonly diskPath?: string;
  /** The dialect at its root. `dialect.openapi` is also set for a fragment that an OpenAPI file refers to. */
  readonly dialect: Dialect;
}

export function isOpenApiFile(file: SchemaFile): boolean {
  return openApiVersion(file.document.value) !== undefined;
}

/** A place in a loaded file, and what is written there. */
export interface Origin {
  readonly file: SchemaFile;
  readonly path: Path;
  /** As its author spelled it: for a schema, an object or a boolean. */
  readonly raw: Value;
}

export interface Pattern {
  readonly source: string;
  /** In Unicode mode, unless the source is only legal outside it. Test with `matches`, which has a time limit. */
  readonly regex: RegExp;
  place(): Place;
}

export interface PatternProperty {
  readonly pattern: Pattern;
  readonly schema: SchemaNode;
}

export interface Discriminator {
  readonly propertyName: string;
  /** What the author listed. `taggedBranches` gives all the tags. */
  readonly mapping: ReadonlyMap<string, SchemaNode>;
  /** By name, what `mapping` leaves out: branches of the union, or with no union the schemas that extend this one. */
  readonly implicit: ReadonlyMap<string, SchemaNode>;
  /** The schema for a value whose tag is absent or unknown. */
  readonly defaultMapping?: SchemaNode;
}

/** What a schema says about its values without constraining them. */
export interface Annotations {
  readonly title?: string;
  readonly description?: string;
  /** `example`, then the items of `examples`. Nothing has checked that they are valid. */
  readonly examples?: readonly Value[];
  readonly default?: Value;
  readonly deprecated?: true;
  readonly readOnly?: true;
  readonly writeOnly?: true;
  /** The `x-` keywords, prefix included. */
  readonly extensions?: ReadonlyMap<string, Value>;
}

/** The constraints that need no other schema. All that are present apply together. */
export interface Assertions {
  /** The schema `false`: nothing is valid. */
  readonly never?: true;
  readonly types?: readonly SchemaType[];
  /** `types` holds `null` only because of `nullable` or `x-nullable`. In every dialect `rawKeyword` shows those two. */
  readonly nullAdded?: true;
  /** `null` is a value here; only `undefined` means absent. */
  readonly const?: Value;
  readonly enum?: readonly Value[];

  readonly minimum?: NumberValue;
  readonly maximum?: NumberValue;
  /** A number in every draft. */
  readonly exclusiveMinimum?: NumberValue;
  readonly exclusiveMaximum?: NumberValue;
  readonly multipleOf?: NumberValue;

  /** In code points. */
  readonly minLength?: number;
  readonly maxLength?: number;
  readonly pattern?: Pattern;
  /** Known or not. */
  readonly format?: string;
  /** Whether the dialect makes `format` a constraint, rather than a note. */
  readonly assertsFormat?: true;

  readonly minItems?: number;
  readonly maxItems?: number;
  readonly uniqueItems?: true;
  /** Present only beside `contains`; the minimum is 1 when absent. */
  readonly minContains?: number;
  readonly maxContains?: number;

  readonly required?: readonly string[];
  readonly minProperties?: number;
  readonly maxProperties?: number;
  readonly dependentRequired?: ReadonlyMap<string, readonly string[]>;
}

/** The edges of the graph. */
export interface Applicators {
  /**
   * The target of `$ref`, `$dynamicRef` or `$recursiveRef`, which applies together with the rest of this node.
   * Where the draft ignores what stands beside `$ref`, this node has annotations and nothing else.
   */
  readonly ref?: SchemaNode;
  readonly allOf?: readonly SchemaNode[];
  readonly anyOf?: readonly SchemaNode[];
  readonly oneOf?: readonly SchemaNode[];
  readonly not?: SchemaNode;
  readonly if?: SchemaNode;
  /** `then` and `else`, present only beside `if`. A member named `then` would make a node look like a promise. */
  readonly ifTrue?: SchemaNode;
  readonly ifFalse?: SchemaNode;
  readonly dependentSchemas?: ReadonlyMap<string, SchemaNode>;

  /** The tuple, also where the draft spells it as an array under `items`. */
  readonly prefixItems?: readonly SchemaNode[];
  /** Every item after `prefixItems`, also where the draft spells it `additionalItems`. */
  readonly items?: SchemaNode;
  readonly contains?: SchemaNode;
  /** Whether the items that match `contains` count as evaluated, as they do from 2020-12 on. */
  readonly containsEvaluates?: true;
  readonly unevaluatedItems?: SchemaNode;

  readonly properties?: ReadonlyMap<string, SchemaNode>;
  readonly patternProperties?: readonly PatternProperty[];
  /** Absent when unstated; a written `true` or `false` is a node like any other. */
  readonly additionalProperties?: SchemaNode;
  readonly propertyNames?: SchemaNode;
  readonly unevaluatedProperties?: SchemaNode;

  /** A hint from OpenAPI. It never changes a verdict. */
  readonly discriminator?: Discriminator;
}

/**
 * One schema, with drafts and references settled. A keyword that is not written is `undefined`, so `{}` is the
 * schema `true`. Compare nodes by identity: every route to a place gives the same node, except that a place is
 * copied for each dynamic scope that reaches it (the copies share `origin`).
 *
 * Cycles pass only through the members of an object or array. Following `inPlaceChildren` always ends.
 */
export interface SchemaNode extends Annotations, Assertions, Applicators {
  readonly origin: Origin;
  /** On the copy of a base schema that its subtypes extend: the base itself, which also lists those subtypes. */
  readonly baseOf?: SchemaNode;
}

/** A node while it is being linked. */
export type OpenNode = { -readonly [Keyword in keyof SchemaNode]: SchemaNode[Keyword] };

/** A keyword as it is written, known or not: `rawKeyword(node, 'nullable')`. */
export function rawKeyword(node: SchemaNode, keyword: string): Value | undefined {
  return isObject(node.origin.raw) ? node.origin.raw.get(keyword) : undefined;
}

const SPELLINGS: Readonly<Record<string, readonly string[]>> = {
  ref: ['$ref', '$dynamicRef', '$recursiveRef'],
  types: ['type'],
  ifTrue: ['then'],
  ifFalse: ['else'],
  prefixItems: ['prefixItems', 'items'],
  dependentRequired: ['dependentRequired', 'dependencies'],
  dependentSchemas: ['dependentSchemas', 'dependencies'],
  examples: ['examples', 'example'],
};

/** The path in its file of a node's keyword (named as in `SchemaNode` or as written), or else of the node. */
export function keywordPath(node: SchemaNode, keyword?: string): Path {
  if (keyword === undefined) return node.origin.path;
  const tupleRest = keyword === 'items' && Array.isArray(rawKeyword(node, 'items'));
  const spellings = tupleRest
    ? ['additionalItems']
    : Object.hasOwn(SPELLINGS, keyword)
      ? SPELLINGS[keyword]
      : [keyword];
  const written = spellings.find((spelling) => rawKeyword(node, spelling) !== undefined);
  return written === undefined ? node.origin.path : [...node.origin.path, written];
}

/** The file, line and column of a node, or of one of its keywords. */
export function placeOfNode(node: SchemaNode, keyword?: string): Place & Position {
  return placeOf(node.origin.file.document, keywordPath(node, keyword));
}

/** `pet.json#/properties/name/type`. */
export function addressOf(node: SchemaNode, keyword?: string): string {
  return `${node.origin.file.document.source.name}#${formatPointer(keywordPath(node, keyword))}`;
}
