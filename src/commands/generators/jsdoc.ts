import { renderJsDoc } from '../../core/codegen/jsdoc/render.ts';
import { nameTypes } from '../../core/codegen/naming/name-types.ts';
import { MODEL_OPTIONS, type TypeScriptUnit, typeScriptRules } from '../../core/codegen/typescript/rules.ts';
import { defineGenerator } from '../support/generator.ts';
import { loadUnit } from '../support/generator-flags.ts';

export const jsDoc = defineGenerator({
  name: 'gen-jsdoc',
  summary: 'Generate JSDoc type definitions from a schema',
  flags: {},
  examples: [
    { describe: 'Print the typedefs of a schema', line: 'json-cli gen-jsdoc test/assets/codegen/order.schema.json' },
  ],
  async generate(jobs) {
    const units: TypeScriptUnit[] = [];
    for (const job of jobs)
      units.push({ ...(await loadUnit(job, typeScriptRules(), MODEL_OPTIONS)), options: {}, path: job.flags.output });
    return nameTypes(units).map((module) => ({ path: module.unit.path, text: renderJsDoc(module) }));
  },
});
