import { NULLABLE_KEYWORDS } from './keywords.ts';
import { rawKeyword, type SchemaNode } from './node.ts';

/** Whether `nullable: true` or `x-nullable: true` is written on a node, whatever its effect. */
export function isWrittenNullable(node: SchemaNode): boolean {
  return NULLABLE_KEYWORDS.some((keyword) => rawKeyword(node, keyword) === true);
}

/** Whether the node's dialect has `nullable`: OpenAPI up to 3.0 does, and so does a schema that names no draft. */
export function knowsNullable(node: SchemaNode): boolean {
  return node.origin.file.dialect.lenient === true;
}

/**
 * Whether `nullable` lets `null` through this node. By the specification it only adds `null` to the `type` beside it,
 * and all other keywords still apply. Read leniently, as authors mean it, it overrides the whole node.
 */
export function addsNull(node: SchemaNode, { lenient = false } = {}): boolean {
  return lenient ? isWrittenNullable(node) && knowsNullable(node) : node.nullAdded === true;
}

/** The node's `type` as it is written, without the `null` that `nullable` adds. */
export function writtenTypes(node: SchemaNode): SchemaNode['types'] {
  return node.nullAdded ? node.types?.filter((type) => type !== 'null') : node.types;
}
