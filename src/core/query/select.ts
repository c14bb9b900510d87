// This folder is RFC 9535 JSONPath. Start here: `CompiledPath` runs a path that parse.ts has read. edits.ts sets and
// deletes its matches, and item-reader.ts runs it on JSON that streams by.

import { type Reporter, stepCounter } from '../diagnostics/reporter.ts';
import { isArray, type LazyArray, type LazyValue, open, typeName } from '../value/value.ts';
import { childGetter, someChild } from './children.ts';
import { FilterCompiler } from './filter.ts';
import type { Match, MatchVisitor, Selection } from './match.ts';
import type { Segment, Selector, Slice } from './syntax.ts';

/** A JSONPath that is ready to run on any number of documents. */
export class CompiledPath {
  private root: LazyValue = null;
  private readonly step: () => void;
  private readonly filters: FilterCompiler;
  private readonly search: Selection;

  constructor(
    private readonly path: readonly Segment[],
    { warn, progress }: Reporter,
  ) {
    this.step = stepCounter(progress);
    this.filters = new FilterCompiler({
      root: () => this.root,
      compileSegments: (inner) => this.segments(inner),
      warn,
    });
    this.search = this.segments(path);
  }

  /** Visits the matches in the order of RFC 9535, with the members of an object in the document's order. */
  forEach(start: Match, visit: (match: Match) => void): void {
    this.root = start.value;
    this.search(start, withoutStopping(visit));
  }

  select(start: Match): Match[] {
    const matches: Match[] = [];
    this.forEach(start, (match) => matches.push(match));
    return matches;
  }

  /** For a path that starts with a wildcard or a filter: a function that runs it on one child of the root. */
  childSearch(visit: (match: Match) => void): (child: Match) => void {
    const [{ selectors }, ...others] = this.path;
    const [passes, rest] = [this.testOf(selectors[0]), this.segments(others)];
    const visitAll = withoutStopping(visit);
    return (child) => passes(child.value) && rest(child, visitAll);
  }

  private testOf(selector: Selector): (value: LazyValue) => boolean {
    return selector.kind === 'filter' ? this.filters.test(selector.test) : () => true;
  }

  private segments(segments: readonly Segment[]): Selection {
    if (segments.length === 0) return (from, visit) => visit(from);
    return segments
      .map((segment) => this.segment(segment))
      .reduceRight((rest, first) => (from, visit) => first(from, (match) => rest(match, visit)));
  }

  private segment({ descendant, selectors }: Segment): Selection {
    const searches = selectors.map((selector) => this.selector(selector));
    const here: Selection =
      searches.length === 1 ? searches[0] : (from, visit) => searches.some((one) => one(from, visit));
    const atAnyDepth: Selection = (parent, visit) => {
      this.step();
      if (here(parent, visit)) return true;
      return someChild(parent.value, (value, key) => atAnyDepth({ value, parent, key }, visit), true);
    };
    return descendant ? atAnyDepth : here;
  }

  private selector(selector: Selector): Selection {
    switch (selector.kind) {
      case 'name': {
        const member = childGetter(selector.name);
        return (parent, visit) => {
          const value = member(parent.value);
          return value !== undefined && visit({ value, parent, key: selector.name });
        };
      }
      case 'index':
        return (parent, visit) => {
          const items = itemsOf(parent.value);
          const key = selector.index < 0 ? items.length + selector.index : selector.index;
          return key >= 0 && key < items.length && visit({ value: items[key], parent, key });
        };
      case 'slice':
        return (parent, visit) => visitSlice(parent, selector, visit);
      default: {
        const passes = this.testOf(selector);
        return (parent, visit) =>
          someChild(parent.value, (value, key) => {
            this.step();
            return passes(value) && visit({ value, parent, key });
          });
      }
    }
  }
}

function withoutStopping(visit: (match: Match) => void): MatchVisitor {
  return (match) => {
    visit(match);
    return false;
  };
}

function itemsOf(value: LazyValue): LazyArray {
  const items = typeName(value) === 'array' ? open(value) : undefined;
  return isArray(items) ? items : [];
}

function visitSlice(parent: Match, { start, end, step }: Slice, visit: MatchVisitor): boolean {
  const items = itemsOf(parent.value);
  const [lowest, highest] = step > 0 ? [0, items.length] : [-1, items.length - 1];
  const clamp = (bound: number | undefined, fallback: number): number =>
    bound === undefined ? fallback : Math.min(Math.max(bound < 0 ? items.length + bound : bound, lowest), highest);
  const [first, stop] =
    step > 0 ? [clamp(start, lowest), clamp(end, highest)] : [clamp(start, highest), clamp(end, lowest)];
  for (let key = first; (stop - key) * step > 0; key += step) {
    if (visit({ value: items[key], parent, key })) return true;
  }
  return false;
}
