import type { SchemaNode } from '../../../schema/node.ts';
import { Clauses } from '../../model/clauses.ts';
import { withoutNull } from '../../model/inspect.ts';
import { ALL_KINDS } from '../../model/kinds.ts';
import type { Type } from '../../model/types.ts';
import type { Module } from '../../naming/module.ts';
import { itemUse, type PlannedUse } from '../members.ts';

/** What the checks of one module need to look up about its schemas. */
export class SchemaIndex {
  private readonly clauses = new Clauses(() => false);
  private readonly typesByNode = new Map<SchemaNode, Type>();

  constructor(module: Module) {
    const remember = (node: SchemaNode, type: Type): void => {
      if (module.nameOf(withoutNull(type)) !== undefined) this.typesByNode.set(node, type);
    };
    for (const type of module.unit.model.types) {
      if (type.definition) remember(type.definition, type);
      const uses = type.kind === 'object' ? type.properties : type.kind === 'array' ? [itemUse(type)] : [];
      for (const { nodes, type: member } of uses) {
        if (nodes.length === 1 && member.nodes[0] === nodes[0]) remember(nodes[0], member);
      }
    }
  }

  /** The type that is made of just this schema, if it has a name. */
  namedTypeOf(node: SchemaNode): Type | undefined {
    return this.typesByNode.get(node);
  }

  /** Whether the schemas have no `type`, so that values of other types than their keywords imply are valid too. */
  isTypeless(nodes: readonly SchemaNode[], type: Type): boolean {
    // OpenAPI files leave `type` out by habit, and mean it.
    if (type.kind === 'unknown' || nodes.length === 0) return false;
    if (nodes.some((node) => node.types || node.origin.file.dialect.openapi)) return false;
    return this.clauses.allowed(this.clauses.ofAll(nodes)) === ALL_KINDS;
  }

  /** Whether generated code lets such values pass. A member that requires a key is taken for an object. */
  allowsOtherTypes({ type, nodes, isRoot }: PlannedUse): boolean {
    const requiresKey = type.kind === 'object' && type.properties.some(({ required }) => required);
    return (isRoot === true || !requiresKey) && this.isTypeless(nodes, type);
  }
}
