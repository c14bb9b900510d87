import type ts from 'typescript-compiler';
import { type Annotation, annotationOf, type Bindings, declaredAnnotation, KEEPS_MEMBERS } from './annotation.ts';
import { type DocComment, hasTag, readComments } from './comments.ts';
import type { Project } from './project.ts';

/** A public data member of an object type. */
export interface Member {
  readonly name: string;
  readonly type: ts.Type;
  readonly isOptional: boolean;
  readonly comment: DocComment;
  readonly annotation?: Annotation;
  /** The declaration is absent where a mapped type made the member up. */
  readonly declaration?: ts.Declaration;
}

/** Returns a type's data members in source order, inherited ones first, without those that have a `@hidden` tag. */
export function membersOf(project: Project, type: ts.Type, bindings: Bindings): Member[] {
  const { ts, checker } = project;
  const members: Member[] = [];
  for (const symbol of checker.getPropertiesOfType(type)) {
    const declaration = symbol.declarations?.[0];
    // The compiler escapes a written name that starts with two underscores, and so keeps these for symbols and `#x`.
    if (/^__[@#]/.test(symbol.escapedName as string) || (declaration && !isData(project, declaration))) continue;
    if (isHidden(project, symbol)) continue;
    const comment = readComments(project, symbol.declarations);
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

/** Returns the names of the members that are private or have a `@hidden` tag. */
export function hiddenNames(project: Project, type: ts.Type): string[] {
  const { ts, checker } = project;
  const isLeftOut = (symbol: ts.Symbol): boolean =>
    !(symbol.flags & ts.SymbolFlags.Method) &&
    !/^__[@#]/.test(symbol.escapedName as string) &&
    (symbol.declarations?.some((node) => !isData(project, node)) || isHidden(project, symbol));
  return checker.getPropertiesOfType(type).flatMap((symbol) => (isLeftOut(symbol) ? symbol.name : []));
}

export function isHidden(project: Project, member: ts.Symbol): boolean {
  return hasTag(project.isService ? commentOf(project, member) : readComments(project, member.declarations), 'hidden');
}

/** Returns the comment of a member, or of the one that a mapped type has made it from. */
export function commentOf(project: Project, member: ts.Symbol): DocComment {
  return readComments(project, originsOf(project, member));
}

/** The compiler keeps no declaration for a member whose key was renamed or listed, as in `{ [K in 'a']: T[K] }`. */
function originsOf(project: Project, member: ts.Symbol): ts.Declaration[] {
  const { ts, checker } = project;
  if (member.declarations?.length) return member.declarations;
  return checker.getRootSymbols(member).flatMap((root) => {
    const { mappedType, keyType } = (root as { links?: { mappedType?: ts.Type; keyType?: ts.Type } }).links ?? {};
    const mapped = mappedType?.symbol.declarations?.find(ts.isMappedTypeNode);
    if (root.declarations?.length || !mapped?.type || !keyType?.isStringLiteral()) return root.declarations ?? [];
    const sources: ts.Type[] = [];
    const visit = (node: ts.Node): void => {
      if (ts.isIndexedAccessTypeNode(node) && node.indexType.getText().includes(mapped.typeParameter.name.text)) {
        const source = checker.getTypeFromTypeNode(node.objectType);
        sources.push(...(source.isTypeParameter() ? (mappedType?.aliasTypeArguments ?? []) : [source]));
      }
      ts.forEachChild(node, visit);
    };
    visit(mapped.type);
    const origins = sources.flatMap((source) => source.getProperty(keyType.value) ?? []);
    return origins.flatMap((origin) => (origin === member || origin === root ? [] : originsOf(project, origin)));
  });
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

/** Returns `T` for the mapped type `{ [P in K]: T }`, and for one such as `Partial` that keeps the values of another. */
export function mappedAnnotation(project: Project, type: ts.Type, bindings: Bindings): Annotation | undefined {
  const declaration = mappedDeclaration(project, type);
  return declaration && annotationOf(declaration.type, bindings);
}

/** Returns `K` for the mapped type `{ [P in K]: T }`. */
export function mappedKeyAnnotation(project: Project, type: ts.Type, bindings: Bindings): Annotation | undefined {
  const declaration = mappedDeclaration(project, type);
  return declaration?.nameType ? undefined : annotationOf(declaration?.typeParameter.constraint, bindings);
}

function mappedDeclaration(project: Project, type: ts.Type): ts.MappedTypeNode | undefined {
  const [source] = type.aliasTypeArguments ?? [];
  const keepsValues = project.isBuiltIn(type.aliasSymbol) && KEEPS_MEMBERS.test(type.aliasSymbol?.name ?? '');
  if (source && keepsValues) return mappedDeclaration(project, source);
  const declaration = type.getSymbol()?.declarations?.[0];
  return declaration && project.ts.isMappedTypeNode(declaration) ? declaration : undefined;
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
