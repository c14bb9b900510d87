import { jsdoc as language } from '../../core/codegen/jsdoc/language.ts';
import { defineGenerator } from '../support/generator.ts';

export const jsDoc = defineGenerator({
  name: 'gen-jsdoc',
  summary: 'Generate JSDoc type definitions from a schema',
  flags: {},
  examples: [{ describe: 'Print the typedefs of a schema', line: 'json-cli gen-jsdoc order.schema.json' }],
  language,
});
