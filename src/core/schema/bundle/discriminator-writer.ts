import { isObject, type ObjectValue, type Value } from '../../value/value.ts';
import { locationOf, type SchemaLocation } from '../location.ts';
import { isDiscriminatedParent, statedTag } from '../named-schemas.ts';
import type { SchemaFile, SchemaNode } from '../node.ts';
import { taggedBranches } from '../tags.ts';
import { conjuncts, unionsOf } from '../walk.ts';
import type { Assembly } from './assembly.ts';
import { asWritten } from './target.ts';

/** Keeps each tag of a discriminator picking the same schema, wherever the bundle puts it and whatever it calls it. */
export class DiscriminatorWriter {
  private readonly branches = new Set<SchemaNode>();

  constructor(
    private readonly assembly: Assembly,
    private readonly host: SchemaFile | undefined,
    private readonly written: (node: SchemaNode) => Value,
  ) {}

  /** Call before the node's subschemas are written. */
  noteBranchesOf(node: SchemaNode): void {
    if (node.discriminator) for (const branch of unionsOf(node).flat()) this.branches.add(branch);
  }

  /** Tags find a union's branches, and a parent's subtypes, through references. An inlined copy would have no tag. */
  needsReference(node: SchemaNode, target: SchemaNode): boolean {
    const isParent = (part: SchemaNode): boolean =>
      isDiscriminatedParent(locationOf(part)) && taggedBranches(part).size > 0;
    return this.branches.has(node) || conjuncts(target).some(isParent);
  }

  write(node: SchemaNode, field: SchemaLocation): Value {
    const { discriminator } = node;
    if (!discriminator) return field.raw;
    const written = isObject(field.raw) ? new Map(field.raw) : undefined;
    const address = (entry: SchemaLocation, target: SchemaNode | undefined): Value => {
      const staysAsWritten = field.file === this.host && target?.origin.file === field.file;
      return target && !staysAsWritten ? this.assembly.pointerTo(target) : entry.raw;
    };
    const [listed, fallback] = [field.child('mapping'), field.child('defaultMapping')];
    const mapping: ObjectValue = new Map(
      listed?.members().map((entry) => [entry.key, address(entry, discriminator.mapping.get(entry.key))]),
    );
    if (listed) written?.set('mapping', mapping);
    if (fallback) written?.set('defaultMapping', address(fallback, discriminator.defaultMapping));
    const isParent = isDiscriminatedParent(locationOf(node));
    for (const [tag, schema] of discriminator.implicit) {
      const target = asWritten(isParent ? schema : (schema.ref as SchemaNode));
      this.assembly.keepName(target, tag, (pointer) => {
        if (statedTag(locationOf(target)) !== undefined || mapping.has(tag)) return;
        // Swagger's discriminator is only the name of the property, and has no mapping.
        if (written) written.set('mapping', mapping.set(tag, pointer));
        else (this.written(target) as ObjectValue).set('x-discriminator-value', tag);
      });
    }
    return written ?? field.raw;
  }
}
