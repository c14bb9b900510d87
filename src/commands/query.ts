import { Searcher } from '../api/query.ts';
import { JsonKnifeError } from '../core/diagnostics/error.ts';
import type { Document } from '../core/formats/document.ts';
import type { Match } from '../core/query/match.ts';
import { type LazyValue, typeName } from '../core/value/value.ts';
import { withDocumentWriter } from '../node/document-writer.ts';
import { openInput } from '../node/input.ts';
import { lazyBatches } from '../node/lines.ts';
import { note } from '../node/messages.ts';
import { terminalReporter } from '../node/reporter.ts';
import { defineCommand } from './support/command.ts';
import { chosenFormat, inputFlags, outputFlags, refuseUnlessJson, writeOptions } from './support/flags.ts';
import { matchFlags, matchPrinter } from './support/match-printer.ts';

export default defineCommand({
  name: 'query',
  summary: 'Print the values that a JSONPath selects',
  arguments: {
    path: { describe: 'The document', stdin: true },
    jsonpath: { describe: 'An RFC 9535 JSONPath such as $.items[*].name; quote it for the shell' },
  },
  flags: {
    ...matchFlags,
    'exit-code': { type: 'boolean', describe: 'Exit 1 if nothing matches' },
    ...inputFlags,
    ...outputFlags,
  },
  examples: [
    { describe: 'List every image, one a line', line: "json-cli query deploy.yaml '$..image' --raw" },
    {
      describe: 'Show where the large orders are written',
      line: "json-cli query orders.json '$[?@.total > 100].id' --format text",
    },
  ],

  run({ path, jsonpath }, flags) {
    refuseUnlessJson(flags, 'raw');
    const style =
      chosenFormat(flags)?.flag.slice(2) ?? (['raw', 'pretty', 'indent'] as const).find((name) => flags[name]);
    if (flags.format === 'text' && style) {
      throw new JsonKnifeError(`--format text and --${style} cannot be used together`, { code: 'usage' });
    }
    const searcher = new Searcher(jsonpath, { paths: flags.paths, ...terminalReporter });
    const write = writeOptions(flags);
    // The array of a stream's documents need not be in memory if the path looks at one of them at a time.
    const byItem = flags.stream && flags.document === undefined && searcher.takesItemsOneByOne;

    return withDocumentWriter(write, async (writer, output) => {
      const input = await openInput(path, { ...flags, stream: flags.stream && !byItem });
      const printer = matchPrinter(flags, write.style, writer, output);
      let [documents, matches, arrays] = [0, 0, 0];
      const search = (document: Document<LazyValue>): void => {
        const index = byItem ? documents : undefined;
        const visit = (match: Match): void => {
          matches++;
          printer.print(searcher.locate(match, index), document);
        };
        documents++;
        if (typeName(document.value) === 'array') arrays++;
        if (byItem) searcher.searchItem(document.value, visit);
        else searcher.search(document.value, visit);
        if (!byItem) printer.endResult();
      };
      for await (const batch of lazyBatches(input)) batch.forEach(search);
      if (byItem) printer.endResult();

      if (matches === 0 && flags['exit-code']) output.answer = 1;
      if (matches === 0 && documents > 1 && arrays === 0 && !byItem && searcher.startsWithItems) {
        const hint = 'pass --stream to make $ the array of the documents';
        note({ message: 'nothing matches, and $ is each document of the stream in turn', hint });
      }
    });
  },
});
