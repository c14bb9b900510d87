import type Ajv from 'ajv/dist/core.js';
import type { KeywordDefinition, SchemaObject } from 'ajv/dist/core.js';
import type { Pattern } from '../schema/node.ts';
import type { PatternMatcher } from '../schema/patterns.ts';
import type { Plain } from '../value/plain.ts';

export type Test = (data: Plain) => boolean;

/** A test behind a member, so that compiled code keeps working when the test is swapped. */
export interface SwappableTest {
  test: Test;
}

/** A schema for ajv. Its keyword `checks` lists tests that stand in for references and for the keywords we replace. */
export type Fragment = SchemaObject & { checks?: readonly SwappableTest[] };

/** Most runs compile nothing, and so need not load ajv. A check cannot wait for `import()`. */
function loadAjv(): { Ajv: typeof Ajv; keywords: KeywordDefinition[] } {
  const core: typeof import('ajv/dist/core.js') = require('ajv/dist/core.js');
  const checks: KeywordDefinition = {
    keyword: 'checks',
    post: true,
    code(context) {
      for (const check of context.schema as SwappableTest[]) {
        context.pass(core._`${context.gen.scopeValue('keyword', { ref: check })}.test(${context.data})`);
      }
    },
  };
  const keywords = [
    { keyword: 'type' },
    require('ajv/dist/vocabularies/validation/limitLength.js').default,
    require('ajv/dist/vocabularies/validation/limitItems.js').default,
    require('ajv/dist/vocabularies/validation/limitProperties.js').default,
    require('ajv/dist/vocabularies/validation/required.js').default,
    ...require('ajv/dist/vocabularies/applicator/index.js').default(true),
    require('ajv/dist/vocabularies/applicator/dependentSchemas.js').default,
    checks,
  ];
  return { Ajv: core.default, keywords };
}

/** ajv, with only the keywords that a linked graph needs, and none of its work on references and meta-schemas. */
export class Engine {
  private ajv?: Ajv;
  private readonly patterns: Pattern[] = [];

  constructor(private readonly matcher: PatternMatcher) {}

  private createAjv(): Ajv {
    const regExp = (name: string): { test(text: string): boolean } => {
      const pattern = this.patterns[Number(name)];
      return { test: (text) => this.matcher.matches(pattern, text), toString: () => name } as {
        test(text: string): boolean;
      };
    };
    const { Ajv: Constructor, keywords } = loadAjv();
    const ajv = new Constructor({
      meta: false,
      validateSchema: false,
      addUsedSchema: false,
      strict: false,
      messages: false,
      logger: false,
      code: { optimize: false, regExp: Object.assign(regExp, { code: 'regExp' }) },
    });
    ajv.addVocabulary(keywords);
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
}
