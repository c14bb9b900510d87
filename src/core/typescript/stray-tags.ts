// Reports the tags of a service that stand where nothing reads them, or that are misspelt.

import type ts from 'typescript-compiler';
import { nearest } from '../diagnostics/words.ts';
import { type DocComment, readComments } from './comments.ts';
import { KEYWORD_TAG_NAMES } from './keywords.ts';
import type { Project } from './project.ts';

const FUNCTION_TAGS = ['route', 'security', 'consumes', 'produces', 'status', 'throws', 'tag'];
const MEMBER_TAGS = [...KEYWORD_TAG_NAMES, 'nullable', 'in', 'body'];
/** A tag of JSDoc or of another tool is never reported, even if it is ours too or is spelled much like ours. */
const COMMON_TAGS =
  /^(?:title|description|comment|deprecated|default|examples?|format|readonly|inner|interface|internal|template|static|since|todo|module|remarks|mixin)$/;
/** What an author may write for one of our tags. */
const NEAR_TAGS = new Map([
  ['response', 'throws'],
  ['statuscode', 'status'],
  ['secure', 'security'],
  ['secured', 'security'],
  ['accepts', 'consumes'],
  ['operationid', 'operationId'],
  ['min', 'minimum'],
  ['max', 'maximum'],
]);
/** A tag may follow any space in a doc comment, unless it is quoted as code. Elsewhere it must start a line. */
const DOC_TAG = /`[^`\n]*`|(?<=[\s*])@([a-z]+)(?![\w/.-])/gi;
const PLAIN_TAG = /(?<=^(?:\/\/+|\/\*|[ \t]*\*?)[ \t]*)@([a-z]+)(?![\w/.-])/gim;
const HAS_ROUTE = /(?:\/\/|\*)[ \t]*@router?[ \t]+[a-z]+[ \t]+\//i;

interface WrittenTag {
  readonly name: string;
  readonly start: number;
  /** The rest of its comment. */
  readonly rest: string;
  readonly comment: string;
  /** The declaration whose doc comment has the tag, as the compiler sees it. */
  readonly owner?: ts.Node;
}

/** A lost `@security` or `@hidden` lets a client do more than the author meant, so it is an error. Others are warnings. */
export function reportStrayTags(
  project: Project,
  routes: readonly { comment: DocComment; declaration: ts.Node }[],
): void {
  const { ts } = project;
  const statements = routes.map(({ declaration }) => ts.findAncestor(declaration, ts.isStatement) ?? declaration);
  const serviceFiles = new Set([...project.files, ...statements.map((node) => node.getSourceFile())]);
  for (const file of new Set([...serviceFiles, ...project.filesRead])) {
    if (project.isInPackage(file)) continue;
    const own = routes.flatMap(({ comment }) => comment.tags).filter(({ node }) => node.getSourceFile() === file);
    const onRoutes = new Set(own.map(({ node }) => node.getStart()));
    const leads = statements.filter((node) => node.getSourceFile() === file);
    for (const tag of writtenTags(project, file)) {
      const isOnRoute = onRoutes.has(tag.start);
      const isByRoute = isOnRoute || leads.some((node) => node.pos <= tag.start && tag.start < node.getStart());
      const place = { getSourceFile: () => file, getStart: () => tag.start };
      if (!isByRoute && HAS_ROUTE.test(tag.comment)) {
        if (!/^router?$/i.test(tag.name) || !serviceFiles.has(file)) continue;
        const hint = 'a @route tag counts only in the /** doc comment */ of an exported function';
        project.warn({ message: 'this route is left out', hint, place: project.placeOf(place) });
        continue;
      }
      const meant = lostMeaning(project, tag, { isOnRoute, isByRoute, isInService: serviceFiles.has(file) });
      if (!meant) continue;
      const [message, hint] = [`the tag @${tag.name} has no effect`, hintFor(tag.name, meant)];
      if (meant === 'security' || meant === 'hidden') throw project.errorAt(place, 'invalid-input', message, hint);
      project.warn({ message, hint, place: project.placeOf(place) });
    }
  }
}

/** Returns the tag of ours that was meant, if it does not take effect. */
function lostMeaning(
  { ts }: Project,
  { name, rest, owner }: WrittenTag,
  { isOnRoute, isByRoute, isInService }: Record<'isOnRoute' | 'isByRoute' | 'isInService', boolean>,
): string | undefined {
  if (COMMON_TAGS.test(name)) return undefined;
  const meant = NEAR_TAGS.get(name.toLowerCase()) ?? nearest(name, [...FUNCTION_TAGS, ...MEMBER_TAGS]);
  if (!meant || COMMON_TAGS.test(meant)) return undefined;
  // One letter makes another word of a short name, as in `@id`.
  if (meant.length <= 3 && !name.toLowerCase().startsWith(meant)) return undefined;
  if (!MEMBER_TAGS.includes(meant)) {
    if (name === 'throws' && !/^\s*(?:\{[^}]*\}\s*)?\d/.test(rest)) return undefined;
    if (isOnRoute) return FUNCTION_TAGS.includes(name) ? undefined : meant;
    // A helper may well say which status it throws.
    const isOurs = FUNCTION_TAGS.includes(name.toLowerCase()) && !(owner && meant === 'throws');
    return isByRoute || (isInService && isOurs) ? meant : undefined;
  }
  if (isOnRoute || !owner) return meant;
  // The writer of schemas reports the other misspelt keywords.
  const isMember = ts.isPropertySignature(owner) || ts.isPropertyDeclaration(owner) || ts.isParameter(owner);
  return isMember && name !== meant && (meant === 'hidden' || !nearest(name, KEYWORD_TAG_NAMES)) ? meant : undefined;
}

function hintFor(name: string, meant: string): string {
  if (meant === 'operationId') return "the operation's id is the name of its function";
  if (name !== meant) return `did you mean @${meant}?`;
  return FUNCTION_TAGS.includes(name)
    ? 'it counts only in the doc comment that has the @route tag'
    : 'it counts only in the one /** doc comment */ directly before a member, and not at the end of a line';
}

function writtenTags(project: Project, file: ts.SourceFile): WrittenTag[] {
  const { ts } = project;
  const { text } = file;
  const comments = new Map<number, string>();
  const owners = new Map<number, ts.Node>();
  const note = (start: number, end: number): void => void comments.set(start, text.slice(start, end));
  const visit = (node: ts.Node): void => {
    if (ts.isJSDoc(node) || ts.isJsxText(node) || !text.slice(node.pos, node.end).includes('@')) return;
    ts.forEachLeadingCommentRange(text, node.pos, note);
    ts.forEachTrailingCommentRange(text, node.pos, note);
    const isDeclaration =
      ts.isStatement(node) ||
      ts.isClassElement(node) ||
      ts.isTypeElement(node) ||
      (node as ts.NamedDeclaration).name !== undefined;
    for (const tag of isDeclaration ? readComments(project, [node]).tags : []) owners.set(tag.node.getStart(), node);
    node.getChildren().forEach(visit);
  };
  visit(file);
  return [...comments].flatMap(([offset, comment]) =>
    // The comments of swagger-jsdoc and apiDoc are in languages of their own.
    /@(?:swagger|openapi|api)\s/.test(comment) && !HAS_ROUTE.test(comment)
      ? []
      : [...comment.matchAll(comment.startsWith('/**') ? DOC_TAG : PLAIN_TAG)].flatMap(({ index, 0: all, 1: name }) => {
          const start = offset + index;
          return name
            ? { name, start, rest: comment.slice(index + all.length), comment, owner: owners.get(start) }
            : [];
        }),
  );
}
