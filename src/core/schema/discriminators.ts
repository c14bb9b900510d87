import { JsonKnifeError, type Warn } from '../diagnostics/error.ts';
import { quote } from '../diagnostics/words.ts';
import { NotRetrieved } from './document-store.ts';
import { locationOf, type SchemaLocation } from './location.ts';
import { isDiscriminatedParent, type NamedSchemas } from './named-schemas.ts';
import type { SchemaNode } from './node.ts';
import { branchFor } from './tags.ts';
import { dereference, unionsOf } from './walk.ts';

/** The tags of a linked node's discriminator that its mapping leaves to the names of schemas. */
export function implicitTags(
  node: SchemaNode,
  names: NamedSchemas,
  link: (location: SchemaLocation) => SchemaNode,
  warn: Warn,
): [tag: string, schema: SchemaNode][] {
  const { mapping, defaultMapping } = node.discriminator ?? {};
  const mapped = [...(mapping?.values() ?? [])];
  const location = locationOf(node);
  if (!isDiscriminatedParent(location)) {
    const taken = new Set(
      [...mapped, ...(defaultMapping ? [defaultMapping] : [])].map((target) => branchFor(node, target)),
    );
    return unionsOf(node)
      .flat()
      .flatMap((branch) => (branch.ref && !taken.has(branch) ? [[names.tagOf(locationOf(branch.ref)), branch]] : []));
  }
  const taken = new Set(mapped.map((target) => locationOf(dereference(target))));
  const subtypes = names.subtypesOf(location);
  // Only Swagger says that a tag may name the parent itself.
  if (location.file.dialect.openapi === '2.0' && subtypes.length > 0) subtypes.push(location);
  return subtypes
    .filter((subtype) => !taken.has(subtype))
    .map((subtype) => {
      const tag = names.tagOf(subtype);
      try {
        return [tag, link(subtype)];
      } catch (error) {
        // The parent means the same without its subtypes, so a fault in one of them is not the parent's.
        if (error instanceof NotRetrieved || !(error instanceof JsonKnifeError)) throw error;
        warn({
          message: `the subtype ${quote(tag)} is taken to accept anything: ${error.message}`,
          place: error.place,
        });
        return [tag, { origin: subtype }];
      }
    });
}
