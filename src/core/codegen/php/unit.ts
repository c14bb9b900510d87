import type { Diagnostic } from '../../diagnostics/error.ts';
import type { SchemaNode } from '../../schema/node.ts';
import type { Value } from '../../value/value.ts';
import type { Module, Unit } from '../naming/module.ts';

export interface PhpOptions {
  readonly getters?: boolean;
  readonly setters?: boolean;
  /** `withX` methods, which return a changed copy. */
  readonly immutable?: boolean;
  readonly enumConstants?: boolean;
  /** Accessors for extra members also where the schema gives them no type. */
  readonly extraAccessors?: boolean;
  /** When set, properties start with their defaults, as far as this finds them valid. */
  readonly acceptsDefault?: (node: SchemaNode, value: Value) => boolean;
}

export interface PhpUnit extends Unit {
  /** Without a leading backslash. */
  readonly namespace: string;
  readonly options: PhpOptions;
  readonly warn: (warning: Diagnostic) => void;
}

export type PhpModule = Module<PhpUnit>;

export interface PhpClass {
  readonly name: string;
  /** From the namespace statement on. */
  readonly code: string;
}
