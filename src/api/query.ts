import { type Match, pathOf, startAt } from '../core/query/match.ts';
import { parseJsonPath } from '../core/query/parse.ts';
import { CompiledPath } from '../core/query/select.ts';
import { type Segment, usesRoot } from '../core/query/syntax.ts';
import { formatPointer, type Path } from '../core/value/pointer.ts';
import type { LazyValue } from '../core/value/value.ts';
import { type ReportOptions, reporterOf } from './options.ts';
import { ValueConverter } from './values.ts';

export interface QueryOptions extends ReportOptions {
  /** Give the JSON Pointer of each match in place of its value. */
  readonly paths?: boolean;
}

/** The JSON Pointers of what an RFC 9535 JSONPath selects. */
export function query(document: unknown, jsonPath: string, options: QueryOptions & { readonly paths: true }): string[];
/** The values that an RFC 9535 JSONPath selects. Filters compare numbers by exact value. */
export function query(document: unknown, jsonPath: string, options?: QueryOptions): unknown[];
export function query(document: unknown, jsonPath: string, options: QueryOptions = {}): unknown {
  const converter = new ValueConverter();
  const results: LazyValue[] = [];
  const searcher = new Searcher(jsonPath, options);
  searcher.search(converter.takeAnnotated(document), (match) => results.push(searcher.locate(match).result()));
  return converter.give(results);
}

/** @internal */
export interface LocatedMatch {
  readonly value: LazyValue;
  pathInDocument(): Path;
  /** From `$`, which may be the array of the documents. */
  pointer(): string;
  /** The pointer if paths were asked for, and otherwise the value. */
  result(): LazyValue;
}

/**
 * Runs one JSONPath on any number of documents.
 * @internal
 */
export class Searcher {
  private readonly segments: readonly Segment[];
  private readonly path: CompiledPath;

  constructor(
    jsonPath: string,
    private readonly options: QueryOptions,
  ) {
    this.segments = parseJsonPath(jsonPath).segments;
    this.path = new CompiledPath(this.segments, reporterOf(options));
  }

  /** Whether the path starts by choosing among the items of an array, or could. */
  get startsWithItems(): boolean {
    const [first] = this.segments;
    return first?.descendant === false && first.selectors.every(({ kind }) => kind !== 'name');
  }

  /** Whether searching each item of an array by itself, with `searchItem`, finds what searching the array does. */
  get takesItemsOneByOne(): boolean {
    if (!this.startsWithItems || usesRoot(this.segments)) return false;
    const [{ kind }, ...others] = this.segments[0].selectors;
    return others.length === 0 && (kind === 'wildcard' || kind === 'filter');
  }

  search(root: LazyValue, visit: (match: Match) => void): void {
    this.path.forEach(startAt(root), visit);
  }

  /** The paths of its matches start with index 0. */
  searchItem(item: LazyValue, visit: (match: Match) => void): void {
    this.search([item], visit);
  }

  /** `index` is that of the item which was searched by itself, if one was. */
  locate(match: Match, index?: number): LocatedMatch {
    const pathInDocument = (): Path => pathOf(match).slice(index === undefined ? 0 : 1);
    const pointer = (): string => (index === undefined ? '' : `/${index}`) + formatPointer(pathInDocument());
    return {
      value: match.value,
      pathInDocument,
      pointer,
      result: () => (this.options.paths ? pointer() : match.value),
    };
  }
}
