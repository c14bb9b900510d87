import { join, resolve } from 'node:path';
import { nameTypes } from '../../core/codegen/naming/name-types.ts';
import { PHP_RULES, parseNamespace } from '../../core/codegen/php/names.ts';
import { renderPhp } from '../../core/codegen/php/render.ts';
import { fileText } from '../../core/codegen/php/syntax.ts';
import type { PhpOptions, PhpUnit } from '../../core/codegen/php/unit.ts';
import { JsonKnifeError } from '../../core/diagnostics/error.ts';
import { warn } from '../../node/messages.ts';
import type { Flags } from '../support/command.ts';
import { defineGenerator, type GeneratedFile, type Job } from '../support/generator.ts';
import { loadUnit } from '../support/generator-flags.ts';

const flags = {
  ns: { type: 'string', placeholder: 'namespace', required: true, describe: 'The namespace of the classes' },
  'ns-path': { type: 'string', placeholder: 'folder', required: true, describe: 'Write a file per class here' },
  setters: { type: 'boolean', describe: 'Add a setX method per property' },
  getters: { type: 'boolean', describe: 'Add a getX method per property' },
  immutable: { type: 'boolean', describe: 'Add withX and withoutX methods, which return a changed copy' },
  'no-enum-const': { type: 'boolean', describe: 'Declare no constants for the values of enums' },
  'declare-property-defaults': { type: 'boolean', describe: "Start properties with the schema's defaults" },
  'build-additional-properties-accessors': {
    type: 'boolean',
    describe: 'Add methods for additional properties also where the schema gives them no type',
  },
} as const satisfies Flags;

export const php = defineGenerator({
  name: 'gen-php',
  summary: 'Generate PHP classes that validate, import and export JSON',
  flags,
  examples: [
    {
      describe: 'Write the classes of a schema into a folder',
      line: `json-cli gen-php test/assets/codegen/order.schema.json --ns 'App\\Model' --ns-path "$(mktemp -d)"`,
    },
    {
      describe: 'Name the root class, and add accessors',
      line: 'json-cli gen-php test/assets/codegen/order.schema.json --ns Shop --ns-path "$(mktemp -d)" --root-name Order --getters --setters',
    },
  ],
  async generate(jobs) {
    const units: PhpUnit[] = [];
    for (const job of jobs) units.push(await unitOf(job));
    const files = renderPhp(nameTypes(units)).flatMap((classes, index): GeneratedFile[] => {
      const { 'ns-path': folder, output } = jobs[index].flags;
      const own = classes.map((each) => ({ path: join(folder, `${each.name}.php`), text: fileText([each]) }));
      return output === undefined ? own : [...own, { path: output, text: fileText(classes) }];
    });
    if (jobs.length > 1) refuseClashes(files);
    return files;
  },
});

async function unitOf(job: Job<typeof flags>): Promise<PhpUnit> {
  const { flags } = job;
  const namespace = parseNamespace(flags.ns);
  if (flags['ns-path'] === '') throw new JsonKnifeError('--ns-path is empty', { hint: 'write . for this folder' });
  if (flags.output === '-') throw new JsonKnifeError('gen-php writes files only', { hint: 'give --output a path' });
  const options: PhpOptions = {
    getters: flags.getters,
    setters: flags.setters,
    immutable: flags.immutable,
    enumConstants: !flags['no-enum-const'],
    extraAccessors: flags['build-additional-properties-accessors'],
    acceptsDefault: flags['declare-property-defaults'] ? await defaultChecker() : undefined,
  };
  return { ...(await loadUnit(job, PHP_RULES, { cases: true })), namespace, options, warn };
}

async function defaultChecker(): Promise<PhpOptions['acceptsDefault']> {
  const { Validator } = await import('../../core/validate/validator.ts');
  const validator = new Validator({ assertFormats: false });
  return (node, value) => validator.accepts(node, value);
}

/** Jobs may share a folder, but PHP and many disks cannot tell names apart by their case. */
function refuseClashes(files: readonly GeneratedFile[]): void {
  const texts = new Map<string, string>();
  for (const { path = '', text } of files) {
    const folded = resolve(path).toLowerCase();
    if ((texts.get(folded) ?? text) !== text) {
      throw new JsonKnifeError('two jobs would write different classes to this file', {
        place: { file: path },
        hint: 'give each job an "ns" and "nsPath" of its own, or another "rootName"',
      });
    }
    texts.set(folded, text);
  }
}
