// The exact value that every format is read into, and its lazy and annotated forms. Start here. The other files of this
// folder compare, hash, order and convert values, do exact arithmetic, and follow JSON Pointers.

import type { Bytes } from '../platform/platform.ts';

/**
 * A number whose spelling a JavaScript number would not give back: `1.50`, `1E400`, `18446744073709551615`.
 * Every other number is a plain `number`, and stands for the decimal that `String` prints for it.
 */
export class ExactNumber {
  /** Keeps the compiler from taking any object with a `text` for one. */
  declare private readonly isExactNumber: true;

  constructor(
    /** The text is always a valid JSON number. */
    readonly text: string,
    /** How a YAML source wrote it, where that is not JSON: `0x1F`, `+1`, `.5`. */
    readonly yamlText?: string,
  ) {}

  toString(): string {
    return this.text;
  }
}

/** A plain `number` is infinite or NaN only when it comes from YAML or PHP. */
export type NumberValue = number | ExactNumber;
export type Scalar = null | boolean | string | NumberValue;

/** Objects are maps, so that keys keep their order and `__proto__` is an ordinary key. */
export type ObjectValue = Map<string, Value>;
export type Value = Scalar | Value[] | ObjectValue;

/**
 * A value that `open` has to be called on: a container that is still source text, or an `Annotated` value. Its methods
 * answer without building it where they can.
 */
export abstract class Deferred {
  abstract readonly isArray: boolean;
  /** A scalar, or a container whose members may be deferred in turn. */
  abstract open(): OpenValue;
  /** A new tree of the whole value, without annotations. */
  abstract build(): Value;
  /** Whether this value equals the other, or undefined when only opening both can tell. */
  abstract quickEquals(other: Deferred): boolean | undefined;
  /** The same as `hashValue` of the built value, or undefined when only opening it can tell. */
  abstract hash(): number | undefined;

  /** Whether an `Annotated` value or a number in YAML's spelling may lie inside. */
  get mayHoldAnnotations(): boolean {
    return false;
  }

  get mayHoldTags(): boolean {
    return this.mayHoldAnnotations;
  }

  /** True only if this value and the other are written alike, byte for byte. */
  hasSameText?(other: Deferred): boolean;

  /** For an object, the member of this name or undefined, without opening the object. */
  member?(name: string): LazyValue | undefined;

  /** For an object, passes `add` the hash of each key with its value, without opening the object. */
  hashMembers?(add: (hash: number) => void): void;

  /** Prints this value as JSON without building it, and returns true. */
  printJson?(printer: JsonSink): boolean;
}

/** The part of the JSON printer that a deferred value in another format prints itself to. */
export interface JsonSink {
  tokens(text: { readonly bytes: Bytes; readonly view: DataView }, tape: Int32Array, from: number, to: number): void;
  key(text: string): void;
  scalar(text: string): void;
}

/** How a scalar was written, where its value does not tell the next reader the same. */
export interface Spelling {
  /**
   * `yaml-plain` is without quotes, as in `yes` or `~`, and `yaml-1.1-plain` the same where the value depends on a
   * `%YAML 1.1` line. `yaml-quoted` is a string such as `'no'`. `toml` is a TOML date, time or number.
   */
  readonly style: 'yaml-plain' | 'yaml-1.1-plain' | 'yaml-quoted' | 'toml';
  /** The text has no quotes around it. */
  readonly text: string;
}

export interface ValueAnnotations {
  /** A YAML tag in a form that needs no `%TAG` line: `!Ref`, `!!binary`, `!<tag:example.com,2000:x>`. */
  readonly tag?: string;
  readonly spelling?: Spelling;
  /** For a mapping, the YAML text of each key that would otherwise be written in another way, such as `on` or `404`. */
  readonly keys?: ReadonlyMap<string, string>;
}

/**
 * A value with what JSON has no place for: `!Ref Name` is the string `Name` with a tag. A tag counts in comparisons
 * and a spelling does not. Only a `LazyValue` can hold one, so code that takes a `Value` sees JSON alone.
 */
export class Annotated extends Deferred {
  constructor(
    /** The content is never an `Annotated` value itself. */
    readonly content: LazyValue,
    readonly annotations: ValueAnnotations,
  ) {
    super();
  }

  get isArray(): boolean {
    return typeName(this.content) === 'array';
  }

  override get mayHoldAnnotations(): boolean {
    return true;
  }

  open(): OpenValue {
    return open(this.content);
  }

  build(): Value {
    return clone(this.content);
  }

  quickEquals(): undefined {
    return undefined;
  }

  hash(): number | undefined {
    return this.content instanceof Deferred ? this.content.hash() : undefined;
  }
}

export type LazyArray = readonly LazyValue[];
export type LazyObject = ReadonlyMap<string, LazyValue>;
export type OpenValue = Scalar | LazyArray | LazyObject;
/** A value that may have deferred or annotated parts. Every `Value` is one. */
export type LazyValue = OpenValue | Deferred;

export type TypeName = 'null' | 'boolean' | 'string' | 'number' | 'array' | 'object';

export const MAX_DEPTH = 1000;
export const TOO_DEEP = 'nesting goes past the limit of 1,000 levels';

export function isNumber(value: LazyValue | undefined): value is NumberValue {
  return typeof value === 'number' || value instanceof ExactNumber;
}

export function isObject(value: Value | undefined): value is ObjectValue;
export function isObject(value: LazyValue | undefined): value is LazyObject;
export function isObject(value: LazyValue | undefined): boolean {
  return value instanceof Map;
}

export function isArray(value: Value | undefined): value is Value[];
export function isArray(value: LazyValue | undefined): value is LazyArray;
export function isArray(value: LazyValue | undefined): boolean {
  return Array.isArray(value);
}

export function isScalar(value: LazyValue): value is Scalar {
  return typeof value !== 'object' || value === null || value instanceof ExactNumber;
}

export function open(value: LazyValue): OpenValue {
  return value instanceof Deferred ? value.open() : value;
}

/** The members of an object. Anything else gives undefined, and is not opened to find that out. */
export function openObject(value: LazyValue): LazyObject | undefined {
  const opened = value instanceof Deferred && !value.isArray ? value.open() : value;
  return isObject(opened) ? opened : undefined;
}

export function typeName(value: LazyValue): TypeName {
  if (value instanceof Annotated) return typeName(value.content);
  if (value === null) return 'null';
  if (typeof value === 'boolean') return 'boolean';
  if (typeof value === 'string') return 'string';
  if (isNumber(value)) return 'number';
  return isArray(value) || (value instanceof Deferred && value.isArray) ? 'array' : 'object';
}

/** Names a value's type for a message: `null`, `a string`, `an array`. */
export function describeType(value: LazyValue): string {
  const name = typeName(value);
  return name === 'null' ? name : `${name === 'array' || name === 'object' ? 'an' : 'a'} ${name}`;
}

/** A deep copy, with nothing left deferred and no annotations. */
export function clone(value: LazyValue): Value {
  if (isScalar(value)) return value;
  if (value instanceof Deferred) return value.build();
  if (isArray(value)) return value.map(clone);
  const copy: ObjectValue = new Map();
  for (const [key, member] of value) copy.set(key, clone(member));
  return copy;
}
