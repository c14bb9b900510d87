import { nearest, quote } from '../diagnostics/words.ts';
import { locationOf, type SchemaLocation } from '../schema/location.ts';
import { addressOf, type SchemaNode } from '../schema/node.ts';
import { conjuncts, declaredSchemasForKey } from '../schema/walk.ts';
import { allowsNothing } from '../validate/describe-schema.ts';
import type { LintContext } from './context.ts';

/** Finds the properties that a schema requires while it, or a schema that always applies with it, forbids them. */
export class ForbiddenProperties {
  private readonly reported = new Set<SchemaLocation>();

  constructor(private readonly context: LintContext) {}

  /** Returns whether it has such a property. */
  check(node: SchemaNode): boolean {
    const parts = conjuncts(node);
    let found = false;
    for (const requirer of parts) {
      for (const name of requirer.required ?? []) {
        const forbidder = parts.find((part) => forbids(part, name));
        if (!forbidder) continue;
        found = true;
        this.report(name, requirer, forbidder);
      }
    }
    return found;
  }

  private report(name: string, requirer: SchemaNode, forbidder: SchemaNode): void {
    const list = locationOf(requirer).child('required') as SchemaLocation;
    const location = list.members().find(({ raw }) => raw === name) ?? list;
    if (this.reported.has(location)) return;
    this.reported.add(location);
    const isDeclared = declaredSchemasForKey(forbidder, name).length > 0;
    const keyword = isDeclared ? 'properties' : 'additionalProperties';
    const where = forbidder === requirer ? '' : ` (${addressOf(forbidder, keyword)})`;
    const close = isDeclared ? undefined : nearest(name, forbidder.properties?.keys() ?? []);
    this.context.report({
      rule: 'required-forbidden',
      location,
      message: `${quote(name)} is required, but ${isDeclared ? 'its schema allows no value' : '"additionalProperties" forbids it'}${where}, so no object is valid`,
      remedy: close
        ? `did you mean ${quote(close)}?`
        : `${isDeclared ? 'allow it' : 'declare it under the "properties" beside "additionalProperties"'}, or do not require it`,
    });
  }
}

function forbids(node: SchemaNode, name: string): boolean {
  const declared = declaredSchemasForKey(node, name);
  return declared.length > 0
    ? declared.some(allowsNothing)
    : node.additionalProperties !== undefined && allowsNothing(node.additionalProperties);
}
