import { JsonKnifeError } from '../../diagnostics/error.ts';
import { isUrl } from '../../diagnostics/url.ts';
import { quote } from '../../diagnostics/words.ts';
import { ignoresRefSiblings } from '../../schema/dialect.ts';
import { resolveUrl, type SchemaLocation, splitFragment, subschemaLocations } from '../../schema/location.ts';
import { isObject } from '../../value/value.ts';
import { attempt, type DescriptionReader, withoutExtensions } from '../reader.ts';
import type { DescriptionFindings } from './findings.ts';
import { definitionOf, EVERY_FIELD, fieldsOf, type Kind, withArticle } from './kinds.ts';

interface PendingReference {
  readonly field: SchemaLocation;
  readonly kind: Kind;
}

/** Every object of a description with its kind, found by walking it and following its references, which it checks. */
export class Outline {
  readonly kinds = new Map<SchemaLocation, Kind>();
  /** The schemas that lie in no other schema. */
  readonly outermostSchemas: SchemaLocation[] = [];
  /** The objects that only a reference leads to, as those in other files. Checking the root does not cover them. */
  readonly detached: SchemaLocation[] = [];
  /** Where each object with a good `$ref` leads. */
  readonly targets = new Map<SchemaLocation, SchemaLocation>();
  private readonly references: PendingReference[] = [];
  private readonly byKind = new Map<Kind, SchemaLocation[]>();
  /** By kind and text, the targets of the references within the root file that are known to be good. */
  private readonly goodReferences = new Map<string, SchemaLocation>();

  constructor(
    private readonly reader: DescriptionReader,
    private readonly findings: DescriptionFindings,
  ) {
    this.visit(reader.root, 'description');
    for (const reference of this.references) this.follow(reference);
  }

  /** The objects of one kind, in the order found. */
  all(kind: Kind): readonly SchemaLocation[] {
    return this.byKind.get(kind) ?? [];
  }

  private visit(location: SchemaLocation, kind: Kind, isNested = false): void {
    const { raw } = location;
    if (this.kinds.has(location)) return;
    this.kinds.set(location, kind);
    if (!this.byKind.get(kind)?.push(location)) this.byKind.set(kind, [location]);
    if (!isObject(raw)) return;
    const { version } = this.reader;
    const field = typeof raw.get('$ref') === 'string' && definitionOf(version, kind) && location.child('$ref');
    if (field) this.references.push({ field, kind });
    if (kind === 'schema') {
      if (!isNested) this.outermostSchemas.push(location);
      if (field && ignoresRefSiblings(location.resource.dialect)) return;
      for (const child of subschemaLocations(location)) this.visit(child, kind, true);
    } else if (!field || kind === 'path item') this.visitFields(location, kind);
  }

  private visitFields(location: SchemaLocation, kind: Kind): void {
    const fields = fieldsOf(this.reader.version, kind);
    for (const key in fields) {
      const holds = fields[key];
      if (typeof holds !== 'string') {
        for (const member of location.child(key)?.members() ?? []) this.visit(member, holds[0]);
      } else if (key === EVERY_FIELD) {
        for (const member of withoutExtensions(location.members()))
          if (member.key !== '$ref') this.visit(member, holds);
      } else {
        const member = location.child(key);
        if (member) this.visit(member, holds);
      }
    }
  }

  private reportMissing(field: SchemaLocation, failure: JsonKnifeError): void {
    const [address] = splitFragment(String(field.raw));
    const url = address === '' ? '' : (resolveUrl(address, field.resource.url) ?? '');
    const isUnretrieved =
      isUrl(url) && URL.canParse(address) && this.reader.target(address, field) instanceof JsonKnifeError;
    if (!isUnretrieved) this.findings.failure(field, 'reference', failure);
    else if (!this.findings.unretrieved.has(url)) this.findings.unretrieved.set(url, failure);
  }

  private follow({ field, kind }: PendingReference): void {
    const key = field.resource === this.reader.root.resource ? `${kind} ${field.raw}` : undefined;
    const owner = field.parent as SchemaLocation;
    const known = key === undefined ? undefined : this.goodReferences.get(key);
    if (known) {
      this.targets.set(owner, known);
      return;
    }
    const target = this.reader.target(String(field.raw), field);
    if (target instanceof JsonKnifeError) this.reportMissing(field, target);
    if (!target || target instanceof JsonKnifeError) return;
    const found = this.kinds.get(target);
    if (found === undefined) {
      this.detached.push(target);
      this.visit(target, kind);
    } else if (found !== kind) {
      const message = `${quote(String(field.raw))} leads to ${withArticle(found)}, but ${withArticle(kind)} belongs here`;
      this.findings.error(field, 'reference-kind', message);
      return;
    }
    const chain = target.child('$ref') && attempt(() => this.reader.chain(owner));
    if (chain instanceof JsonKnifeError && chain.code === 'invalid-schema') {
      this.findings.failure(field, 'reference', chain);
      return;
    }
    this.targets.set(owner, target);
    if (key !== undefined) this.goodReferences.set(key, target);
  }
}
