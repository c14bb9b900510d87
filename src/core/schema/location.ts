import type { Place } from '../diagnostics/error.ts';
import { displayUrl } from '../diagnostics/url.ts';
import { placeOf } from '../formats/document.ts';
import { childOf, formatPointer, type Path } from '../value/pointer.ts';
import { isArray, isObject, type ObjectValue, type Value } from '../value/value.ts';
import { type Dialect, dialectNamed, ignoresRefSiblings, openApiVersion, understands } from './dialect.ts';
import type { Origin, SchemaFile, SchemaNode } from './node.ts';
import { type Role, roleOf } from './roles.ts';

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

/** A place in a schema file. There is one object per place, so locations compare by identity. */
export class SchemaLocation implements Origin {
  /** Set when the file is indexed, for the locations that start a resource. */
  ownResource?: Resource;
  private children?: Map<string, SchemaLocation>;

  constructor(
    readonly file: SchemaFile,
    readonly raw: Value,
    readonly path: Path = [],
    readonly parent?: SchemaLocation,
  ) {}

  get resource(): Resource {
    let location: SchemaLocation = this;
    while (!location.ownResource && location.parent) location = location.parent;
    return location.ownResource as Resource;
  }

  child(key: string): SchemaLocation | undefined {
    // Most calls ask for a keyword that is not there.
    const raw = this.raw instanceof Map ? this.raw.get(key) : childOf(this.raw, key);
    if (raw === undefined) return undefined;
    const known = this.children?.get(key);
    if (known) return known;
    const location = new SchemaLocation(this.file, raw, this.path.concat(key), this);
    this.children ??= new Map();
    this.children.set(key, location);
    return location;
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

  get key(): string {
    return this.path[this.path.length - 1];
  }

  place(part: 'key' | 'value' = 'value'): Place {
    return placeOf(this.file.document, this.path, part);
  }
}

/** The linker's nodes all come from locations. */
export function locationOf(node: SchemaNode): SchemaLocation {
  return node.origin as SchemaLocation;
}

const HOLD_SCHEMAS = new Set([
  ...['allOf', 'anyOf', 'oneOf', 'not', 'if', 'then', 'else', 'contentSchema'],
  ...['items', 'prefixItems', 'additionalItems', 'contains', 'unevaluatedItems'],
  ...['additionalProperties', 'propertyNames', 'unevaluatedProperties'],
]);
const HOLD_NAMED_SCHEMAS = new Set([
  ...['definitions', '$defs', 'properties', 'patternProperties', 'dependentSchemas', 'dependencies'],
]);

/** The places directly below a schema where some draft puts a schema. */
export function subschemaLocations(location: SchemaLocation): SchemaLocation[] {
  if (!isObject(location.raw)) return [];
  let found: SchemaLocation[] = [];
  for (const keyword of location.raw.keys()) {
    const field = HOLD_SCHEMAS.has(keyword) || HOLD_NAMED_SCHEMAS.has(keyword) ? location.child(keyword) : undefined;
    if (field) found = found.concat(HOLD_NAMED_SCHEMAS.has(keyword) || isArray(field.raw) ? field.members() : field);
  }
  return found;
}

/** The named schemas of an OpenAPI 3 or AsyncAPI file. */
export function componentLocations(root: SchemaLocation): SchemaLocation[] {
  return root.descend(['components', 'schemas'])?.members() ?? [];
}

/** The outermost schemas of an OpenAPI 3 file: the named ones, and those written where they are used. */
function outermostSchemas(location: SchemaLocation, role: Role = 'fields'): SchemaLocation[] {
  if (role === 'schema') return [location];
  if (role === 'data' || role === 'extension') return [];
  return location
    .members()
    .flatMap((member) => outermostSchemas(member, roleOf(member.key, role, location.path, false)));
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

/** Finds the ids and anchors of a file, and returns its resources by every address that they answer to. */
export function indexFile(root: SchemaLocation): Map<string, Resource> {
  const { url, dialect } = root.file;
  const resources = new Map<string, Resource>();
  const visit = (location: SchemaLocation, outer: Pick<Resource, 'url' | 'dialect'>, mayNameDraft = false): void => {
    const raw: ObjectValue = isObject(location.raw) ? location.raw : new Map();
    const own = location === root ? dialect : embeddedDialect(raw, outer.dialect);
    const self = location === root && openApiVersion(raw) === '3.1' ? raw.get('$self') : undefined;
    const id = typeof self === 'string' ? self : identifierOf(raw, own, location === root);
    const [address, fragment] = splitFragment(id);
    const resolved = address === '' ? undefined : resolveUrl(address, outer.url);
    if (location === root || (resolved !== undefined && resolved !== outer.url)) {
      location.ownResource = newResource(resolved ?? outer.url, own, location);
      if (!resources.has(location.ownResource.url)) resources.set(location.ownResource.url, location.ownResource);
    } else if (mayNameDraft && own !== outer.dialect) {
      location.ownResource = { ...root.resource, dialect: { ...own, openapi: dialect.openapi } };
    }
    const { resource } = location;
    recordAnchors(location, raw, fragment);
    for (const child of subschemaLocations(location)) if (isObject(child.raw)) visit(child, resource);
  };
  visit(root, { url, dialect });
  // From OpenAPI 3.1 on, any of the file's schemas may have ids and anchors, and name a draft without an id.
  const isModern = openApiVersion(root.raw) === '3.1';
  for (const schema of isModern ? outermostSchemas(root) : componentLocations(root))
    visit(schema, root.resource, isModern);
  if (!resources.has(url)) resources.set(url, root.resource);
  return resources;
}

function newResource(url: string, dialect: Dialect, root: SchemaLocation): Resource {
  return { url, dialect, root, anchors: new Map(), dynamicAnchors: new Map() };
}

function embeddedDialect(raw: ObjectValue, outer: Dialect): Dialect {
  const stated = raw.get('$schema');
  return (typeof stated === 'string' && dialectNamed(stated)) || outer;
}

function identifierOf(raw: ObjectValue, dialect: Dialect, isRoot: boolean): string {
  if (dialect.openapi === '2.0' || dialect.openapi === '3.0') return '';
  // A root with both `$id` and `$ref` is common, and its author means the id.
  if (raw.has('$ref') && ignoresRefSiblings(dialect) && !isRoot) return '';
  const modern = understands(dialect, '6') ? raw.get('$id') : undefined;
  const id = modern ?? (dialect.draft === '4' || dialect.lenient ? raw.get('id') : undefined);
  return typeof id === 'string' ? id : '';
}

function recordAnchors(location: SchemaLocation, raw: ObjectValue, idFragment: string): void {
  const { anchors, dynamicAnchors, dialect, root } = location.resource;
  const anchor = understands(dialect, '2019-09') ? raw.get('$anchor') : undefined;
  const dynamic = understands(dialect, '2020-12') ? raw.get('$dynamicAnchor') : undefined;
  for (const name of [idFragment, anchor, dynamic]) {
    if (typeof name === 'string' && name !== '' && !anchors.has(name)) anchors.set(name, location);
  }
  if (typeof dynamic === 'string') dynamicAnchors.set(dynamic, location);
  if (location === root && raw.get('$recursiveAnchor') === true && understands(dialect, '2019-09')) {
    dynamicAnchors.set('', location);
  }
}
