import { version } from '../../package.json';
import { type Filter, loadFilter } from '../api/files/jq/filter.ts';
import type { JsonStyle } from '../api/files/jq/outputs.ts';
import { exitCodeOf, jqColors, type RunOptions, runJq } from '../api/files/jq/run.ts';
import { JQ_OPTIONS } from '../api/jq.ts';
import { type ExitCode, JsonKnifeError } from '../core/diagnostics/error.ts';
import type { Format } from '../core/formats/document.ts';
import { colorsFor, note, printError } from '../node/output/messages.ts';
import { writeText } from '../node/output/output.ts';
import { isTerminal, STDIN, STDOUT } from '../node/system.ts';
import {
  chosenFormat,
  inputFlags,
  noteUnusedCellFlags,
  outputFlags,
  refuseTogether,
  writeOptions,
} from './flags/common.ts';
import { walkFlags, walkOptions } from './flags/files.ts';
import { editFlags, editsInPlace } from './flags/in-place.ts';
import { jqFlags, type OrderedValues, respellJq } from './flags/jq.ts';
import { defineCommand, type FlagValues } from './support/command.ts';

const { stream: _stream, ...readFlags } = inputFlags;
const { pretty: _pretty, indent: _indent, 'sort-keys': _sortKeys, ...writeFlags } = outputFlags;

const FLAGS = {
  ...jqFlags,
  decimal: JQ_OPTIONS.decimal,
  ...editFlags,
  'allow-drop': { type: 'boolean', describe: 'With -i, remove a document for which the filter has no output' },
  ...walkFlags,
  ...readFlags,
  ...writeFlags,
} as const;

type Values = FlagValues<typeof FLAGS> & OrderedValues;

export default defineCommand({
  name: 'jq',
  summary: 'Run a filter in the language of jq 1.8, on any format',
  arguments: {
    filter: { describe: 'The filter; quote it for the shell (default: .)', optional: true },
    files: { describe: 'Files, folders or quoted globs (default: stdin)', optional: true, variadic: true },
  },
  flags: FLAGS,
  examples: [
    {
      describe: 'Pick two fields of the large orders',
      line: "json-cli jq -c '.[] | select(.total > 100) | {id, total}' orders.json",
    },
    { describe: 'List the images in YAML, one a line', line: "json-cli jq -r '.. | .image? // empty' deploy.yaml" },
    { describe: 'Add up prices exactly', line: "json-cli jq --decimal 'map(.total) | add' orders.json" },
    { describe: 'Edit a file and keep its comments', line: "json-cli jq -i '.spec.replicas += 1' deploy.yaml" },
  ],
  respell: (argv) => respellJq(argv, FLAGS),

  async run({ filter, files }, flags) {
    try {
      // The exit codes are jq's.
      return (await run(filter, files, flags as Values)) as ExitCode;
    } catch (error) {
      if (!(error instanceof JsonKnifeError)) throw error;
      printError(error);
      return (error.code === 'invalid-filter' ? exitCodeOf(error) : error.exitCode) as ExitCode;
    }
  },
});

async function run(filter: string | undefined, files: readonly string[], flags: Values): Promise<number> {
  if (flags.version) return writeText({}, 'jq-1.8.2\n');
  if (flags['build-configuration']) return writeText({}, `json-cli ${version}\n`);
  if (filter === undefined && (flags['from-file'] || (isTerminal(STDIN) && isTerminal(STDOUT)))) {
    throw new JsonKnifeError('jq needs a filter', { code: 'usage', hint: 'see json-cli jq --help' });
  }
  refuseFormatAsOutput(flags.output);
  const common = { ...flags, stream: false, pretty: false };
  const json = jsonStyle(flags);
  const loaded = await loadFilter({
    filter: filter ?? '.',
    isFile: flags['from-file'],
    given: flags.given,
    libraryPaths: flags['library-path'],
    decimal: flags.decimal,
    read: common,
    debugStyle: json,
  });
  if (editsInPlace(common)) return edit(loaded, files, flags);
  if (flags['allow-drop']) note({ message: '--allow-drop has no effect without --in-place' });

  const formats = new Set<Format>();
  const exitCode = await runJq(loaded, {
    files,
    walk: walkOptions(flags, true),
    read: common,
    mode: modeOf(flags),
    isNullInput: flags['null-input'],
    isSlurped: flags.slurp,
    exitStatus: flags['exit-status'],
    json,
    style: otherStyle(flags),
    output: flags.output,
    check: flags.check,
    unbuffered: flags.unbuffered,
    onFormat: (format) => formats.add(format),
  });
  noteUnusedCellFlags(common, formats);
  return exitCode;
}

