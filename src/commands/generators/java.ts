import { java as language } from '../../core/codegen/java/language.ts';
import { JsonKnifeError } from '../../core/diagnostics/error.ts';
import { defineGenerator } from '../support/generator.ts';

export const java = defineGenerator({
  name: 'gen-java',
  summary: 'Generate Java records, enums and sealed interfaces for Jackson',
  flags: {
    package: { type: 'string', placeholder: 'name', required: true, describe: 'The package of the types' },
    'out-dir': {
      type: 'string',
      placeholder: 'folder',
      required: true,
      describe: 'The source folder, below which the folders of the package are made',
    },
  },
  examples: [
    {
      describe: 'Write a file for each type',
      line: 'json-cli gen-java order.schema.json --package com.example.shop --out-dir src/main/java',
    },
  ],
  language,
  complete(options) {
    if (options.output === undefined) return options;
    throw new JsonKnifeError('gen-java writes a file for each type, so it takes no --output', {
      code: 'usage',
      hint: 'the files go to --out-dir',
    });
  },
});
