import Ajv, { _, type KeywordDefinition, type SchemaObject } from 'ajv/dist/core.js';
import dependentSchemas from 'ajv/dist/vocabularies/applicator/dependentSchemas.js';
import applicators from 'ajv/dist/vocabularies/applicator/index.js';
import dependentRequired from 'ajv/dist/vocabularies/validation/dependentRequired.js';
import limitItems from 'ajv/dist/vocabularies/validation/limitItems.js';
import limitLength from 'ajv/dist/vocabularies/validation/limitLength.js';
import limitProperties from 'ajv/dist/vocabularies/validation/limitProperties.js';
import required from 'ajv/dist/vocabularies/validation/required.js';
import type { Pattern } from '../schema/node.ts';
import type { PatternMatcher } from '../schema/patterns.ts';
import type { Plain } from '../value/plain.ts';

export type Test = (data: Plain) => boolean;

/** A test behind a member, so that compiled code keeps working when the test is swapped. */
export interface Check {
  test: Test;
}

/** A schema for ajv. Its keyword `checks` lists tests that stand in for references and for the keywords we replace. */
export type Fragment = SchemaObject & { checks?: readonly Check[] };

const checks: KeywordDefinition = {
  keyword: 'checks',
  post: true,
  code(context) {
    for (const check of context.schema as Check[]) {
      context.pass(_`${context.gen.scopeValue('keyword', { ref: check })}.test(${context.data})`);
    }
  },
};

/** Bundlers and Node disagree on whether the default import of a CommonJS module is its `default` member. */
function defaultOf<Exported>(imported: Exported): Exported {
  return (imported as { default?: Exported }).default ?? imported;
}

/** ajv, with only the keywords that a linked graph needs, and none of its work on references and meta-schemas. */
export class Engine {
  private ajv?: Ajv;
  private readonly patterns: Pattern[] = [];
  private readonly byText = new Map<string, Test>();

  constructor(private readonly matcher: PatternMatcher) {}

  private createAjv(): Ajv {
    const regExp = (name: string): { test(text: string): boolean } => {
      const pattern = this.patterns[Number(name)];
      return { test: (text) => this.matcher.matches(pattern, text), toString: () => name } as {
        test(text: string): boolean;
      };
    };
    const ajv = new (defaultOf(Ajv))({
      meta: false,
      validateSchema: false,
      addUsedSchema: false,
      strict: false,
      messages: false,
      logger: false,
      code: { optimize: false, regExp: Object.assign(regExp, { code: 'regExp' }) },
    });
    const assertions = [limitLength, limitItems, limitProperties, required, dependentRequired].map(defaultOf);
    ajv.addVocabulary([{ keyword: 'type' }, ...assertions, ...defaultOf(applicators)(true)]);
    ajv.addVocabulary([defaultOf(dependentSchemas), checks]);
    return ajv;
  }

  /** What to write for a pattern under `patternProperties`, so that ajv runs it under our time limit. */
  nameOf(pattern: Pattern): string {
    return String(this.patterns.push(pattern) - 1);
  }

  compile(fragment: Fragment): Test {
    const ajv = this.ajv ?? this.createAjv();
    // The timer on patterns may cut this off, and ajv does not recover from that, so it is kept only if it finishes.
    this.ajv = undefined;
    const test = ajv.compile(fragment);
    this.ajv = ajv;
    return test;
  }

  /** For a single keyword. The same few recur throughout a schema, so each is compiled once, when first used. */
  compileShared(fragment: Fragment): Test {
    if (fragment.checks) return fragment.checks[0].test;
    const text = JSON.stringify(fragment);
    let test = this.byText.get(text);
    if (!test) {
      let compiled: Test | undefined;
      test = (data) => {
        compiled ??= this.compile(fragment);
        return compiled(data);
      };
      this.byText.set(text, test);
    }
    return test;
  }
}
