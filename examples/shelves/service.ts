/** @integer @minimum 1 */
export type ShelfId = number;

/** A shelf of books. */
export interface Shelf {
  id: ShelfId;
  /** @minLength 1 */
  name: string;
  genre: Genre;
  /** Goes up with each change. @integer */
  version: number;
}

export type Genre = 'fiction' | 'history' | 'science';

const shelves = new Map<ShelfId, Shelf>([[1, { id: 1, name: 'Novels', genre: 'fiction', version: 1 }]]);
let lastId = 1;

/** An error whose `status` the operation declares becomes that response. */
class HttpError extends Error {
  readonly status: number;

  constructor(status: number, message: string) {
    super(message);
    this.status = status;
  }
}

function find(id: ShelfId): Shelf {
  const shelf = shelves.get(id);
  if (!shelf) throw new HttpError(404, `There is no shelf ${id}`);
  return shelf;
}

/**
 * List the shelves.
 * @route GET /shelves
 * @tag shelves
 */
export function listShelves(input: {
  /** Only the shelves of this genre. */
  genre?: Genre;
  /** @integer @minimum 1 @maximum 100 @default 20 */
  limit?: number;
}): Shelf[] {
  return [...shelves.values()].filter(({ genre }) => genre === (input.genre ?? genre)).slice(0, input.limit);
}

/**
 * Add a shelf.
 * @route POST /shelves
 * @tag shelves
 * @status 201 The new shelf
 */
export function addShelf(input: Pick<Shelf, 'name' | 'genre'>): Shelf {
  const shelf = { id: ++lastId, name: input.name, genre: input.genre, version: 1 };
  shelves.set(shelf.id, shelf);
  return shelf;
}

/**
 * Rename a shelf. With `If-Match`, only if nobody has changed it since that version.
 * @route PUT /shelves/{id}
 * @tag shelves
 * @throws 404 No such shelf
 * @throws 412 The shelf has changed
 */
export async function renameShelf(input: {
  id: ShelfId;
  /** @in header If-Match */
  version?: string;
  /** @minLength 1 */
  name: string;
}): Promise<Shelf> {
  const shelf = find(input.id);
  if (input.version !== undefined && input.version !== String(shelf.version)) {
    throw new HttpError(412, `The shelf is at version ${shelf.version}`);
  }
  return Object.assign(shelf, { name: input.name, version: shelf.version + 1 });
}

/**
 * Remove a shelf.
 * @route DELETE /shelves/{id}
 * @tag shelves
 * @security apiKey
 * @throws 403 The key is wrong
 * @throws 404 No such shelf
 */
export function removeShelf(input: { id: ShelfId }, request: Request): void {
  if (request.headers.get('X-Key') !== 'librarian') throw new HttpError(403, 'Only the librarian removes shelves');
  shelves.delete(find(input.id).id);
}
