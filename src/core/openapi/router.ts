import { queryPairs } from './decode-styles.ts';
import { splitTarget } from './messages.ts';
import type { Operation } from './model.ts';
import { percentDecode } from './percent.ts';

/** The names between braces in a path template or a server's URL, in order. */
export function templateNames(template: string): string[] {
  return Array.from(template.matchAll(/\{([^{}]*)\}/g), ([, name]) => name);
}

/** A template without its names, which never reach the wire: `/pets/{}`. */
export function templateShape(template: string): string {
  return template.replace(/\{[^{}]*\}/g, '{}');
}

/** Some descriptions tell operations apart by a query or a fragment in the path, which is no part of the path. */
export function splitRoute(route: string): { path: string; query: string } {
  const [, path, query = ''] = /^((?:\{[^{}]*\}|[^?#])*)(?:\?([^#]*))?/.exec(route) as RegExpExecArray;
  return { path: path.startsWith('/') ? path : `/${path}`, query };
}

export interface RouteMatch {
  readonly operation: Operation;
  /** The values are still percent-encoded, as their delimiters must be found first. */
  readonly pathValues: ReadonlyMap<string, string>;
  /** The base path under which it was found. */
  readonly basePath: string;
}

interface RouteNode {
  readonly literal: Map<string, RouteNode>;
  /** `texts` are what stands around the variables of a segment: `['', '.json']` for `{id}.json`. */
  readonly templated: { readonly shape: string; readonly texts: readonly string[]; readonly node: RouteNode }[];
  readonly operations: { readonly operation: Operation; readonly names: readonly string[]; readonly base: string }[];
}

function newNode(): RouteNode {
  return { literal: new Map(), templated: [], operations: [] };
}

/** What a request line leads to. */
export type Routed =
  /** There are several matches only where a description tells operations apart by something other than method and path. */
  | { readonly matches: readonly RouteMatch[]; readonly allowed?: undefined }
  /** The methods that the path does have; none if there is no such path. */
  | { readonly matches?: undefined; readonly allowed: readonly string[] };

/** Finds the operations for a path. From the left, a literal segment wins over `{id}.json`, and that over `{id}`. */
export class Router {
  private readonly root = newNode();

  /** Each operation is found under each of its base paths, which may have variables. An earlier one wins a tie. */
  constructor(operations: readonly Operation[], basePathsOf: (operation: Operation) => readonly string[] = () => ['']) {
    const entries = operations.flatMap((operation) =>
      Array.from(new Set(basePathsOf(operation)), (base, rank) => ({ operation, base, rank })),
    );
    for (const { operation, base } of entries.sort((a, b) => a.rank - b.rank)) {
      const { path } = splitRoute(operation.route);
      const names = [...templateNames(base).map(() => ''), ...templateNames(path)];
      for (const template of path === '/' && base !== '' ? [`${base}/`, base] : [base + path]) {
        templateShape(template).split('/').reduce(childFor, this.root).operations.push({ operation, names, base });
      }
    }
  }

  /** `HEAD` gets the operation of `GET` where it has none of its own. */
  route(method: string, target: string): Routed {
    const [path, query] = splitTarget(target);
    const own = this.match(path, method);
    const found = own.length === 0 && method === 'HEAD' ? this.match(path, 'GET') : own;
    if (found.length === 0) return { allowed: [...new Set(this.match(path).map(({ operation }) => operation.method))] };
    if (found.length === 1 && !found[0].operation.route.includes('?')) return { matches: found };
    return { matches: byFitOfQuery(found, query) };
  }

  /** The operations of one method, or of all, whose template fits the path, best first. The path is still percent-encoded. */
  match(path: string, method?: string): RouteMatch[] {
    const matches: RouteMatch[] = [];
    collectMatches(this.root, { path, method, values: [], matches }, 0);
    return matches;
  }
}

/** The search for one path. `values` are those of the variables on the way to the current node. */
interface Search {
  readonly path: string;
  readonly method: string | undefined;
  readonly values: string[];
  readonly matches: RouteMatch[];
}

/** `start` is the offset of the next segment. */
function collectMatches(node: RouteNode, search: Search, start: number): void {
  const { path, method, values, matches } = search;
  if (start > path.length) {
    for (const { operation, names, base } of node.operations) {
      if (method !== undefined && operation.method !== method) continue;
      const pathValues = new Map<string, string>();
      for (let at = 0; at < names.length; at++) pathValues.set(names[at], values[at]);
      matches.push({ operation, pathValues, basePath: base });
    }
    return;
  }
  const slash = path.indexOf('/', start);
  const segment = path.slice(start, slash < 0 ? path.length : slash);
  const following = start + segment.length + 1;
  const literal = node.literal.get(percentDecode(segment));
  if (literal) collectMatches(literal, search, following);
  for (const { shape, texts, node: next } of node.templated) {
    const found = shape === '{}' && segment !== '' ? [segment] : fillVariables(texts, segment);
    if (!found) continue;
    for (const value of found) values.push(value);
    collectMatches(next, search, following);
    for (const _ of found) values.pop();
  }
}

/**
 * The match of a target with one operation, under a base path or else that of any of its servers. A webhook or a
 * callback has no path of its own, and matches any target.
 */
export function matchOperation(operation: Operation, target: string, basePath?: string): RouteMatch | undefined {
  if (operation.kind !== 'path') return { operation, pathValues: new Map(), basePath: '' };
  const basePaths = basePath === undefined ? operation.servers.map((server) => server.basePath) : [basePath];
  return new Router([operation], () => basePaths).route(operation.method, target).matches?.[0];
}

/** Returns the matches that have the best one's template, with the one whose query fits best first. */
function byFitOfQuery(found: readonly RouteMatch[], query: string): RouteMatch[] {
  const shapeOf = ({ operation }: RouteMatch): string => templateShape(splitRoute(operation.route).path);
  const candidates = found.filter((match) => shapeOf(match) === shapeOf(found[0]));
  return candidates.map((match) => fitQuery(match, query)).sort((a, b) => b.fit - a.fit);
}

/** Scores how well a query fits one that is written in the route, as in `/now?city={city}`, and fills its variables. */
function fitQuery(
  { operation, pathValues, basePath }: RouteMatch,
  query: string,
): RouteMatch & { readonly fit: number } {
  const [sent, values] = [queryPairs(query).values, new Map(pathValues)];
  let fit = 0;
  for (const [name, [wanted]] of queryPairs(splitRoute(operation.route).query).values) {
    const [[variable], given] = [templateNames(wanted), sent.get(name)?.[0]];
    if (variable !== undefined && given !== undefined) values.set(variable, given);
    fit += given !== undefined && (variable !== undefined || given === wanted) ? 1 : -1;
  }
  return { operation, pathValues: values, basePath, fit };
}

function childFor(node: RouteNode, shape: string): RouteNode {
  if (!shape.includes('{}')) {
    const key = percentDecode(shape);
    if (!node.literal.has(key)) node.literal.set(key, newNode());
    return node.literal.get(key) as RouteNode;
  }
  const known = node.templated.find((child) => child.shape === shape);
  if (known) return known.node;
  const child = { shape, texts: shape.split('{}'), node: newNode() };
  node.templated.push(child);
  node.templated.sort((a, b) => b.texts.join('').length - a.texts.join('').length);
  return child.node;
}

function fillVariables(texts: readonly string[], segment: string): string[] | undefined {
  const found = fillFromRight(texts, segment);
  if (found || !segment.includes('%')) return found;
  // A client may have encoded the template's own text, as in `x%3Acancel`.
  const fixed = texts.join('');
  const spelledOut = (run: string): string =>
    Array.from(percentDecode(run), (one) => (fixed.includes(one) ? one : encodeURIComponent(one))).join('');
  return fillFromRight(texts, segment.replace(/(?:%[\da-f]{2})+/gi, spelledOut));
}

/** No variable is empty, and an earlier one takes as much as it can: `a.b.json` fills `{name}.{type}` with `a.b`. */
function fillFromRight(texts: readonly string[], segment: string): string[] | undefined {
  const [first, last] = [texts[0], texts[texts.length - 1]];
  if (!segment.startsWith(first) || !segment.endsWith(last)) return undefined;
  const values: string[] = [];
  let end = segment.length - last.length;
  for (let at = texts.length - 2; at > 0; at--) {
    const start = segment.lastIndexOf(texts[at], end - texts[at].length - 1);
    if (start <= first.length) return undefined;
    values.unshift(segment.slice(start + texts[at].length, end));
    end = start;
  }
  return end > first.length ? [segment.slice(first.length, end), ...values] : undefined;
}