/** An edit keeps the format and layout of its file, and answers with no output of its own. */
const NOT_WITH_EDITS = [
  'null-input',
  'raw-input',
  'stream',
  'stream-errors',
  'seq',
  'compact-output',
  'tab',
  'raw-output',
  'raw-output0',
  'join-output',
  'ascii-output',
  'exit-status',
] as const;

async function edit(filter: Filter, files: readonly string[], flags: Values): Promise<number> {
  for (const mode of ['in-place', 'preview', 'preserve', 'check'] as const) refuseTogether(flags, mode, NOT_WITH_EDITS);
  refuseTogether(flags, 'slurp', ['document']);
  const { editWithJq } = await import('../api/files/jq/edit.ts');
  try {
    return await editWithJq(filter, files, { ...flags, walk: walkOptions(flags, true) });
  } catch (error) {
    // A refused result exits 2, as in the other commands that edit. Other failures have jq's codes.
    if (!(error instanceof JsonKnifeError) || ['invalid-input', 'unrepresentable'].includes(error.code)) throw error;
    printError(error);
    return exitCodeOf(error);
  }
}

function modeOf(flags: Values): RunOptions['mode'] {
  if (flags['raw-input']) return flags.slurp ? 'text' : 'lines';
  return flags['stream-errors'] ? 'events and errors' : flags.stream ? 'events' : undefined;
}

function jsonStyle(flags: Values): JsonStyle {
  const { layout, indent = '2' } = flags;
  if (!/^(?:-1|\+?0*[0-7])$/.test(indent)) {
    throw new JsonKnifeError('--indent takes a number from 0 to 7, or -1 for a tab', { code: 'usage' });
  }
  const isFile = flags.output !== undefined && flags.output !== '-';
  const isColored = flags['color-output'] || colorsFor(isFile ? undefined : STDOUT).bold('.') !== '.';
  return {
    indent:
      layout === 'compact-output' ? undefined : layout === 'tab' || indent === '-1' ? '\t' : ' '.repeat(Number(indent)),
    sortKeys: flags['sort-keys'],
    ascii: flags['ascii-output'],
    colors: isColored && !flags['monochrome-output'] ? jqColors() : undefined,
    isRaw: flags['raw-output'] || flags['raw-output0'] || flags['join-output'],
    terminator: flags['raw-output0'] ? '\0' : flags['join-output'] ? '' : '\n',
    isSequence: flags.seq,
  };
}

/** yq names a format with `-o`, as in `-o=json` and `-oy`. */
function refuseFormatAsOutput(output: string | undefined): void {
  const word = output?.replace(/^=/, '');
  const format =
    inputFlags.from.choices.find((name) => name === word) ??
    { j: 'json', y: 'yaml', c: 'csv', t: 'tsv' }[word?.length === 1 ? word : ''];
  if (!format) return;
  throw new JsonKnifeError('-o names a file, not a format', {
    code: 'usage',
    hint: `pass --to ${format}, or -o ./${output}`,
  });
}

/** The style of an output that is not JSON. */
function otherStyle(flags: Values): RunOptions['style'] {
  const { layout } = flags;
  const chosen = chosenFormat(flags);
  if (!chosen || chosen.format === 'json' || chosen.format === 'jsonc') return undefined;
  const name = chosen.flag.slice(2);
  refuseTogether({ ...flags, [name]: true }, name as 'to', [
    'raw-output',
    'raw-output0',
    'join-output',
    'ascii-output',
    'seq',
  ]);
  const indent = layout === 'tab' ? 'tab' : layout === 'indent' ? flags.indent : undefined;
  const usual = chosen.format === 'json5' && layout === undefined ? '2' : undefined;
  return writeOptions({ ...flags, pretty: false, indent: indent ?? usual }).style;
}
