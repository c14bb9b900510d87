import { JsonKnifeError } from '../core/diagnostics/error.ts';
import { type Replacement, replaceValues } from '../core/patch/replace.ts';
import { withDocumentWriter } from '../node/document-writer.ts';
import { openInput } from '../node/input.ts';
import { streamDocuments } from '../node/lines.ts';
import { defineCommand } from './support/command.ts';
import { inputFlags, outputFlags, writeOptions } from './support/flags.ts';
import { editInPlace, editsInPlace, inPlaceFlags } from './support/in-place.ts';
import { jsonArgument } from './support/json-argument.ts';

export default defineCommand({
  name: 'replace',
  summary: 'Replace every value that equals a given one',
  arguments: {
    path: { describe: 'The document', stdin: true },
    search: { describe: 'The value to look for, as JSON' },
    replacement: { describe: 'The value to put in its place, as JSON' },
  },
  flags: {
    'path-filter': { type: 'string', placeholder: 'regex', describe: 'Replace only where the pointer holds a match' },
    ...inPlaceFlags,
    ...inputFlags,
    ...outputFlags,
  },
  examples: [
    { describe: 'Rename a region', line: `json-cli replace test/assets/before.json '"eu-west"' '"eu-north"'` },
    {
      describe: 'Raise only the timeouts that are 30',
      line: "json-cli replace test/assets/before.json 30 45 --path-filter '/timeout$'",
    },
  ],

  run(args, flags) {
    const replacement: Replacement = {
      search: jsonArgument('search', args.search, flags.strict),
      replacement: jsonArgument('replacement', args.replacement, flags.strict),
      pathFilter: flags['path-filter'] === undefined ? undefined : parseFilter(flags['path-filter']),
    };
    if (editsInPlace(flags)) {
      return editInPlace(args.path, flags, ({ documents, isStream }) => {
        const values = documents.map(({ value }) => replaceValues(value, replacement));
        return { value: isStream ? values : values[0] };
      });
    }
    return withDocumentWriter(writeOptions(flags), async (writer) => {
      for await (const document of streamDocuments(await openInput(args.path, flags))) {
        writer.write(replaceValues(document.value, replacement), [document]);
      }
    });
  },
});

/** Unicode mode is stricter about escapes, so it is used only where the pattern needs it. */
function parseFilter(pattern: string): RegExp {
  try {
    return new RegExp(pattern, /\\[pP]\{|\\u\{/.test(pattern) ? 'u' : '');
  } catch (error) {
    throw new JsonKnifeError(`--path-filter: ${error instanceof Error ? error.message : error}`, { code: 'usage' });
  }
}
