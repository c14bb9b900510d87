export const seen: unknown[] = [];

interface User {
  name: string;
  /** @hidden */
  isAdmin?: boolean;
}
type Renamed<T> = { [K in keyof T as `my_${K & string}`]: T[K] };

/** @route POST /mapped */
export function mapped(input: { listed: { [K in 'name' | 'isAdmin']?: User[K] }; renamed: Partial<Renamed<User>> }) {
  seen.push(input);
}

interface Note {
  /** @default 3 */
  stars: number;
  /** @hidden @default false */
  isPinned: boolean;
  /** @readOnly @default 2020-01-01T00:00:00Z */
  since: Date;
}

/** @route POST /notes */
export function notes(input: { list: Note[]; dates?: Record<number, Date> }): Note[] {
  seen.push(input);
  return input.list;
}

/** @route GET /find/{id} */
export function find(input: {
  id: string | number;
  /** @default 20 */
  limit: number;
  /** @hidden @default 7 */
  tenant: bigint;
}) {
  seen.push(input);
}

class Account {
  isAdmin = true;
  get name(): string {
    return 'a';
  }
}

/** @route GET /user */
export function user(): User {
  return { name: 'a', isAdmin: true };
}

/**
 * @route GET /users
 * @produces text/csv application/json
 */
export function users(): User[] {
  return [new Account()];
}

/**
 * @route GET /events
 * @produces application/jsonl text/event-stream
 */
export async function* events(): AsyncIterable<User> {
  yield new Account();
}

/** @route GET /gaps */
export function gaps(): (number | null | undefined)[] {
  return [undefined];
}

class Conflict extends Error {
  id = 1;
}

/**
 * @route GET /fail
 * @throws {Conflict} 409
 * @throws {RangeError} 422
 */
export function fail({ status }: { status?: number }): void {
  throw status ? Object.assign(new Error('plain'), { status }) : new RangeError('too far');
}

/**
 * @route GET /file
 * @produces application/pdf image/png
 */
export function file({ type }: { type: string }): Blob {
  return new Blob(['a'], { type });
}

/** @route POST /upload */
export function upload(_: {
  /** @maxLength 2 @contentMediaType image/png */
  photo: File;
}) {}

/** @route PUT /bytes/{id} */
export function bytes(_: {
  id: bigint;
  /** @body */
  data: Uint8Array;
}) {}

/**
 * @route POST /numbers
 * @consumes application/yaml
 */
export function numbers(_: {
  /** @body */
  list: number[];
}) {}

/** @route GET /stream */
export function stream(): {
  /** @body */
  data: ReadableStream<Uint8Array>;
} {
  const pull = (controller: ReadableStreamDefaultController) => controller.enqueue(new Uint8Array(1));
  return { data: new ReadableStream({ pull, cancel: () => void seen.push('cancelled') }) };
}
