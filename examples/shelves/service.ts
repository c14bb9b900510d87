import { type Book, type Change, type Genre, type Shelf, type ShelfId, Store, type User } from './store.js';

interface Context {
  store: Store;
}

/** An error whose `status` the operation declares becomes that response. */
class HttpError extends Error {
  constructor(
    readonly status: number,
    message: string,
  ) {
    super(message);
  }
}

/** Another shelf has this name. */
class NameTaken extends Error {
  constructor(readonly existing: Shelf) {
    super(`Shelf ${existing.id} has this name`);
  }
}

export const hooks = {
  start: (): Context => ({ store: new Store() }),
  authenticate: {
    bearer(token: string, { scopes, store }: Context & { scopes: readonly string[] }): User | undefined {
      const user = store.users.find((one) => one.token === token);
      const missing = user && scopes.find((scope) => !user.scopes.includes(scope));
      if (missing) throw new HttpError(403, `This needs the scope ${missing}`);
      return user;
    },
  },
};

function find(store: Store, id: ShelfId): Shelf {
  const shelf = store.shelves.get(id);
  if (!shelf) throw new HttpError(404, `There is no shelf ${id}`);
  return shelf;
}

/**
 * Who the caller is.
 * @route GET /me
 * @tag users
 * @security bearer
 */
export function me(_input: unknown, _request: Request, { principal }: { principal: User }): User {
  return principal;
}

interface ShelfPage {
  /** @body */
  shelves: Shelf[];
  /** How many shelves there are on all pages. @in header X-Total-Count @integer */
  total: number;
}

/**
 * List the shelves.
 * @route GET /shelves
 * @tag shelves
 */
export function listShelves(
  input: {
    /** Only the shelves of this genre. */
    genre?: Genre;
    /** @integer @minimum 0 @default 0 */
    offset?: number;
    /** @integer @minimum 1 @maximum 100 @default 20 */
    limit?: number;
  },
  _request: Request,
  { store }: Context,
): ShelfPage {
  const all = [...store.shelves.values()].filter(({ genre }) => genre === (input.genre ?? genre));
  return { shelves: all.slice(input.offset).slice(0, input.limit), total: all.length };
}

/**
 * Add a shelf.
 * @route POST /shelves
 * @tag shelves
 * @security bearer write
 * @status 201 The new shelf
 * @throws {NameTaken} 409
 */
export function addShelf(input: Pick<Shelf, 'name' | 'genre'>, _request: Request, { store }: Context): Shelf {
  const existing = [...store.shelves.values()].find(({ name }) => name === input.name);
  if (existing) throw new NameTaken(existing);
  const shelf = { id: ++store.lastId, name: input.name, genre: input.genre, version: 1 };
  store.shelves.set(shelf.id, shelf);
  store.publish('added', shelf);
  return shelf;
}

/**
 * Rename a shelf. With `If-Match`, only if nobody has changed it since that version.
 * @route PUT /shelves/{id}
 * @tag shelves
 * @security bearer write
 * @throws 404 No such shelf
 * @throws 412 The shelf has changed
 */
export function renameShelf(
  input: {
    id: ShelfId;
    /** @in header If-Match */
    version?: string;
    /** @minLength 1 */
    name: string;
  },
  _request: Request,
  { store }: Context,
): Shelf {
  const shelf = find(store, input.id);
  if (input.version !== undefined && input.version !== String(shelf.version)) {
    throw new HttpError(412, `The shelf is at version ${shelf.version}`);
  }
  store.publish('renamed', Object.assign(shelf, { name: input.name, version: shelf.version + 1 }));
  return shelf;
}

/**
 * Remove a shelf.
 * @route DELETE /shelves/{id}
 * @tag shelves
 * @security bearer write
 * @throws 404 No such shelf
 */
export function removeShelf(input: { id: ShelfId }, _request: Request, { store }: Context): void {
  const shelf = find(store, input.id);
  for (const table of [store.shelves, store.books, store.photos]) table.delete(shelf.id);
  store.publish('removed', shelf);
}

/**
 * Put many books on a shelf.
 * @route POST /shelves/{id}/books
 * @tag books
 * @security bearer write
 * @consumes text/csv application/jsonl
 * @throws 404 No such shelf
 */
export function addBooks(
  input: {
    id: ShelfId;
    /** @body @maxItems 1000 */
    books: Book[];
  },
  _request: Request,
  { store }: Context,
): void {
  const { id } = find(store, input.id);
  const books = [...(store.books.get(id) ?? []), ...input.books];
  books.sort((a, b) => a.acquired.getTime() - b.acquired.getTime());
  store.books.set(id, books);
}

/**
 * Export the books of a shelf.
 * @route GET /shelves/{id}/books
 * @tag books
 * @security bearer read
 * @produces application/json text/csv
 * @throws 404 No such shelf
 */
export function listBooks(input: { id: ShelfId }, _request: Request, { store }: Context): Book[] {
  return store.books.get(find(store, input.id).id) ?? [];
}

/**
 * Upload a photo of a shelf.
 * @route PUT /shelves/{id}/photo
 * @tag photos
 * @security bearer write
 * @throws 404 No such shelf
 */
export function putPhoto(
  input: { id: ShelfId; photo: File },
  _request: Request,
  { store }: Context,
): {
  name: string;
  /** @integer */
  bytes: number;
} {
  store.photos.set(find(store, input.id).id, input.photo);
  return { name: input.photo.name, bytes: input.photo.size };
}

/**
 * Download the photo of a shelf.
 * @route GET /shelves/{id}/photo
 * @tag photos
 * @throws 404 No such photo
 */
export function getPhoto(input: { id: ShelfId }, _request: Request, { store }: Context): File {
  const photo = store.photos.get(input.id);
  if (!photo) throw new HttpError(404, `There is no photo of shelf ${input.id}`);
  return photo;
}

/**
 * Follow the changes to all shelves.
 * @route GET /changes
 * @tag shelves
 * @security bearer read
 * @produces text/event-stream
 */
export function watchShelves(_input: unknown, request: Request, { store }: Context): AsyncIterable<Change> {
  return store.changes(request.signal);
}
