// jq's own flags, and its way of writing a command line.

import type { GivenValue } from '../../api/files/jq/filter.ts';
import { JsonKnifeError } from '../../core/diagnostics/error.ts';
import type { Flags } from '../support/command.ts';

export const jqFlags = {
  'null-input': {
    type: 'boolean',
    short: 'n',
    describe: 'Run the filter once on null; input and inputs read the files',
  },
  'raw-input': { type: 'boolean', short: 'R', describe: 'Read each line as a string' },
  slurp: { type: 'boolean', short: 's', describe: 'Read all inputs as one array, or with -R as one string' },
  'compact-output': { type: 'boolean', short: 'c', describe: 'Print each output on one line' },
  'raw-output': { type: 'boolean', short: 'r', describe: 'Print strings without quotes' },
  'raw-output0': { type: 'boolean', describe: 'Like -r, with NUL after each output' },
  'join-output': { type: 'boolean', short: 'j', describe: 'Like -r, with nothing after each output' },
  'ascii-output': { type: 'boolean', short: 'a', describe: 'Escape every character that is not ASCII' },
  'sort-keys': { type: 'boolean', short: 'S', describe: 'Sort object keys by code point' },
  'color-output': { type: 'boolean', short: 'C', describe: 'Colour the output, as JQ_COLORS says' },
  'monochrome-output': { type: 'boolean', short: 'M', describe: 'Do not colour the output' },
  tab: { type: 'boolean', describe: 'Indent by a tab' },
  indent: { type: 'string', placeholder: 'n', describe: 'Indent by this many spaces, up to 7 (default: 2)' },
  unbuffered: { type: 'boolean', describe: 'Send each output at once' },
  stream: { type: 'boolean', describe: 'Read input as events of the form [path, leaf]' },
  'stream-errors': { type: 'boolean', describe: 'Like --stream, with a syntax error as an event' },
  seq: { type: 'boolean', describe: 'Read and write application/json-seq' },
  'from-file': { type: 'boolean', short: 'f', describe: 'Take [filter] for the path of a file that holds the filter' },
  'library-path': {
    type: 'repeatable',
    short: 'L',
    placeholder: 'folder',
    describe: 'Look for modules in this folder',
  },
  arg: { type: 'repeatable', placeholder: 'name text', describe: 'Set $name to a string' },
  argjson: { type: 'repeatable', placeholder: 'name json', describe: 'Set $name to a JSON value' },
  slurpfile: {
    type: 'repeatable',
    placeholder: 'name path',
    describe: 'Set $name to the array of the values in a file',
  },
  rawfile: { type: 'repeatable', placeholder: 'name path', describe: 'Set $name to the text of a file' },
  args: { type: 'boolean', describe: 'Put the remaining arguments in $ARGS.positional, as strings' },
  jsonargs: { type: 'boolean', describe: 'Put the remaining arguments in $ARGS.positional, as JSON values' },
  'exit-status': {
    type: 'boolean',
    short: 'e',
    describe: 'Exit 1 if the last output is false or null, and 4 if there is none',
  },
  binary: { type: 'boolean', short: 'b', describe: 'Write line feeds on Windows too, as is always done' },
  version: { type: 'boolean', short: 'V', describe: 'Show the version of jq whose language this is' },
  'build-configuration': { type: 'boolean', describe: 'Show the version of json-cli' },
} as const satisfies Flags;

/** What the words of a jq command say by their order. */
export interface OrderedValues {
  readonly given: readonly GivenValue[];
  /** The last of the flags that choose a layout. */
  readonly layout?: 'compact-output' | 'tab' | 'indent';
}

/** What stands here for the short flags of the two programs called yq. */
const YQ_FLAGS: Readonly<Record<string, string>> = {
  P: '--to yaml',
  y: '--to yaml',
  Y: '--to yaml',
  I: '--indent',
  p: '--from',
};

function usage(message: string, hint = 'see json-cli jq --help'): JsonKnifeError {
  return new JsonKnifeError(message, { code: 'usage', hint });
}

/**
 * Rewrites a jq command line for the parser of all commands. In jq a flag may take two words, a value may look like a flag,
 * and a word such as `-1` or `-.a` is a filter.
 */
export function respellJq(argv: readonly string[], own: Flags): { argv: string[]; values: OrderedValues } {
  const known: Flags = { ...own, color: { type: 'string', placeholder: '', describe: '' } };
  const [flags, words, given] = [[] as string[], [] as string[], [] as GivenValue[]];
  const rest = argv.toReversed();
  let layout: OrderedValues['layout'];
  let positional: 'args' | 'jsonargs' | undefined;
  let areFlagsOver = false;
  const isFlag = (word: string): boolean => !areFlagsOver && /^-[-a-zA-Z]/.test(word);

  const takeFlag = (name: string, inline?: string): void => {
    const type = Object.hasOwn(known, name) ? known[name].type : 'boolean';
    if (name === 'compact-output' || name === 'tab' || name === 'indent') layout = name;
    if (name === 'args' || name === 'jsonargs') positional = name;
    if (name === 'arg' || name === 'argjson' || name === 'slurpfile' || name === 'rawfile') {
      const [variable, text] = [inline ?? rest.pop(), rest.pop()];
      if (text === undefined) throw usage(`--${name} needs a name and a value`);
      given.push({ flag: name, name: variable, text });
      return;
    }
    const value = inline ?? (type === 'boolean' ? undefined : rest.pop());
    flags.push(value === undefined ? `--${name}` : `--${name}=${value}`);
    if (type !== 'boolean' && value === undefined) throw usage(`--${name} needs a value`);
    // After the filter and a file, a list takes all the words up to the next flag.
    while (type === 'list' && words.length > 1 && rest.length > 0 && !isFlag(rest[rest.length - 1]))
      flags.push(`--${name}=${rest.pop()}`);
  };

  for (let word = rest.pop(); word !== undefined; word = rest.pop()) {
    if (!isFlag(word)) {
      if (positional && words.length > 0) given.push({ flag: positional, text: word });
      else words.push(word);
    } else if (word === '--') areFlagsOver = true;
    else if (word.startsWith('--')) {
      const equals = word.indexOf('=');
      takeFlag(word.slice(2, equals < 0 ? undefined : equals), equals < 0 ? undefined : word.slice(equals + 1));
    } else {
      for (let at = 1; at < word.length; at++) {
        const name = word[at] === 'h' ? 'help' : Object.keys(known).find((other) => known[other].short === word[at]);
        if (name === undefined)
          throw usage(`jq has no flag -${word[at]}`, YQ_FLAGS[word[at]] && `pass ${YQ_FLAGS[word[at]]}`);
        const takesValue = name !== 'help' && known[name].type !== 'boolean';
        takeFlag(name, takesValue ? word.slice(at + 1) || undefined : undefined);
        if (takesValue) break;
      }
    }
  }
  return { argv: [...flags, '--', ...words], values: { given, layout } };
}
