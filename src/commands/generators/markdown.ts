import { renderMarkdown } from '../../core/codegen/markdown/render.ts';
import { MARKDOWN_RULES, type MarkdownUnit } from '../../core/codegen/markdown/rules.ts';
import { nameTypes } from '../../core/codegen/naming/name-types.ts';
import { warn } from '../../node/messages.ts';
import { defineGenerator, type GeneratedFile } from '../support/generator.ts';
import { loadUnit } from '../support/generator-flags.ts';

export const markdown = defineGenerator({
  name: 'gen-markdown',
  summary: 'Generate a Markdown page that documents a schema',
  flags: {
    examples: { type: 'boolean', describe: 'Show a valid sample of each type' },
    diagram: { type: 'boolean', describe: 'Add a Mermaid diagram of how the types refer to one another' },
  },
  samplingFlag: 'examples',
  examples: [
    { describe: 'Document a schema', line: 'json-cli gen-markdown test/assets/codegen/order.schema.json' },
    {
      describe: 'Add samples and a diagram',
      line: 'json-cli gen-markdown test/assets/codegen/order.schema.json --examples --diagram',
    },
  ],
  async generate(jobs) {
    const units: MarkdownUnit[] = [];
    for (const job of jobs)
      units.push({ ...(await loadUnit(job, MARKDOWN_RULES, { cases: true })), path: job.flags.output });
    const files: GeneratedFile[] = [];
    for (const [index, module] of nameTypes(units).entries()) {
      const { examples, diagram } = jobs[index].flags;
      const exampleOf = examples
        ? (await import('../../core/codegen/markdown/examples.ts')).exampleMaker(warn)
        : undefined;
      files.push({ path: module.unit.path, text: renderMarkdown(module, { diagram, exampleOf }) });
    }
    return files;
  },
});
