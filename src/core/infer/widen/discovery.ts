import { step } from '../../report/pulse.ts';
import { rawKeyword, type SchemaNode } from '../../schema/node.ts';
import { inPlaceChildren, isUnconstrained } from '../../schema/walk.ts';
import { isArray, isObject, type ObjectValue, type Scalar, type Value } from '../../value/value.ts';
import { KEYWORDS_OF } from '../keywords.ts';
import type { InferOptions } from '../options.ts';
import { isTelling } from '../shape.ts';
import { relaxFormat } from './assertions.ts';
import { isContested } from './branches.ts';
import type { Need } from './need.ts';
import type { Planner } from './planner.ts';
import type { Survey } from './survey.ts';
import { ownValues } from './traits.ts';

/** Finds what one sample holds that the schema allows without describing it. */
export class Discovery {
  readonly needs: Need[] = [];

  constructor(
    private readonly survey: Survey,
    private readonly planner: Planner,
    private readonly options: InferOptions,
  ) {}

  visit(nodes: readonly SchemaNode[], value: Value): void {
    step();
    const isContainer = isObject(value) || isArray(value);
    if (nodes.length === 0 || !(isContainer || this.options.examples || this.options.formats)) return;
    const parts = this.planner.applied(nodes, value);
    for (const node of parts) {
      const own = node.oneOf?.find((branch) => parts.includes(branch));
      if (own && isContested(own, node.oneOf ?? [], value)) this.needs.push({ kind: 'contested', node });
    }
    if (isObject(value)) this.visitMembers(parts, value);
    else if (isArray(value)) this.visitItems(parts, value);
    else this.visitScalar(parts, value);
  }

  private visitMembers(parts: readonly SchemaNode[], object: ObjectValue): void {
    const isClosed = parts.some((part) => (part.additionalProperties ?? part.unevaluatedProperties)?.never);
    const lookups = parts.map((part) => this.planner.memberSchemas(part, object));
    for (const [key, value] of object) {
      const schemas = lookups.flatMap((schemasAt) => schemasAt(key));
      this.visit(schemas, value);
      if (isClosed || parts.some(({ properties }) => properties?.has(key))) continue;
      const homes = parts.filter((part) => this.takesProperties(part) && !this.survey.isClaimed(part, key));
      const node = homes.find(({ properties }) => properties) ?? homes.at(0);
      if (node) this.needs.push({ kind: 'property', node, key, value });
    }
  }

  private visitItems(parts: readonly SchemaNode[], items: Value[]): void {
    const { planner } = this;
    const node = parts.find((part) => this.takesItems(part));
    if (node) {
      for (const value of items) this.needs.push({ kind: 'item', node, value });
      return;
    }
    const lookups = parts.map((part) => planner.itemSchemas(part, items));
    const sought = parts.flatMap(({ contains }) => contains ?? []);
    for (const [index, value] of items.entries()) {
      const schemas = lookups.flatMap((schemaAt) => schemaAt(index) ?? []);
      this.visit([...schemas, ...sought.filter((schema) => planner.accepts(schema, value))], value);
    }
  }

  private visitScalar(parts: readonly SchemaNode[], value: Scalar): void {
    const open = parts.filter((part) => !this.survey.isFixed(part));
    // Later drafts do not assert formats, but one that was detected should not outlive its evidence.
    if (this.options.formats) for (const part of open) this.needs.push(...relaxFormat(part, value));
    if (!this.options.examples || !isTelling(value) || parts.some(({ examples }) => examples)) return;
    const node = open.find(({ types }) => types);
    if (node) this.needs.push({ kind: 'example', node, value });
  }

  /** True of a record, and of an object that is not yet described; not of one that its author made a map. */
  private takesProperties(node: SchemaNode): boolean {
    if (node.properties) return !this.survey.isFixed(node);
    const isMap = node.additionalProperties ?? node.patternProperties ?? node.propertyNames;
    return !isMap && this.isBare(node);
  }

  /** True of what inference makes of empty arrays. An author who says more, yet nothing of the items, allows any. */
  private takesItems(node: SchemaNode): boolean {
    if (node.description !== undefined || !this.isBare(node)) return false;
    const speaksOfItems = (part: SchemaNode): boolean =>
      KEYWORDS_OF.array.some((keyword) => rawKeyword(part, keyword) !== undefined);
    return !speaksOfItems(node) && ![...this.survey.companionsOf(node)].some(speaksOfItems);
  }

  /** A nested schema that says nothing means any value; a root that says nothing is yet to be written. */
  private isBare(node: SchemaNode): boolean {
    const { survey } = this;
    const isBlankRoot = (): boolean =>
      survey.roots.includes(node) && isObject(node.origin.raw) && isUnconstrained(node);
    const isMeant = node.types !== undefined || isBlankRoot();
    return (
      isMeant && !ownValues(node) && !survey.isFixed(node) && inPlaceChildren(node).every((part) => part === node.not)
    );
  }
}
