import { JsonKnifeError } from '../../diagnostics/error.ts';
import type { Path } from '../../value/pointer.ts';
import { isArray, isObject, isScalar, type ObjectValue, type Value } from '../../value/value.ts';
import { localReference, type SchemaLocation } from '../location.ts';
import type { SchemaNode } from '../node.ts';
import { stemOf } from '../paths.ts';

/** Inlining can multiply a schema's size at every level. */
const MAX_VALUES = 5_000_000;

/** Something that a `$ref` of the bundle points at: a node, or a schema that the bundle adds. */
export type RefTarget = SchemaNode | { readonly name: string; readonly schema: ObjectValue };

/** Puts written schemas together, giving each target of a reference one home, and then fills in the pointers. */
export class Assembly {
  /** Where written objects come from. */
  readonly sources = new Map<Value, SchemaLocation>();
  /** A pointer is known only at the end. Until then an empty array, unique by identity, stands in for it. */
  private readonly placeholders = new Map<Value, RefTarget>();
  private readonly targetOf = new Map<Value, RefTarget>();
  private readonly homes = new Map<RefTarget, Path>();
  private readonly namesToKeep: { target: RefTarget; name: string; onRenamed(pointer: string): void }[] = [];
  private readonly inlined = new Set<Value>();

  pointerTo(target: RefTarget): Value {
    const placeholder: Value = [];
    this.placeholders.set(placeholder, target);
    return placeholder;
  }

  /** Notes that references to `target` may point wherever `schema` ends up. */
  register(target: RefTarget, schema: Value): void {
    if (isObject(schema)) this.targetOf.set(schema, target);
  }

  noteSource(written: Value, source: SchemaLocation): Value {
    if (isObject(written) && !this.sources.has(written)) this.sources.set(written, source);
    return written;
  }

  /** Notes that the parts of `schema` are copies, whose homes are elsewhere. */
  markInlined(schema: Value): void {
    this.inlined.add(schema);
  }

  /** Gives `target` a home, and calls `onRenamed` if that has another name than the one which something relies on. */
  keepName(target: RefTarget, name: string, onRenamed: (pointer: string) => void): void {
    this.pointerTo(target);
    this.namesToKeep.push({ target, name, onRenamed });
  }

  hasHome(target: RefTarget): boolean {
    return this.homes.has(target);
  }

  setHome(target: RefTarget, path: Path): void {
    this.homes.set(target, path);
  }

  /** Adds what `root` refers to but does not hold under `section`, and writes every pointer. */
  finish(root: ObjectValue, section: Path, write: (target: SchemaNode) => Value): void {
    this.findHomes(root, []);
    // A map's iterator also visits the placeholders that writing a target adds.
    for (const target of this.placeholders.values()) {
      if (this.homes.has(target)) continue;
      const definitions = sectionOf(root, section);
      const schema = 'origin' in target ? write(target) : target.schema;
      const name = freeName(target, definitions);
      definitions.set(name, schema);
      this.homes.set(target, [...section, name]);
      this.findHomes(schema, [...section, name]);
    }
    for (const { target, name, onRenamed } of this.namesToKeep) {
      const home = this.homes.get(target) as Path;
      if (home.at(-1) !== name) onRenamed(localReference(home));
    }
    if (this.fillPointers(root, new Map()) > MAX_VALUES) {
      throw new JsonKnifeError('inlining every reference would go past the limit of 5,000,000 values', {
        code: 'limit',
        hint: 'without --dereference, each schema is written once',
      });
    }
  }

  private findHomes(value: Value, path: Path): void {
    const target = this.targetOf.get(value);
    if (target && !this.homes.has(target)) this.homes.set(target, path);
    if (isScalar(value) || (this.inlined.has(value) && path.length > 0)) return;
    for (const [key, member] of value.entries()) {
      if (!isScalar(member)) this.findHomes(member, [...path, String(key)]);
    }
  }

  /** Returns how many values will be printed. Inlined parts are shared, so each is visited once. */
  private fillPointers(value: Value, sizes: Map<Value, number>): number {
    if (isScalar(value)) return 1;
    let size = sizes.get(value);
    if (size !== undefined) return size;
    size = 1;
    for (const [key, member] of value.entries()) {
      const target = this.placeholders.get(member);
      if (target && !isArray(value)) value.set(key as string, localReference(this.homes.get(target) as Path));
      size += this.fillPointers(member, sizes);
    }
    sizes.set(value, size);
    return size;
  }
}

function sectionOf(root: ObjectValue, path: Path): ObjectValue {
  return path.reduce((parent, key) => {
    const child = parent.get(key);
    return isObject(child) ? child : (parent.set(key, new Map()).get(key) as ObjectValue);
  }, root);
}

/** The target's own key, else its file's name; when that is taken, both together, and then a number. */
function freeName(target: RefTarget, taken: ObjectValue): string {
  const [stem, key] = 'origin' in target ? [stemOf(target.origin.file.url), target.origin.path.at(-1)] : [target.name];
  // OpenAPI allows no other characters in the name of a component.
  const names = (key === undefined ? [stem] : [key, `${stem}-${key}`]).map(
    (name) => name.replace(/[^\p{L}\p{N}._-]+/gu, '_') || 'schema',
  );
  let name = names.find((candidate) => !taken.has(candidate));
  for (let number = 2; name === undefined || taken.has(name); number++) name = `${names.at(-1)}-${number}`;
  return name;
}
