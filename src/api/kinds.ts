// The types that tell the compiler which kind of value a function answers with. `ValueConverter` is their run-time side.

import type { Annotated, Deferred, ExactNumber } from '../core/value/value.ts';

/** What `parse` gives: digits, key order and YAML tags are kept. */
export type ExactValue = null | boolean | number | string | ExactNumber | Annotated | ExactValue[] | ExactObject;
export type ExactObject = Map<string, ExactValue>;

/** A value as `JSON.parse` gives it. */
export type OrdinaryValue = null | boolean | number | string | OrdinaryValue[] | OrdinaryObject;
// biome-ignore lint/suspicious/noExplicitAny: with any other type of member, a result cannot be cast to an interface
export type OrdinaryObject = { [key: string]: any };

type ExactPart =
  | ReadonlyMap<unknown, unknown>
  | ExactNumber
  | Deferred
  | { readonly [Symbol.toStringTag]: 'Schema'; readonly isExact: true };

type Levels = readonly unknown[];

/** The exact parts of a type, down to a depth that keeps recursive types cheap. `any` has none. */
type ExactParts<Given, Depth extends Levels = []> = 0 extends 1 & Given
  ? never
  : Given extends ExactPart
    ? Given
    : Depth['length'] extends 4
      ? never
      : Given extends string
        ? never
        : Given extends Iterable<infer Item>
          ? ExactParts<Item, [...Depth, unknown]>
          : Given extends object
            ? ExactParts<Given[keyof Given], [...Depth, unknown]>
            : never;

/** `Exact` if one of the types in the list `Given` holds an exact value, and else `Ordinary`. */
export type InKind<Given extends readonly unknown[], Ordinary = OrdinaryValue, Exact = ExactValue> = [
  { [Index in keyof Given]: ExactParts<Given[Index]> }[number],
] extends [never]
  ? Ordinary
  : Exact;

/** A changed copy of a document. An ordinary one keeps its type, which the change is trusted to respect. */
export type Changed<Document, Change = never> = InKind<[Document, Change], Document>;

/** A schema or an OpenAPI description as a value. */
export type SchemaDocument<Given extends readonly unknown[]> = InKind<Given, OrdinaryObject, ExactObject>;
