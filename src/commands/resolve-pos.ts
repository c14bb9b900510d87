import { escapeControls } from '../core/diagnostics/words.ts';
import { layoutAt, notFoundIn } from '../core/formats/document.ts';
import { Finder } from '../core/formats/json/finder.ts';
import { type MemberRanges, memberRangesListener, memberRangesOf, walkLayout } from '../core/formats/positions.ts';
import { formatPointer, parsePointer, valueAt } from '../core/value/pointer.ts';
import { openInput } from '../node/input.ts';
import { scanInput, streamLazily } from '../node/lines.ts';
import { withOutput } from '../node/output.ts';
import { defineCommand } from './support/command.ts';
import { fileFlags, inputFlags, noteUnusedCellFlags } from './support/flags.ts';
import { isPointerIntoStdin, Misses } from './support/lookup.ts';

const POSITION_WIDTH = 11;

export default defineCommand({
  name: 'resolve-pos',
  summary: 'Print the line and column of the value at a JSON Pointer',
  arguments: {
    path: { describe: 'The document', stdin: true },
    pointer: { describe: 'A pointer such as /a/0/b or #/a/0/b (default: the root)', optional: true },
  },
  flags: {
    'dump-all': { type: 'boolean', describe: 'List every value at or under the pointer' },
    format: {
      type: 'choice',
      choices: ['text', 'jsonl'],
      default: 'text',
      describe: 'jsonl adds where the key and the value start and end',
    },
    ...inputFlags,
    ...fileFlags,
  },
  examples: [
    { describe: 'Find where a setting is written', line: 'json-cli resolve-pos deploy.yaml /spec/replicas' },
    { describe: 'List every position', line: 'json-cli resolve-pos config.json --dump-all' },
  ],

  run(args, flags) {
    const piped = args.pointer === undefined && isPointerIntoStdin(args.path);
    const path = parsePointer(piped ? args.path : (args.pointer ?? ''));
    const pointer = formatPointer(path);
    const isTable = flags['dump-all'] && flags.format === 'text';
    return withOutput(flags, async (output) => {
      const input = await openInput(piped ? '-' : args.path, flags);
      noteUnusedCellFlags(flags, [input.format]);
      const misses = new Misses(output, path);
      let rows = 0;
      const print = (at: string, found: MemberRanges): void => {
        const { line, column } = (found.key ?? found.value).start;
        if (isTable && rows++ === 0) output.write(tableRow('Pos', 'Ptr'));
        if (flags.format === 'jsonl') output.write(`${JSON.stringify({ pointer: at, line, column, ...found })}\n`);
        else output.write(isTable ? tableRow(`${line}:${column}`, at) : `${line}:${column}\n`);
      };
      if (input.tokens && !flags['dump-all']) {
        const listener = memberRangesListener(
          (found) => print(pointer, found),
          (miss) => misses.add(miss),
        );
        const finder = new Finder(path, input.options, listener);
        await scanInput(input, (window, tape, length) => finder.listen(window, tape, length));
      } else {
        for await (const document of streamLazily(input)) {
          const { source } = document;
          if (valueAt(document.value, path) === undefined) misses.add(() => notFoundIn(document, path));
          else if (!flags['dump-all']) print(pointer, memberRangesOf(source, layoutAt(document, path)));
          else walkLayout(layoutAt(document, path), pointer, (at, layout) => print(at, memberRangesOf(source, layout)));
        }
      }
      misses.report();
    });
  },
});

function tableRow(position: string, pointer: string): string {
  return pointer === '' ? `${position}\n` : `${position.padEnd(POSITION_WIDTH)} ${escapeControls(pointer)}\n`;
}
