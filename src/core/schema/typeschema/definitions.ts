import { JsonKnifeError } from '../../diagnostics/error.ts';
import { nearest, quote } from '../../diagnostics/words.ts';
import { formatPointer } from '../../value/pointer.ts';
import { isObject } from '../../value/value.ts';
import { misshapen, readMembers, readString } from '../fields.ts';
import type { SchemaLocation } from '../location.ts';

export const SCALARS: readonly string[] = ['string', 'integer', 'number', 'boolean', 'any'];
const KINDS = ['struct', 'map', 'array', 'reference', 'generic', ...SCALARS];

/** What each generic stands for: a definition, or the name of a scalar type. */
export type GenericBindings = ReadonlyMap<string, SchemaLocation | string>;

/** A definition with its generics filled in. */
export interface BoundDefinition {
  readonly definition: SchemaLocation;
  readonly bindings: GenericBindings;
}

export function fault(message: string, location: SchemaLocation, hint?: string): JsonKnifeError {
  const pointer = formatPointer(location.path);
  return new JsonKnifeError(`faulty schema: ${message}`, {
    code: 'invalid-schema',
    place: location.place(),
    pointer,
    hint,
  });
}

export function requiredField(type: SchemaLocation, key: string): SchemaLocation {
  const field = type.child(key);
  if (!field) throw fault(`this needs ${quote(key)}`, type);
  return field;
}

export function membersAt(type: SchemaLocation, key: string): SchemaLocation[] {
  const field = type.child(key);
  return field ? readMembers(field) : [];
}

export function kindOf(type: SchemaLocation): string {
  if (!isObject(type.raw)) throw misshapen(type, 'an object');
  const field = requiredField(type, 'type');
  const kind = readString(field);
  if (KINDS.includes(kind)) return kind;
  const meant = kind === 'object' ? 'struct' : nearest(kind, KINDS);
  throw misshapen(field, `one of ${KINDS.map(quote).join(', ')}`, meant && `did you mean ${quote(meant)}?`);
}

export function rootOfFile(location: SchemaLocation): SchemaLocation {
  return location.parent ? rootOfFile(location.parent) : location;
}

/** Finds what the names in a TypeSchema stand for. */
export class DefinitionLookup {
  /** `importAt` gives the root of the document whose address is written at a location. */
  constructor(private readonly importAt: (address: SchemaLocation) => SchemaLocation) {}

  /** The definition called `Name` or `namespace:Name` in the file of `mention`. */
  named(name: string, mention: SchemaLocation): SchemaLocation {
    const root = rootOfFile(mention);
    const own = root.descend(['definitions', name]);
    if (own) return own;
    const [, namespace, local = name] = /^([^:]*):(.*)$/s.exec(name) ?? [];
    const address = namespace === undefined ? undefined : root.descend(['import', namespace]);
    if (namespace !== undefined && namespace !== 'self' && !address) {
      throw unresolved(`there is no import ${quote(namespace)}`, mention, namespace, membersAt(root, 'import'));
    }
    const home = address ? this.importAt(address) : root;
    const found = home.descend(['definitions', local]);
    if (found) return found;
    throw unresolved(`there is no definition ${quote(name)}`, mention, local, membersAt(home, 'definitions'));
  }

  /** What a reference leads to. A name in its template may be a generic of the type around it. */
  target(reference: SchemaLocation, outer: GenericBindings): BoundDefinition {
    const field = requiredField(reference, 'target');
    const bindings = new Map<string, SchemaLocation | string>();
    for (const entry of membersAt(reference, 'template')) {
      const name = readString(entry);
      const isDefined = rootOfFile(entry).descend(['definitions', name]) !== undefined;
      const isOpen = !isDefined && (name === entry.key || this.usesGeneric(rootOfFile(entry), name));
      const scalar = !isDefined && SCALARS.includes(name) ? name : undefined;
      const bound = outer.get(name) ?? scalar ?? (isOpen ? undefined : this.named(name, entry));
      if (bound) bindings.set(entry.key, bound);
    }
    return { definition: this.named(readString(field), field), bindings };
  }

  /** A struct and its ancestors, the farthest first. */
  inheritanceChain(struct: BoundDefinition): BoundDefinition[] {
    const line = [struct];
    for (let field = struct.definition.child('parent'); field; field = line[0].definition.child('parent')) {
      const parent =
        typeof field.raw === 'string'
          ? { definition: this.named(field.raw, field), bindings: new Map() }
          : this.target(field, line[0].bindings);
      if (kindOf(parent.definition) !== 'struct') throw fault('a parent must be a struct', field);
      if (line.some(({ definition }) => definition === parent.definition))
        throw fault('this struct is its own ancestor', field);
      line.unshift(parent);
    }
    return line;
  }

  private usesGeneric(location: SchemaLocation, name: string): boolean {
    if (location.child('type')?.raw === 'generic') return location.child('name')?.raw === name;
    return (
      location.child('template')?.child(name) !== undefined ||
      location.members().some((member) => this.usesGeneric(member, name))
    );
  }
}

function unresolved(message: string, mention: SchemaLocation, name: string, known: SchemaLocation[]): JsonKnifeError {
  const close = nearest(
    name,
    known.map(({ key }) => key),
  );
  return new JsonKnifeError(message, {
    code: 'unresolved-reference',
    place: mention.place(),
    pointer: formatPointer(mention.path),
    hint: close && `did you mean ${quote(close)}?`,
  });
}
