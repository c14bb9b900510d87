import picomatch from 'picomatch';

/** Globs that choose one target. Those that start with `!` take files away from the others. */
export interface PatternGroup<Target> {
  readonly target: Target;
  readonly patterns: readonly string[];
}

export interface PatternMatch<Target> {
  readonly target: Target;
  /** As it is written. */
  readonly pattern: string;
}

/** What may stand for other text: extended globs, classes, alternatives and wildcards. */
const WILDCARDS = /[!@?*+]\([^)]*\)|\[[^\]]*\]|\{[^}]*\}|\*+\/?|\?/;

function isExclusion(pattern: string): boolean {
  return pattern.startsWith('!') && !pattern.startsWith('!(');
}

export function hasWildcard(pattern: string): boolean {
  return WILDCARDS.test(pattern);
}

class Glob {
  /** The more text a pattern spells out, the more specific it is. */
  readonly specificity: number;
  /** The name of every file that matches, if the pattern spells it out. */
  readonly fileName?: string;
  private readonly longestText: string;
  private readonly source: string;
  private test?: (path: string) => boolean;

  constructor(
    readonly pattern: string,
    isAnchored: boolean,
  ) {
    const relative = pattern.replace(/^\.?\//, '');
    const isAtAnyDepth = !isAnchored || !pattern.replace(/\/$/, '').includes('/');
    // `conf/**.yml` is meant as `conf/**/*.yml`, and `conf/` as all that is in it.
    const deep = relative.replace(/(^|\/)\*\*(?=[^/*])/g, '$1**/*').replace(/\/$/, '/**');
    this.source = isAtAnyDepth && !deep.startsWith('**/') ? `**/${deep}` : deep;
    const texts = deep.split(WILDCARDS);
    const name = deep.slice(deep.lastIndexOf('/') + 1);
    const isPlain = !/[\\(){}]/.test(texts.join(''));
    this.specificity = texts.join('').length + (hasWildcard(name) ? 0 : 0.5);
    this.longestText = isPlain ? texts.reduce((a, b) => (b.length > a.length ? b : a)) : '';
    if (isPlain && !/[*?[\]{}()]/.test(name)) this.fileName = name;
  }

  /** The catalog has thousands of patterns, so one is compiled only for a path that could match it. */
  matches(path: string): boolean {
    if (!path.includes(this.longestText)) return false;
    this.test ??= picomatch(this.source, { dot: true, nonegate: true });
    return this.test(path);
  }
}

interface Rule<Target> {
  readonly glob: Glob;
  readonly group: PatternGroup<Target>;
  readonly exclusions: readonly Glob[];
  readonly order: number;
}

/**
 * Finds what a file's path chooses among many globs. A pattern with no slash matches a name in any folder. One with a
 * slash matches the end of the path, or the whole of it where patterns are `anchored`.
 */
export class FilePatterns<Target> {
  private readonly byFileName = new Map<string, Rule<Target>[]>();
  private readonly others: Rule<Target>[] = [];

  constructor(groups: readonly PatternGroup<Target>[], { anchored }: { readonly anchored: boolean }) {
    for (const [order, group] of groups.entries()) {
      const patterns = group.patterns.filter((pattern) => !/^!?\.?\/?$/.test(pattern));
      const exclusions = patterns.filter(isExclusion).map((pattern) => new Glob(pattern.slice(1), anchored));
      for (const pattern of patterns.filter((one) => !isExclusion(one))) {
        const rule = { glob: new Glob(pattern, anchored), group, exclusions, order };
        const { fileName } = rule.glob;
        if (fileName === undefined) this.others.push(rule);
        else this.byFileName.set(fileName, [...(this.byFileName.get(fileName) ?? []), rule]);
      }
    }
  }

  /** The targets of the most specific patterns that match a relative path with `/` in it, in the order given. */
  match(path: string): PatternMatch<Target>[] {
    const applies = ({ glob, exclusions }: Rule<Target>): boolean =>
      glob.matches(path) && !exclusions.some((exclusion) => exclusion.matches(path));
    const named = this.byFileName.get(path.slice(path.lastIndexOf('/') + 1)) ?? [];
    const found = [...named.filter(applies), ...this.others.filter(applies)].sort((a, b) => a.order - b.order);
    const best = Math.max(...found.map(({ glob }) => glob.specificity));
    const winners = found.filter(({ glob }) => glob.specificity === best);
    return winners
      .filter((rule, at) => winners[at - 1]?.group !== rule.group)
      .map(({ group, glob }) => ({ target: group.target, pattern: glob.pattern }));
  }
}
