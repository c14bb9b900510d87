import { markdown as language } from '../../core/codegen/markdown/language.ts';
import { defineGenerator } from '../support/generator.ts';

export const markdown = defineGenerator({
  name: 'gen-markdown',
  summary: 'Generate a Markdown page that documents a schema',
  flags: {
    examples: { type: 'boolean', describe: 'Show a valid sample of each type' },
    diagram: { type: 'boolean', describe: 'Add a Mermaid diagram of how the types refer to one another' },
  },
  samplingFlag: 'examples',
  examples: [
    { describe: 'Document a schema', line: 'json-cli gen-markdown order.schema.json' },
    {
      describe: 'Add samples and a diagram',
      line: 'json-cli gen-markdown order.schema.json --examples --diagram',
    },
  ],
  language,
});
