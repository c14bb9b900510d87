import { rawKeyword, type SchemaNode } from '../../schema/node.ts';
import { ownValues } from '../../schema/tags.ts';
import { inPlaceChildren, isUnconstrained, memoised, unionsOf } from '../../schema/walk.ts';
import { isObject } from '../../value/value.ts';
import { KEYWORDS_OF } from '../keywords.ts';
import type { SchemaRelations } from './relations.ts';

/** Tells a schema that is not yet complete from one that its author left free on purpose. */
export class IncompleteSchemas {
  constructor(private readonly relations: SchemaRelations) {}

  /** True of a record, and of an object that is not yet described; not of one that its author made a map. */
  readonly takesProperties = memoised((node) => {
    if (node.properties) return !this.relations.isFixed(node);
    const isMap = node.additionalProperties ?? node.patternProperties ?? node.propertyNames;
    return !isMap && this.isUndescribed(node);
  });

  /** True of what inference makes of empty arrays. An author who says more, yet nothing of the items, allows any. */
  readonly takesItems = memoised(
    (node) => this.isUndescribed(node) && ![...this.relations.coApplied(node)].some(hasArrayKeywords),
  );

  /** Below the root, a schema that has no type, has a description or is a branch of a union is meant as it stands. */
  private isUndescribed(node: SchemaNode): boolean {
    const { relations } = this;
    if (relations.isFixed(node) || ownValues(node) || inPlaceChildren(node).some((part) => part !== node.not))
      return false;
    const isTyped = node.types !== undefined;
    if (relations.roots.includes(node)) return isTyped || (isObject(node.origin.raw) && isUnconstrained(node));
    const isBranch = relations.parentsOf(node).some((parent) => unionsOf(parent).flat().includes(node));
    return isTyped && node.description === undefined && !isBranch;
  }
}

function hasArrayKeywords(node: SchemaNode): boolean {
  return KEYWORDS_OF.array.some((keyword) => rawKeyword(node, keyword) !== undefined);
}
