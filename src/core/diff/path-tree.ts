import type { Path } from '../value/pointer.ts';

/** A set of paths, arranged by their segments. */
export class PathTree {
  /** Whether the path to this node is in the set. */
  isEnd = false;
  private children?: Map<string, PathTree>;

  add(path: Path): void {
    let node: PathTree = this;
    for (const segment of path) {
      node.children ??= new Map();
      const child = node.children.get(segment) ?? new PathTree();
      node.children.set(segment, child);
      node = child;
    }
    node.isEnd = true;
  }

  /** Whether the set has this path, or one that leads to it. */
  covers(path: Path): boolean {
    let node: PathTree | undefined = this;
    for (let depth = 0; node && !node.isEnd && depth < path.length; depth++) node = node.child(path[depth]);
    return node?.isEnd ?? false;
  }

  child(segment: string | number): PathTree | undefined {
    return this.children?.get(String(segment));
  }
}
