import { type Imports, STANDARD_PACKAGES } from '../imports.ts';
import { stringLiteral } from '../syntax.ts';
import { READING } from './reading.ts';
import { VALUES } from './values.ts';
import { VARIANTS } from './variants.ts';
import { WRITING } from './writing.ts';

/** What a file has that the support code must provide for. */
export type Feature = 'exact' | 'integers' | 'times' | 'numericConstants' | 'variants';

/**
 * The support code is Go with two additions. `$Name` is a name in the package's scope, which gets the file's prefix.
 * The lines between `#if feature` and `#end` are kept only where the file has that feature. A declaration starts with
 * its comment, after an empty line; the receivers are `r`, `w` and `v` throughout.
 */
const SOURCE = [READING, VARIANTS, WRITING, VALUES].join('\n');
const CONDITIONAL = /^#if (!?)(\w+)\n((?:[^#\n].*\n|\n)*)#end\n/gm;
const DECLARED = /^(?:func \((\w) \*?\$\w+\) (\w+)|(?:func|type|var|const) (\$\w+))/m;
const COMMENT_OR_STRING = /\/\/ .*|"(?:[^"\\\n]|\\.)*"/g;
const MENTION = /\$\w+|\b[rwv]\.\w+(?=\()/g;

/** Collects the support code that one file uses, and no more. */
export class Support {
  private readonly used = new Set<string>();
  private readonly features = new Set<string>();
  private readonly patterns = new Map<string, string>();

  constructor(
    readonly prefix: string,
    private readonly imports: Imports,
  ) {}

  enable(feature: Feature): void {
    this.features.add(feature);
  }

  /** The name in this file of a support type or function. */
  name(name: string): string {
    this.used.add(`$${name}`);
    return this.prefix + name;
  }

  use(method: string): void {
    this.used.add(method);
  }

  /** A call such as `r.field(key, target)`. */
  call(method: string, ...args: readonly string[]): string {
    this.used.add(method);
    return `${method}(${args.join(', ')})`;
  }

  /** The variable that holds a compiled pattern. */
  pattern(source: string): string {
    if (!this.patterns.has(source)) this.patterns.set(source, `${this.prefix}Pattern${this.patterns.size + 1}`);
    return this.patterns.get(source) as string;
  }

  /** Call it last, as it adds to the imports. */
  declarations(): string[] {
    const patterns = Array.from(
      this.patterns,
      ([source, name]) => `var ${name} = ${this.imports.standard('regexp')}.MustCompile(${stringLiteral(source)})`,
    );
    if (this.used.size === 0) return patterns;
    const pieces = this.pieces();
    for (const name of this.used) {
      const code = (pieces.get(name) ?? '').replace(COMMENT_OR_STRING, '');
      for (const [mention] of code.matchAll(MENTION)) this.used.add(mention);
      for (const [, qualifier] of code.matchAll(/(?<![.\w])([a-z]+)\.[A-Z]/g)) {
        if (STANDARD_PACKAGES.has(qualifier)) this.imports.standard(qualifier);
      }
    }
    const kept = [...pieces].filter(([name]) => this.used.has(name));
    return [...patterns, ...kept.map(([, text]) => text.replace(/\$(?=[A-Z])/g, this.prefix))];
  }

  private pieces(): Map<string, string> {
    const source = SOURCE.replace(CONDITIONAL, (_, negation, feature, lines) =>
      this.features.has(feature) === (negation === '') ? lines : '',
    );
    return new Map(
      source.split(/\n\n(?=\/\/)/).map((text) => {
        const [, receiver, method, name] = DECLARED.exec(text) ?? [];
        return [name ?? `${receiver}.${method}`, text.trim()];
      }),
    );
  }
}
