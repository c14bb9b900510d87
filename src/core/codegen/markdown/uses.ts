import { partsOf } from '../model/inspect.ts';
import type { Type } from '../model/types.ts';
import type { Declaration } from '../naming/module.ts';
import type { MarkdownModule } from './rules.ts';

/** One section's mention of a named type. */
export interface Use {
  readonly user: Declaration;
  readonly type: Type;
  /** The property through which it is reached, or `extends`; empty for anything else. */
  readonly label: string;
}

export function findUses(module: MarkdownModule): Use[] {
  return module.declarations.flatMap((user) => {
    if (user.isAlias) return [{ user, type: user.type, label: '' }];
    const uses: Use[] = [];
    const visit = (type: Type, label: string): void => {
      if (module.nameOf(type) !== undefined) uses.push({ user, type, label });
      else descend(type, label);
    };
    const descend = (type: Type, label: string): void => {
      const object = type.kind === 'object' && !type.refines ? type : undefined;
      for (const base of object?.bases ?? []) visit(base, label || 'extends');
      for (const property of object?.properties ?? []) visit(property.type, label || property.key);
      const rest = type.refines ? [type.refines] : partsOf(object ? { ...object, bases: [], properties: [] } : type);
      for (const part of rest) visit(part, label);
    };
    descend(user.type, '');
    return uses;
  });
}
