// The extensions by which a description tells a server how a function takes its input and gives its result.
// `gen-openapi` writes them, and the server and the generated `Handlers` type read them. None changes what is on the wire.

import type { Origin, SchemaNode } from '../schema/node.ts';
import { conjuncts } from '../schema/walk.ts';
import { childOf } from '../value/pointer.ts';
import { isArray, isObject, type Value } from '../value/value.ts';
import type { MediaType, Operation, ResponseSpec } from './model.ts';

export const EXTENSIONS = {
  /** On an operation whose function has TypeScript types. It holds an `InputContract`. */
  input: 'x-input',
  /** On a parameter or a property: the function's name for it. */
  memberName: 'x-member-name',
  /** On a schema: the `JsType` that the value arrives as. */
  jsType: 'x-js-type',
  /** On the schema of an object with hidden members: their names, or `true` to drop every undeclared member. */
  hidden: 'x-hidden',
  /** On the schema of an object: for each member that no client may set, its `default` and perhaps its `x-js-type`. */
  filled: 'x-filled',
  /** On a response: where each member of the result goes, as in `{total: "header X-Total", items: "body"}`. */
  members: 'x-members',
  /** On a response: the names of the error classes whose members are its body. */
  errors: 'x-errors',
  /** On the schema of the problems that the server itself writes. */
  problem: 'x-problem',
  /** On the media type of server-sent events: `data` says that each item is the data of one event. */
  item: 'x-item',
} as const;

export type JsType = 'Date' | 'URL' | 'bigint';

/** The forms in which a function can take a body that is not decoded. */
export const RAW_BODY_TYPES = ['ReadableStream', 'Blob', 'File', 'Uint8Array'] as const;
export type RawBodyType = (typeof RAW_BODY_TYPES)[number];

export interface InputContract {
  /** The member that takes the whole body. */
  readonly body?: string;
  /** The form in which the function takes a body that is not decoded. */
  readonly as?: RawBodyType;
  /** The members that a hand-written request body must not fill unless it declares them. */
  readonly hidden?: readonly string[];
  /** The `x-filled` of the input itself. */
  readonly filled?: Value;
}

/** Where a member of a result goes. A `default status` is the response for a result that lacks that member too. */
export interface Placement {
  readonly member: string;
  readonly in: 'body' | 'header' | 'cookie' | 'status' | 'default status';
  readonly name: string;
  /** The attributes of a cookie, as in `Max-Age=60; Secure`. */
  readonly attributes?: string;
}

export function textsOf(list: Value | undefined): string[] {
  return isArray(list) ? list.filter((item) => typeof item === 'string') : [];
}

export function inputContract({ origin }: Operation): InputContract | undefined {
  const written = childOf(origin.raw, EXTENSIONS.input);
  if (!isObject(written)) return undefined;
  const body = written.get('body');
  return {
    body: typeof body === 'string' ? body : undefined,
    as: RAW_BODY_TYPES.find((name) => name === written.get('as')),
    hidden: textsOf(written.get('hidden')),
    filled: written.get('filled'),
  };
}

/** The function's name for the parameter or property at `origin`, whose name on the wire is `name`. */
export function memberName(origin: Origin | undefined, name: string): string {
  const written = childOf(origin?.raw ?? null, EXTENSIONS.memberName);
  return typeof written === 'string' ? written : name;
}

/** Returns undefined for a response whose body is the whole result. */
export function placementsOf({ origin }: ResponseSpec): Placement[] | undefined {
  const written = childOf(origin.raw, EXTENSIONS.members);
  if (!isObject(written)) return undefined;
  return [...written].flatMap(([member, text]) => {
    const [, place, name = member, attributes] =
      /^(body|header|cookie|(?:default )?status)(?: ([^;]+)(?:; *(.*))?)?$/.exec(String(text)) ?? [];
    return place ? { member, in: place as Placement['in'], name, attributes } : [];
  });
}

export function errorClassesOf({ origin }: ResponseSpec): string[] {
  return textsOf(childOf(origin.raw, EXTENSIONS.errors));
}

export function itemIsEventData({ origin }: MediaType): boolean {
  return childOf(origin.raw, EXTENSIONS.item) === 'data';
}

export function isProblemSchema(schema: SchemaNode | undefined): boolean {
  return schema !== undefined && conjuncts(schema).some(({ extensions }) => extensions?.has(EXTENSIONS.problem));
}

/** Whether a response is the `default` that stands for the server's own failures, which no function gives or throws. */
export function isServerFailure({ status, content }: ResponseSpec): boolean {
  return status === 'default' && content.size === 1 && isProblemSchema(content.get('application/problem+json')?.schema);
}

/** Returns the responses that a function's result can become, in the order written: 2xx, or else `default`. */
export function successResponses({ responses }: Operation): ResponseSpec[] {
  const all = [...responses.values()];
  const successes = all.filter(({ status }) => status.startsWith('2'));
  if (successes.length > 0) return successes;
  const placed = all.filter((response) => placementsOf(response) && errorClassesOf(response).length === 0);
  return placed.length > 0 ? placed : all.filter((one) => one.status === 'default' && !isServerFailure(one));
}
