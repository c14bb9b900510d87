import type ts from 'typescript-compiler';
import type { Annotation, AnnotationReader, Bindings } from './annotation.ts';
import type { Member } from './members.ts';
import type { SchemaModel } from './model.ts';
import type { Project } from './project.ts';

/** A type, and where it is used. */
export interface TypeUse {
  readonly type: ts.Type;
  readonly annotation?: Annotation;
  /** Those for its members, where they are known already. */
  readonly bindings?: Bindings;
  /** What a message points to. */
  readonly node: ts.Node;
  /** What to call it, should it need a name. */
  readonly name: string;
  /** The symbol whose definition this is the whole of. */
  readonly inside?: ts.Symbol;
  /** Whether it is the item type of an array. */
  readonly isItem?: boolean;
}

export interface ConversionOptions {
  /** Refuses the members that a type does not declare. */
  readonly closed: boolean;
  /** Leaves out the members and alternatives that have no JSON form, instead of failing. */
  readonly omitNonJson: boolean;
}

/** What the code for each kind of type needs in order to convert the types inside it. */
export interface Converter {
  readonly project: Project;
  readonly annotations: AnnotationReader;
  readonly closed: boolean;
  /** Whether the type is left out for having no JSON form. */
  omits(type: ts.Type, node: ts.Node): boolean;
  convert(use: TypeUse): SchemaModel;
  member(member: Member, owner: TypeUse): SchemaModel;
}
