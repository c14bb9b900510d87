import type ts from 'typescript-compiler';
import { type Annotation, annotationOf, type Bindings, declaredAnnotation } from './annotation.ts';
import { type DocComment, hasTag, readComments } from './comments.ts';
import type { Project } from './project.ts';

/** A public data member of an object type. */
export interface Member {
  readonly name: string;
  readonly type: ts.Type;
  readonly isOptional: boolean;
  readonly comment: DocComment;
  readonly annotation?: Annotation;
  /** Absent where a mapped type made it up. */
  readonly declaration?: ts.Declaration;
}

/** In source order, inherited members first. Those with a `@hidden` tag are left out. */
export function membersOf(project: Project, type: ts.Type, bindings: Bindings): Member[] {
  const { ts, checker } = project;
  const members: Member[] = [];
  for (const symbol of checker.getPropertiesOfType(type)) {
    const declaration = symbol.declarations?.[0];
    // The compiler escapes a written name that starts with two underscores, and so keeps these for symbols and `#x`.
    if (/^__[@#]/.test(symbol.escapedName as string) || (declaration && !isData(project, declaration))) continue;
    const comment = readComments(project, symbol.declarations);
    if (hasTag(comment, 'hidden')) continue;
    // A bare field, as in `class A { b; }`, starts out undefined and so is not in the object's JSON.
    const isBare =
      declaration && ts.isPropertyDeclaration(declaration) && !declaration.type && !declaration.initializer;
    members.push({
      name: symbol.name,
      type: checker.getTypeOfSymbol(symbol),
      isOptional: (symbol.flags & ts.SymbolFlags.Optional) !== 0 || isBare === true,
      comment,
      annotation: declaredAnnotation(declaration, bindings) ?? mappedAnnotation(project, type, bindings),
      declaration,
    });
  }
  const owners = [
    ...(type.isIntersection() ? type.types : [type]).flatMap(declarationsWithBases),
    ...members.map((member) => ownerOf(project, member)),
  ];
  for (const owner of new Set(owners)) if (owner) refuseUnresolvedBase(project, owner);
  return inSourceOrder(project, type, members);
}

/** The declarations of a type and of those that it extends, the farthest first. */
function declarationsWithBases(type: ts.Type): ts.Node[] {
  const generic = (type as ts.TypeReference).target ?? type;
  const bases = generic.isClassOrInterface() ? (generic.getBaseTypes() ?? []) : [];
  return [...bases.flatMap(declarationsWithBases), ...(type.getSymbol()?.declarations ?? [])];
}

/** The checker passes over a base that it cannot find, so its members would be missing. */
function refuseUnresolvedBase(project: Project, owner: ts.Node): void {
  for (const { token, types } of (owner as ts.InterfaceDeclaration).heritageClauses ?? []) {
    if (token !== project.ts.SyntaxKind.ExtendsKeyword) continue;
    for (const base of types) {
      project.refuseUnresolved(
        project.checker.getTypeAtLocation(project.ts.isClassLike(owner) ? base.expression : base),
        base,
      );
    }
  }
}

/** `T` in `{ [P in K]: T }`. */
export function mappedAnnotation({ ts }: Project, type: ts.Type, bindings: Bindings): Annotation | undefined {
  const declaration = type.getSymbol()?.declarations?.[0];
  return declaration && ts.isMappedTypeNode(declaration) ? annotationOf(declaration.type, bindings) : undefined;
}

function isData({ ts }: Project, declaration: ts.Declaration): boolean {
  if (ts.isMethodDeclaration(declaration) || ts.isMethodSignature(declaration)) return false;
  if (ts.getCombinedModifierFlags(declaration) & ts.ModifierFlags.NonPublicAccessibilityModifier) return false;
  // A class's accessors are on its prototype, and `onSave = () => {}` is a method that keeps its `this`.
  if (ts.isAccessor(declaration)) return !ts.isClassLike(declaration.parent);
  return !(ts.isPropertyDeclaration(declaration) && ts.isFunctionLike(declaration.initializer));
}

function ownerOf({ ts }: Project, { declaration }: Member): ts.Node | undefined {
  return declaration && (ts.isParameter(declaration) ? declaration.parent.parent : declaration.parent);
}

function inSourceOrder(project: Project, type: ts.Type, members: readonly Member[]): Member[] {
  const byOwner = new Map<ts.Node | undefined, Member[]>();
  for (const member of members) {
    const owner = ownerOf(project, member);
    const group = byOwner.get(owner);
    if (group) group.push(member);
    else byOwner.set(owner, [member]);
  }
  const owners: (ts.Node | undefined)[] = declarationsWithBases(type);
  return [...byOwner]
    .sort(([a], [b]) => owners.indexOf(a) - owners.indexOf(b))
    .flatMap(([, group]) => group.sort((a, b) => (a.declaration?.pos ?? 0) - (b.declaration?.pos ?? 0)));
}
