import type ts from 'typescript-compiler';
import type { Project } from './project.ts';

export interface Tag {
  readonly name: string;
  readonly text: string;
  readonly node: ts.Node;
}

export interface DocComment {
  readonly description: string;
  readonly tags: readonly Tag[];
}

/** The doc comments of some declarations as one: the first description, and all the tags. */
export function readComments(project: Project, declarations: readonly ts.Node[] = []): DocComment {
  const { ts } = project;
  let description = '';
  const tags: Tag[] = [];
  for (const declaration of declarations) {
    if (project.program.isSourceFileDefaultLibrary(declaration.getSourceFile())) continue;
    for (const comment of ts.getJSDocCommentsAndTags(declaration)) {
      // A class member that is declared as a parameter of the constructor is described by its `@param` tag.
      description ||= withoutEscapes(ts.getTextOfJSDocComment(comment.comment) ?? '').trim();
      if (!ts.isJSDoc(comment)) continue;
      for (const [index, node] of (comment.tags ?? []).entries()) {
        const end = comment.tags?.[index + 1]?.pos ?? comment.end - '*/'.length;
        const text = node.getSourceFile().text.slice(node.tagName.end, end);
        tags.push({ name: node.tagName.text, text: withoutEscapes(text.replace(MARGIN, '\n')).trim(), node });
      }
    }
  }
  return { description, tags };
}

const MARGIN = /\r?\n[ \t]*(?:\* ?)?/g;

/** A backslash keeps `@` from starting a tag, and a star and a slash from ending the comment. */
function withoutEscapes(text: string): string {
  return text
    .replaceAll('\r\n', '\n')
    .replaceAll('*\\/', '*/')
    .replace(/(?<=^|[\s*{])\\@/g, '@');
}

export function tagsNamed(comment: DocComment, name: string): Tag[] {
  return comment.tags.filter((tag) => tag.name === name);
}

export function hasTag(comment: DocComment, name: string): boolean {
  return comment.tags.some((tag) => tag.name === name);
}
