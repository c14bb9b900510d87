import type { Path } from '../../value/pointer.ts';
import { isArray, isObject, isScalar, type ObjectValue, type Value } from '../../value/value.ts';
import type { SchemaGraph } from '../graph.ts';
import type { SchemaLocation } from '../location.ts';
import type { SchemaFile } from '../node.ts';
import { type Role, roleOf } from '../roles.ts';
import { localReference } from './assembly.ts';
import type { SchemaWriter } from './schema-writer.ts';

/** Writes a whole OpenAPI or AsyncAPI file. A part from another file that is not a schema is put where it is used. */
export class DescriptionWriter {
  /** The parts that are being written, and where. */
  private readonly open = new Map<SchemaLocation, Path>();

  constructor(
    private readonly graph: SchemaGraph,
    private readonly schemas: SchemaWriter,
    private readonly host: SchemaFile,
    private readonly dereference: boolean,
  ) {}

  async write(site: SchemaLocation, role: Role = 'fields', path: Path = []): Promise<Value> {
    if (isScalar(site.raw) || role === 'data') return site.raw;
    if (role === 'schema' && isObject(site.raw)) return this.schemas.write(await this.graph.link(site.file, site.path));
    const reference = site.child('$ref')?.raw;
    // An extension may point at anything, such as a code sample or a page of Markdown.
    const isFollowed =
      typeof reference === 'string' && (role !== 'extension' || /(?:^|\.json|\.ya?ml)(?:#|$)/i.test(reference));
    const outer = this.open.get(site);
    this.open.set(site, outer ?? path);
    const written = isFollowed
      ? await this.writeReference(site, role, path)
      : await this.writeMembers(site, role, path);
    if (!outer) this.open.delete(site);
    return written;
  }

  private async writeMembers(site: SchemaLocation, role: Role, path: Path): Promise<Value> {
    const written: ObjectValue = new Map();
    for (const member of site.members()) {
      const { key } = member;
      const inner = roleOf(key, role, path, this.host.dialect.openapi === '2.0');
      const isDefinition = role === 'schemas' && !key.startsWith('$');
      written.set(
        key,
        await (isDefinition ? this.schemas.writeDefinition(member) : this.write(member, inner, [...path, key])),
      );
    }
    return isArray(site.raw) ? [...written.values()] : written;
  }

  private async writeReference(site: SchemaLocation, role: Role, path: Path): Promise<Value> {
    const origin = await this.graph.follow(site.file, site.path);
    const stated = (await this.writeMembers(site, role, path)) as ObjectValue;
    if (!origin) return stated;
    const target = this.graph.locationAt(origin.file, origin.path);
    const staysLocal = origin.file === this.host && !this.dereference;
    const home = staysLocal ? origin.path : this.open.get(target);
    if (home)
      return site.file === this.host && String(stated.get('$ref')).startsWith('#')
        ? stated
        : stated.set('$ref', localReference(home));
    const written = await this.write(target, role, path);
    stated.delete('$ref');
    return isObject(written) ? new Map([...written, ...stated]) : written;
  }
}
