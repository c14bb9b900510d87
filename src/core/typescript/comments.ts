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
    const { comments, offset } = commentsBefore(ts, declaration);
    for (const comment of comments) {
      // A class member that is declared as a parameter of the constructor is described by its `@param` tag.
      description ||= withoutEscapes(ts.getTextOfJSDocComment(comment.comment) ?? '').trim();
      if (!ts.isJSDoc(comment)) continue;
      for (const [index, node] of (comment.tags ?? []).entries()) {
        const end = comment.tags?.[index + 1]?.pos ?? comment.end - '*/'.length;
        const text = node.getSourceFile().text.slice(node.tagName.end, end);
        tags.push({
          name: node.tagName.text,
          text: withoutEscapes(text.replace(MARGIN, '\n')).trim(),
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
