import type ts from 'typescript-compiler';
import { formatPlace } from '../diagnostics/error.ts';
import { quote } from '../diagnostics/words.ts';
import { type CommentTag, type DocComment, readComments, tagsNamed } from './comments.ts';
import type { Project } from './project.ts';
import { reportStrayTags } from './stray-tags.ts';

const METHODS = ['GET', 'PUT', 'POST', 'DELETE', 'OPTIONS', 'HEAD', 'PATCH', 'TRACE'];
const PATH = /^\/(?:[^{}?#\s]|\{[^{}/\s]+\})*$/;
const PLACEHOLDER = /\{([^}]+)\}/g;

/** An exported function with a `@route` tag. */
export interface Route {
  readonly name: string;
  /** The HTTP method, in upper case. */
  readonly method: string;
  readonly path: string;
  /** The names in the path's braces. */
  readonly placeholders: readonly string[];
  readonly signature: ts.Signature;
  readonly comment: DocComment;
  readonly tag: CommentTag;
  readonly declaration: ts.Node;
}

export function findRoutes(project: Project): Route[] {
  const exported = project.exports();
  const routes = [...exported].flatMap(([symbol, name]) => routeOf(project, symbol, name) ?? []);
  if (routes.length === 0) {
    reportStrayTags(project, routes);
    throw project.errorAt(project.files[0], 'not-found', 'no exported function has a @route tag');
  }
  refuseClashes(project, routes);
  return routes;
}

function routeOf(project: Project, symbol: ts.Symbol, name: string): Route | undefined {
  const comment = readComments(project, symbol.declarations);
  const [tag, second] = tagsNamed(comment, 'route');
  if (!tag) return undefined;
  const refuse = (message: string, { node }: CommentTag = tag): never => {
    throw project.errorAt(node, 'invalid-input', message);
  };
  if (second) refuse("a function has one route, as its name is the operation's id", second);
  const [written = '', path = '', ...more] = tag.text.split('\n')[0].trim().split(/\s+/);
  const method = written.toUpperCase();
  if (!METHODS.includes(method) || !PATH.test(path) || more.length > 0) {
    refuse(`@route takes a method and a path, as in GET /shelves/{id}, not ${quote(tag.text)}`);
  }
  const colon = /\/:(\w+)/.exec(path);
  if (colon) refuse(`a path names its parameter as {${colon[1]}}, not as :${colon[1]}`);
  const placeholders = Array.from(path.matchAll(PLACEHOLDER), ([, inner]) => inner);
  if (new Set(placeholders).size < placeholders.length) refuse('the path names a parameter twice');
  const signatures = project.checker.getTypeOfSymbol(symbol).getCallSignatures();
  if (signatures.length === 0) refuse(`@route belongs on a function, and ${quote(name)} is none`);
  if (signatures.length > 1) refuse(`${quote(name)} is overloaded, but an operation has one signature`);
  for (const other of comment.tags) {
    if (other.name === 'in' || other.name === 'body')
      refuse(`@${other.name} belongs on a member of the input or the result`, other);
  }
  const [, surplus] = tagsNamed(comment, 'status');
  if (surplus) refuse('a function has one @status; for more, give its result a member with @in status', surplus);
  const [declaration] = symbol.declarations as ts.Declaration[];
  return { name, method, path, placeholders, signature: signatures[0], comment, tag, declaration };
}

function refuseClashes(project: Project, routes: readonly Route[]): void {
  const byName = new Map<string, Route>();
  const byTemplate = new Map<string, Route[]>();
  for (const route of routes) {
    const refuse = (other: Route | undefined, reason: (other: Route) => string): void => {
      if (!other) return;
      const message = `${reason(other)}, at ${formatPlace(project.placeOf(other.tag.node))}`;
      throw project.errorAt(route.tag.node, 'invalid-input', message);
    };
    const template = route.path.replace(PLACEHOLDER, '{}');
    const alike = byTemplate.get(template) ?? [];
    refuse(
      alike.find(({ method }) => method === route.method),
      ({ name }) => `${route.method} ${route.path} is also the route of ${quote(name)}`,
    );
    refuse(
      alike.find(({ path }) => path !== route.path),
      ({ path }) => `this path must name its parameters as ${path} does`,
    );
    refuse(byName.get(route.name), ({ name }) => `another function with a route is also named ${quote(name)}`);
    byName.set(route.name, route);
    byTemplate.set(template, [...alike, route]);
  }
}
