import { isMap } from '../model/inspect.ts';
import type { Type } from '../model/types.ts';
import type { Module, NamingRules, Unit } from '../naming/module.ts';
import type { Placement } from '../naming/placement.ts';
import { pascalCase } from '../naming/words.ts';

export interface MarkdownUnit extends Unit {
  /** Where the page is written, for other pages to link to. */
  readonly path?: string;
}

export type MarkdownModule = Module<MarkdownUnit>;

/** A longer list of values crowds a table cell. */
const MAX_INLINE_VALUES = 8;

export const MARKDOWN_RULES: NamingRules = {
  prefer: 'title',
  // Anchors are the names in lower case.
  ignoreCase: true,
  spell: pascalCase,
  isLegal: (name) => /^[\w-]+$/.test(name),
  needsName,
};

function needsName(type: Type, placement: Placement | undefined): boolean {
  if (type.definition) return true;
  if (type.refines || (placement?.role === 'non-null' && placement.parent.definition)) return false;
  if (type.kind === 'enum') {
    return (
      type.members.length > MAX_INLINE_VALUES || type.members.some(({ title, description }) => title ?? description)
    );
  }
  if (type.kind !== 'object') return false;
  const isDetailed = type.properties.some(({ declared }) => declared) || type.patterns.length > 0;
  return (
    isDetailed || type.choices.length > 0 || Boolean(type.cases?.length) || (!isMap(type) && type.extra !== undefined)
  );
}
