import { nameTypes } from '../../core/codegen/naming/name-types.ts';
import { renderTypeScript } from '../../core/codegen/typescript/render.ts';
import { type TypeScriptUnit, typeScriptRules } from '../../core/codegen/typescript/rules.ts';
import { defineGenerator } from '../support/generator.ts';
import { loadUnit } from '../support/generator-flags.ts';

export const typeScript = defineGenerator({
  name: 'gen-ts',
  summary: 'Generate TypeScript types from schemas',
  severalSchemas: true,
  flags: {
    readonly: { type: 'boolean', describe: 'Make properties, arrays and records read-only' },
    closed: { type: 'boolean', describe: 'Write no index signature unless the schema asks for one' },
  },
  examples: [
    { describe: 'Print the types of a schema', line: 'json-cli gen-ts test/assets/codegen/order.schema.json' },
  ],
  async generate(jobs) {
    const units: TypeScriptUnit[] = [];
    for (const job of jobs) {
      const unit = await loadUnit(job, typeScriptRules(job.flags));
      units.push({ ...unit, options: job.flags, path: job.flags.output });
    }
    return nameTypes(units).map((module) => ({ path: module.unit.path, text: renderTypeScript(module) }));
  },
});
