import type ts from 'typescript-compiler';
import type { Project, SourcePart, TypeScriptApi } from './project.ts';

export interface CommentTag {
  readonly name: string;
  readonly text: string;
  readonly node: SourcePart;
}

export interface DocComment {
  readonly description: string;
  readonly tags: readonly CommentTag[];
}

/** The doc comments of some declarations as one: the first description, and all the tags. */
export function readComments(project: Project, declarations: readonly ts.Node[] = []): DocComment {
  const { ts } = project;
  let description = '';
  const tags: CommentTag[] = [];
  for (const declaration of declarations) {
    if (project.program.isSourceFileDefaultLibrary(declaration.getSourceFile())) continue;
    project.filesRead.add(declaration.getSourceFile());
    const { comments, offset } = commentsBefore(ts, declaration);
    for (const comment of comments) {
      // A class member that is declared as a parameter of the constructor is described by its `@param` tag.
      let prose = ts.getTextOfJSDocComment(comment.comment) ?? '';
      const nodes = ts.isJSDoc(comment) ? (comment.tags ?? []) : [];
      const { text } = comment.getSourceFile();
      // The compiler takes the name of a package, as in `@scope/name`, for a tag.
      const real = nodes.filter(({ tagName }) => text[tagName.end] !== '/');
      const textUpTo = (next: ts.Node | undefined, start: number): string =>
        text.slice(start, next?.pos ?? comment.end - '*/'.length).replace(MARGIN, '\n');
      if (nodes[0] !== real[0]) prose += ` ${textUpTo(real[0], nodes[0].pos)}`;
      description ||= withoutEscapes(withoutLinkTags(prose)).trim();
      for (const [index, node] of real.entries()) {
        tags.push({
          ...inOurSpelling(node.tagName.text, withoutEscapes(textUpTo(real[index + 1], node.tagName.end)).trim()),
          node: { getSourceFile: () => declaration.getSourceFile(), getStart: () => offset + node.pos },
        });
      }
    }
  }
  return { description, tags };
}

/**
 * The compiler gives a comment that starts on the line of the token before it to that token, so it loses the ones in a
 * type written on one line. Such a comment is parsed apart, and `offset` is where it stands in the file.
 */
function commentsBefore(
  ts: TypeScriptApi,
  declaration: ts.Node,
): { comments: readonly (ts.JSDoc | ts.JSDocTag)[]; offset: number } {
  const comments = ts.getJSDocCommentsAndTags(declaration);
  const { text } = declaration.getSourceFile();
  const range = comments.length === 0 ? ts.getTrailingCommentRanges(text, declaration.pos)?.at(-1) : undefined;
  if (!range) return { comments, offset: 0 };
  // At the end of a line, it is about what stands before it.
  const endsLine = text.slice(range.end, declaration.getStart()).includes('\n');
  if (endsLine && text[declaration.pos - 1] !== '{') return { comments, offset: 0 };
  const apart = ts.createSourceFile('', `${text.slice(range.pos, range.end)}\nlet a`, ts.ScriptTarget.Latest, true);
  return { comments: ts.getJSDocCommentsAndTags(apart.statements[0]), offset: range.pos };
}

const MARGIN = /\r?\n[ \t]*(?:\* ?)?/g;

/** Code that was written for other generators has `@TJS-format email`, `@TJS-type integer` or `@asType integer`. */
function inOurSpelling(written: string, text: string): { name: string; text: string } {
  const name = written === 'TJS-type' ? 'asType' : written.replace(/^TJS-/, '');
  return name === 'asType' && text === 'integer' ? { name: 'integer', text: '' } : { name, text };
}

/** `{@link Shelf}` becomes its name, and `{@link https://example.com the site}` a Markdown link. */
function withoutLinkTags(text: string): string {
  return text.replace(/\{@link(?:code|plain)?\s+([^\s|}]+)[\s|]*([^}]*)\}/g, (_tag, target: string, label: string) =>
    label !== '' && /^https?:/.test(target) ? `[${label.trim()}](${target})` : label.trim() || target,
  );
}

/** A backslash keeps `@` from starting a tag, and a star and a slash from ending the comment. */
function withoutEscapes(text: string): string {
  return text
    .replaceAll('\r\n', '\n')
    .replaceAll('*\\/', '*/')
    .replace(/(?<=^|[\s*{])\\@/g, '@');
}

export function tagsNamed(comment: DocComment, name: string): CommentTag[] {
  return comment.tags.filter((tag) => tag.name === name);
}

export function hasTag(comment: DocComment, name: string): boolean {
  return comment.tags.some((tag) => tag.name === name);
}
