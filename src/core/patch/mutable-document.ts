import { childOf, explainMiss, formatPointer, type Path, parseIndex } from '../value/pointer.ts';
import { isArray, isObject, isScalar, type LazyValue, open } from '../value/value.ts';

type Container = LazyValue[] | Map<string, LazyValue>;

/** An edit that the document does not allow. */
export class EditError extends Error {
  constructor(
    message: string,
    readonly hint?: string,
  ) {
    super(message);
  }
}

/**
 * A document being edited. A container is copied when an edit first passes through it, so the value it started from
 * never changes and untouched parts stay unopened. An edit that throws a `Refusal` has changed nothing.
 */
export class MutableDocument {
  private readonly owned = new WeakSet<object>();

  constructor(public root: LazyValue) {}

  get(path: Path): LazyValue {
    if (path.length === 0) return this.root;
    const value = childOf(this.parentOf(path), path[path.length - 1]);
    if (value === undefined) throw this.missing(path);
    return value;
  }

  add(path: Path, value: LazyValue): void {
    this.adder(path)(value);
  }

  replace(path: Path, value: LazyValue): void {
    this.get(path);
    if (path.length === 0) this.root = value;
    else put(this.parentOf(path), path[path.length - 1], value);
  }

  remove(path: Path): void {
    if (path.length === 0) throw new EditError('the root cannot be removed', 'replace it instead');
    this.get(path);
    const parent = this.parentOf(path);
    const last = path[path.length - 1];
    if (Array.isArray(parent)) parent.splice(Number(last), 1);
    else parent.delete(last);
  }

  copy(from: Path, path: Path): void {
    this.add(path, this.unshared(this.get(from)));
  }

  move(from: Path, path: Path): void {
    const value = this.get(from);
    if (from.length <= path.length && from.every((segment, depth) => segment === path[depth])) {
      if (from.length === path.length) return;
      throw new EditError('a value cannot move into itself');
    }
    const parent = this.parentOf(from);
    if (!Array.isArray(parent)) {
      // Found first, as a key that was removed and put back would lose its place.
      const add = this.adder(path);
      this.remove(from);
      add(value);
      return;
    }
    this.remove(from);
    try {
      this.add(path, value);
    } catch (error) {
      parent.splice(Number(from[from.length - 1]), 0, value);
      throw error;
    }
  }

  private adder(path: Path): (value: LazyValue) => void {
    if (path.length === 0) return (value) => this.replace(path, value);
    const parent = this.parentOf(path);
    const last = path[path.length - 1];
    if (!Array.isArray(parent)) return (value) => parent.set(last, value);
    const index = last === '-' ? parent.length : parseIndex(last);
    if (index === undefined || index > parent.length) throw this.missing(path);
    return (value) => parent.splice(index, 0, value);
  }

  /** The container that holds the last segment of a path, ready to be changed. */
  private parentOf(path: Path): Container {
    let container = this.own(this.root, path);
    this.root = container;
    for (const segment of path.slice(0, -1)) {
      const child = this.own(childOf(container, segment), path);
      put(container, segment, child);
      container = child;
    }
    return container;
  }

  private own(value: LazyValue | undefined, path: Path): Container {
    if (value === undefined || isScalar(value)) throw this.missing(path);
    if (this.owned.has(value)) return value as Container;
    const opened = open(value);
    const copy: Container = isObject(opened) ? new Map(opened) : [...(isArray(opened) ? opened : [])];
    this.owned.add(copy);
    return copy;
  }

  /** Only containers that this document owns are ever changed, so only they need copying. */
  private unshared(value: LazyValue): LazyValue {
    if (isScalar(value) || !this.owned.has(value)) return value;
    if (isArray(value)) return value.map((item) => this.unshared(item));
    return isObject(value) ? new Map(Array.from(value, ([key, member]) => [key, this.unshared(member)])) : value;
  }

  private missing(path: Path): EditError {
    const { reason, hint, reached } = explainMiss(this.root, path);
    const isLastStep = reached.length === path.length - 1;
    return new EditError(
      isLastStep ? reason : `${formatPointer(path.slice(0, reached.length + 1))} is not there: ${reason}`,
      hint,
    );
  }
}

function put(container: Container, segment: string, value: LazyValue): void {
  if (Array.isArray(container)) container[Number(segment)] = value;
  else container.set(segment, value);
}
