import { php as language } from '../../core/codegen/php/language.ts';
import { JsonKnifeError } from '../../core/diagnostics/error.ts';
import type { Flags } from '../support/command.ts';
import { defineGenerator } from '../support/generator.ts';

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
      line: `json-cli gen-php order.schema.json --ns 'App\\Model' --ns-path src/Model`,
    },
    {
      describe: 'Name the root class, and add accessors',
      line: 'json-cli gen-php order.schema.json --ns Shop --ns-path src/Model --root-name Order --getters --setters',
    },
  ],
  language,
  complete(options) {
    if (options.nsPath === '')
      throw new JsonKnifeError('--ns-path is empty', { code: 'usage', hint: 'write . for this folder' });
    if (options.output === '-')
      throw new JsonKnifeError('gen-php writes files only', { code: 'usage', hint: 'give --output a path' });
    return options;
  },
});
