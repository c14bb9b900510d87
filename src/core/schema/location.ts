import type { Place } from '../diagnostics/error.ts';
import { displayUrl } from '../diagnostics/url.ts';
import { placeOf } from '../formats/document.ts';
import { childOf, formatPointer, type Path } from '../value/pointer.ts';
import { isArray, isObject, type Value } from '../value/value.ts';
import type { Dialect } from './dialect.ts';
import { HOLD_NAMED_SCHEMAS, HOLD_SCHEMAS } from './keywords.ts';
import type { Origin, SchemaFile, SchemaNode } from './node.ts';

/** A schema with an address of its own, and everything below it up to the next such schema. */
export interface Resource {
  /** Absolute, without a fragment. */
  readonly url: string;
  readonly dialect: Dialect;
  readonly root: SchemaLocation;
  readonly anchors: Map<string, SchemaLocation>;
  /** `$recursiveAnchor` is the dynamic anchor with the empty name. */
  readonly dynamicAnchors: Map<string, SchemaLocation>;
}

const MAX_CHAINED = 12;

/** A place in a schema file. There is one object per place, so locations compare by identity. */
export class SchemaLocation implements Origin {
  /** Set when the file is indexed, for the locations that start a resource. */
  ownResource?: Resource;
  /** Set on the target of a misplaced reference, to the first place where it is inlined. */
  inlinedAt?: SchemaLocation;
  /** Set on a schema in another file, to the first component that only refers to it. The two are one schema. */
  wrappedBy?: SchemaLocation;
  /** Its key in `parent`; the root has none. */
  key: string;
  private knownPath: Path | undefined;
  /** The children made so far: a chain while they are few, as they nearly always are, and then a map. */
  private children: SchemaLocation | Map<string, SchemaLocation> | undefined;
  private sibling: SchemaLocation | undefined;

  /** `at` is its path, or its key in `parent`. `raw` changes only when a misplaced reference in it is inlined. */
  constructor(
    readonly file: SchemaFile,
    public raw: Value,
    at: Path | string = [],
    readonly parent?: SchemaLocation,
  ) {
    this.key = typeof at === 'string' ? at : at[at.length - 1];
    this.knownPath = typeof at === 'string' ? undefined : at;
  }

  get path(): Path {
    this.knownPath ??= (this.parent as SchemaLocation).path.concat(this.key);
    return this.knownPath;
  }

  get resource(): Resource {
    let location: SchemaLocation = this;
    while (!location.ownResource && location.parent) location = location.parent;
    return location.ownResource as Resource;
  }

  child(key: string): SchemaLocation | undefined {
    // Most calls ask for a keyword that is not there.
    const raw = this.raw instanceof Map ? this.raw.get(key) : childOf(this.raw, key);
    if (raw === undefined) return undefined;
    const { children } = this;
    if (children instanceof Map) {
      if (!children.has(key)) children.set(key, new SchemaLocation(this.file, raw, key, this));
      return children.get(key);
    }
    let chained = 0;
    for (let known = children; known; known = known.sibling, chained++) if (known.key === key) return known;
    const location = new SchemaLocation(this.file, raw, key, this);
    location.sibling = children;
    this.children = location;
    if (chained === MAX_CHAINED) {
      this.children = new Map();
      for (let known: SchemaLocation | undefined = location; known; known = known.sibling)
        this.children.set(known.key, known);
    }
    return location;
  }

  /** The place as it is written in its parent's file: for an inlined one, the object that has the `$ref`. */
  get written(): SchemaLocation {
    return this;
  }

  /** From now on, reads a member as `member`, or as absent. The file's document stays as it is. */
  readAs(key: string, member: SchemaLocation | undefined): void {
    const members = this.members().flatMap((old) => (old.key === key ? (member ?? []) : old));
    this.children = new Map(members.map((one) => [one.key, one]));
    this.raw = isArray(this.raw) ? members.map(({ raw }) => raw) : new Map(members.map((one) => [one.key, one.raw]));
  }

  /** Takes the members of other places as its own. */
  protected adopt(members: readonly SchemaLocation[]): void {
    this.children = new Map(members.map((member) => [member.key, member]));
  }

  /** What is written under a key of an object. For a keyword that needs no place of its own, this spares making one. */
  get(key: string): Value | undefined {
    return this.raw instanceof Map ? this.raw.get(key) : undefined;
  }

  descend(path: Path): SchemaLocation | undefined {
    return path.reduce((location: SchemaLocation | undefined, key) => location?.child(key), this);
  }

  /** The members of an object or the items of an array. */
  members(): SchemaLocation[] {
    if (!isObject(this.raw) && !isArray(this.raw)) return [];
    const members: SchemaLocation[] = [];
    for (const key of this.raw.keys()) members.push(this.child(String(key)) as SchemaLocation);
    return members;
  }

