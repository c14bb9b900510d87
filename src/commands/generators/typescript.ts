import { join } from 'node:path';
import { nameTypes } from '../../core/codegen/naming/name-types.ts';
import { Scope } from '../../core/codegen/naming/scope.ts';
import { fileNameOf, sharedUnits } from '../../core/codegen/typescript/files.ts';
import { renderTypeScript } from '../../core/codegen/typescript/render.ts';
import { MODEL_OPTIONS, type TypeScriptUnit, typeScriptRules } from '../../core/codegen/typescript/rules.ts';
import { JsonKnifeError } from '../../core/diagnostics/error.ts';
import type { Flags } from '../support/command.ts';
import { refuseTogether } from '../support/flags.ts';
import { defineGenerator, type Job } from '../support/generator.ts';
import { unitOf } from '../support/generator-flags.ts';
import { loadSchemas } from '../support/schema-flags.ts';

const flags = {
  readonly: { type: 'boolean', describe: 'Make properties, arrays and records read-only' },
  closed: { type: 'boolean', describe: 'Write no index signature unless the schema asks for one' },
  guards: { type: 'boolean', describe: 'Add a type guard per variant, and a match function per discriminated union' },
  'out-dir': {
    type: 'string',
    placeholder: 'folder',
    describe: 'Write a file per schema here, with imports between them',
  },
} as const satisfies Flags;

export const typeScript = defineGenerator({
  name: 'gen-ts',
  summary: 'Generate TypeScript types from schemas',
  severalSchemas: true,
  flags,
  examples: [
    { describe: 'Print the types of a schema', line: 'json-cli gen-ts test/assets/codegen/order.schema.json' },
    {
      describe: 'Add type guards, and make everything read-only',
      line: 'json-cli gen-ts test/assets/codegen/order.schema.json --guards --readonly',
    },
  ],
  async generate(jobs) {
    const unitsByJob: TypeScriptUnit[][] = [];
    for (const job of jobs) unitsByJob.push(await unitsOf(job));
    const units = unitsByJob.flat();
    for (const [index, { flags }] of jobs.entries()) {
      if (flags['out-dir'] !== undefined) units.push(...sharedUnits(unitsByJob[index], units, flags['out-dir']));
    }
    return nameTypes(units).map((module) => ({ path: module.unit.path, text: renderTypeScript(module) }));
  },
});

async function unitsOf({ schemas, flags: options }: Job<typeof flags>): Promise<TypeScriptUnit[]> {
  refuseTogether(options, 'out-dir', ['output']);
  if (options.guards && /\.d\.[cm]?ts$/.test(options.output ?? '')) {
    throw new JsonKnifeError('--guards writes functions, which a declaration file cannot hold', {
      hint: 'write a .ts file',
    });
  }
  const { graph, roots, ...loaded } = await loadSchemas(schemas, options);
  const files = [...new Set(loaded.files)];
  const rules = typeScriptRules(options);
  const folder = options['out-dir'];
  if (folder === undefined) {
    return [
      {
        ...(await unitOf({ graph, files, roots: [...new Set(roots)] }, options, rules, MODEL_OPTIONS)),
        options,
        path: options.output,
      },
    ];
  }
  const units: TypeScriptUnit[] = [];
  const names = new Scope([], true);
  for (const file of files) {
    const own = [...new Set(roots.filter(({ origin }) => origin.file === file))];
    const unit = await unitOf({ graph, files: [file], roots: own }, options, rules, MODEL_OPTIONS);
    units.push({ ...unit, options, path: join(folder, fileNameOf(file, names)) });
  }
  return units;
}
