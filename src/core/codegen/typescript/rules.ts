import type { ModelOptions, Type } from '../model/types.ts';
import type { Module, NamingRules, Unit } from '../naming/module.ts';
import type { Placement } from '../naming/placement.ts';
import { pascalCase } from '../naming/words.ts';
import { isRecord, occasionalProperties } from './cases.ts';

export interface DeclarationOptions {
  /** Writes a Zod 4 schema for each type, and infers the type from it. */
  readonly zod?: boolean;
  /** Makes properties, arrays and records read-only. */
  readonly readonly?: boolean;
  /** Writes no index signature unless the schema asks for one. */
  readonly closed?: boolean;
  /** Adds a type guard for each variant, and a match function for each discriminated union. */
  readonly guards?: boolean;
  /** The folder for a file for each schema, with imports between them. */
  readonly outDir?: string;
}

export interface TypeScriptUnit extends Unit {
  readonly options: DeclarationOptions;
  /** Where it is written, for other units to import from. */
  readonly path?: string;
}

export type TypeScriptModule = Module<TypeScriptUnit>;

export const MODEL_OPTIONS: ModelOptions = { cases: true };

/** The globals that the output uses, and those that JSDoc reads as primitives. */
const RESERVED = 'Array Boolean Function NonNullable Null Number Object Partial Readonly Record String Undefined Void';
const KEYWORDS = new Set(
  `any as asserts await bigint boolean break case catch class const continue debugger default delete do else enum export
  extends false finally for function if implements import in infer instanceof interface intrinsic keyof let never new
  null number object package private protected public readonly return static string super switch symbol this throw true
  try typeof undefined unique unknown var void while with yield`.split(/\s+/),
);

export function typeScriptRules({ guards, zod }: DeclarationOptions = {}): NamingRules {
  return {
    prefer: 'title',
    reserved: RESERVED.split(' '),
    spell: (words) => pascalCase(words).replace(/^(?![A-Z])(?=\p{Nd})/u, '_'),
    isLegal: (name) => /^[A-Za-z_$][\w$]*$/.test(name) && !KEYWORDS.has(name),
    needsName: (type, placement) => needsName(type, placement, guards === true || zod === true),
  };
}

function needsName(type: Type, placement: Placement | undefined, namesTaggedUnions: boolean): boolean {
  if (type.definition) return true;
  if (type.refines || type.kind === 'nullable' || placement?.role === 'choice') return false;
  if (placement?.role === 'non-null' && placement.parent.definition) return false;
  if (type.kind === 'union') return namesTaggedUnions && type.discriminator !== undefined;
  if (type.kind !== 'object' || isRecord(type)) return false;
  // Occasional properties come from other types, and could lead back here with no name on the way.
  if (occasionalProperties(type).length > 0) return true;
  const declared = type.properties.filter((property) => property.declared).length;
  // A branch that only narrows a property reads best in place.
  const isBranch = (placement?.role === 'variant' || placement?.role === 'case') && type.notes.title === undefined;
  return isBranch ? declared > 1 : declared > 0 || type.choices.length > 0;
}