  place(part: 'key' | 'value' = 'value'): Place {
    return placeOf(this.file.document, this.path, part);
  }
}

/**
 * The target of a misplaced reference, read in the place of that reference. It has the key and parent of the place,
 * and the file, path and members of the target. What stands beside a `$ref` wins over the target's members.
 */
export class InlinedLocation extends SchemaLocation {
  readonly target: SchemaLocation;

  /** `chain` goes from the object that has the `$ref` to the last target. */
  constructor(private readonly chain: readonly SchemaLocation[]) {
    const [holder, target] = [chain[0], chain[chain.length - 1]];
    super(target.file, target.raw, target.path, holder.parent);
    this.key = holder.key;
    this.ownResource = target.resource;
    this.target = target;
    if (target.file !== holder.file) target.inlinedAt ??= holder;
    const links = isObject(target.raw) ? chain.toReversed() : [target];
    const members = links.flatMap((link) => link.members().filter(({ key }) => link === target || key !== '$ref'));
    this.adopt(members);
    if (isObject(target.raw)) this.raw = new Map(members.map(({ key, raw }) => [key, raw]));
  }

  override get written(): SchemaLocation {
    return this.chain[0];
  }
}

/** Where a place is once the misplaced references that lead to it are written out. */
export function inlinedPlace(origin: Origin): Pick<Origin, 'file' | 'path'> {
  if (!(origin instanceof SchemaLocation) || !origin.file.dialect.openapi) return origin;
  let top = origin.written;
  while (top.parent && !top.inlinedAt) top = top.parent;
  if (!top.inlinedAt) return { file: top.file, path: origin.written.path };
  const [keys, seen] = [[] as string[], new Set<SchemaLocation>()];
  for (let at = origin.written; ; ) {
    seen.add(at);
    if (at.inlinedAt && !seen.has(at.inlinedAt)) at = at.inlinedAt;
    else if (!at.parent) return { file: at.file, path: keys.reverse() };
    else {
      keys.push(at.key);
      at = at.parent;
    }
  }
}

/** The path that a schema has in the bundle of its description, where a component takes the place of what it wraps. */
export function bundledPath(origin: Origin): Path {
  return inlinedPlace((origin instanceof SchemaLocation && origin.wrappedBy) || origin).path;
}

/** The linker's nodes all come from locations. */
export function locationOf(node: SchemaNode): SchemaLocation {
  return node.origin as SchemaLocation;
}

/** The places directly below a schema where some draft puts a schema. */
export function subschemaLocations(location: SchemaLocation): SchemaLocation[] {
  if (!isObject(location.raw)) return [];
  const found: SchemaLocation[] = [];
  for (const keyword of location.raw.keys()) {
    const field = HOLD_SCHEMAS.has(keyword) || HOLD_NAMED_SCHEMAS.has(keyword) ? location.child(keyword) : undefined;
    if (!field) continue;
    if (HOLD_NAMED_SCHEMAS.has(keyword) || isArray(field.raw)) for (const member of field.members()) found.push(member);
    else found.push(field);
  }
  return found;
}

/** The keyword of `schema` under which one of its `subschemaLocations` stands. */
export function keywordAbove(subschema: SchemaLocation, schema: SchemaLocation): string {
  const { parent, key } = subschema;
  if (parent === schema) return key;
  if (parent?.parent === schema) return parent.key;
  // The subschema lies in the target of a misplaced reference.
  return (schema.members().find((field) => field.child(key) === subschema) as SchemaLocation).key;
}

/** The named schemas of an OpenAPI 3 or AsyncAPI file. */
export function componentLocations(root: SchemaLocation): SchemaLocation[] {
  return root.descend(['components', 'schemas'])?.members() ?? [];
}

/** The place of a written address. It has no excerpt if that would show a password or a query string. */
export function placeOfAddress(location: SchemaLocation): Place {
  const place = location.place();
  const line = `${place.excerpt?.before}${place.excerpt?.after}`;
  const isPrivate = displayUrl(String(location.raw)) !== location.raw || /\?[\w.-]+=|:\/\/[^/\s]*@/.test(line);
  return isPrivate ? { ...place, excerpt: undefined } : place;
}

export function resolveUrl(reference: string, base: string): string | undefined {
  return URL.canParse(reference, base) ? new URL(reference, base).href : undefined;
}

/** `#/definitions/a%20b`. */
export function localReference(path: Path): string {
  const unsafe = /[^\w\-.~!$&'()*+,;=:@/?\u{80}-\u{10ffff}]/gu;
  return `#${formatPointer(path).replace(unsafe, encodeURIComponent)}`;
}

export function splitFragment(reference: string): [address: string, fragment: string] {
  const at = reference.indexOf('#');
  return at < 0 ? [reference, ''] : [reference.slice(0, at), reference.slice(at + 1)];
}
