// Compiles the filter of a jq command, with the variables and modules that its flags name.

import { JsonKnifeError } from '../../../core/diagnostics/error.ts';
import { formatOfName } from '../../../core/formats/detect.ts';
import { Raised } from '../../../core/jq/errors.ts';
import { JqProgram, type ProgramOptions } from '../../../core/jq/program.ts';
import type { JqHost } from '../../../core/jq/runtime.ts';
import { Printer, type PrintStyle, toText } from '../../../core/jq/text/printer.ts';
import { decodeLoosely } from '../../../core/jq/text/strings.ts';
import { fromJson } from '../../../core/jq/text/texts.ts';
import type { LazyObject, LazyValue } from '../../../core/value/value.ts';
import type { ReadOptions } from '../../../node/input/input.ts';
import { readWhole } from '../../../node/input/supply.ts';
import { environmentVariables, fileModules, userPrelude } from '../../../node/jq-host.ts';
import { writeStderr } from '../../../node/output/messages.ts';
import { terminalReporter } from '../../../node/output/reporter.ts';
import { fileExists } from '../../../node/system.ts';
import { feedsOf, joinFeeds, slurp } from './inputs.ts';

/** A value from the command line, under the flag that gave it. */
export interface GivenValue {
  readonly flag: 'arg' | 'argjson' | 'slurpfile' | 'rawfile' | 'args' | 'jsonargs';
  /** Absent for a positional value. */
  readonly name?: string;
  readonly text: string;
}

export interface FilterOptions {
  /** The text of the filter, or with `isFile` its path. */
  readonly filter: string;
  readonly isFile: boolean;
  readonly given: readonly GivenValue[];
  readonly libraryPaths: readonly string[];
  readonly decimal: boolean;
  readonly read: ReadOptions;
  /** How `debug` prints. */
  readonly debugStyle: PrintStyle;
}

export interface Filter {
  readonly program: JqProgram;
  readonly host: JqHost;
}

export async function loadFilter(options: FilterOptions): Promise<Filter> {
  const { filter, isFile, decimal, libraryPaths, debugStyle } = options;
  const variables = new Map<string, LazyValue>();
  const positional: LazyValue[] = [];
  for (const given of options.given) {
    if (given.name === undefined) positional.push(await valueOfGiven(given, options.read));
    else if (!variables.has(given.name)) variables.set(given.name, await valueOfGiven(given, options.read));
  }
  const name = isFile ? filter : undefined;
  const text = isFile ? decodeLoosely(readWhole(filter)).replace(/^\ufeff/, '') : filter;
  const modules = fileModules(libraryPaths, name);
  const program = compileFilter(text, {
    name,
    variables: [...variables.keys()],
    decimal,
    modules,
    prelude: userPrelude(),
  });
  let environment: LazyObject | undefined;
  const host: JqHost = {
    warn: terminalReporter.warn,
    progress: guardMemory,
    variables,
    positional,
    environment: () => {
      environment ??= environmentVariables();
      return environment;
    },
    debug: (value) => {
      const printer = new Printer({ ...debugStyle, indent: undefined });
      printer.value(['DEBUG:', value]);
      writeStderr(`${printer}\n`);
    },
    stderr: (value) => writeStderr(toText(value)),
  };
  return { program, host };
}

/** yq takes a file, or the name of a command, where jq takes the filter. */
function compileFilter(text: string, options: ProgramOptions): JqProgram {
  try {
    return new JqProgram(text, options);
  } catch (error) {
    if (!(error instanceof JsonKnifeError) || options.name !== undefined) throw error;
    let hint = fileExists(text)
      ? `the filter comes before the files; to pass the input on, write: jq . ${text}`
      : undefined;
    if (/^(?:e|eval|ea|eval-all)$/.test(text))
      hint = `leave out "${text}"; with -s, the filter gets all the documents as one array`;
    throw hint ? new JsonKnifeError(error.message, { code: error.code, place: error.place, hint }) : error;
  }
}

function guardMemory(bytesWanted?: number): void {
  try {
    terminalReporter.progress(bytesWanted);
  } catch {
    throw new JsonKnifeError('the filter ran out of memory', {
      code: 'limit',
      hint: 'check that it ends, or allow more with NODE_OPTIONS=--max-old-space-size=<MiB>',
    });
  }
}

async function valueOfGiven({ flag, name, text }: GivenValue, read: ReadOptions): Promise<LazyValue> {
  if (flag === 'arg' || flag === 'args') return text;
  if (flag === 'rawfile') return decodeLoosely(readWhole(text));
  if (flag === 'slurpfile') {
    const onUnreadable = (failure: JsonKnifeError): never => {
      throw failure;
    };
    const own = { ...read, from: formatOfName(text), document: undefined, encoding: undefined };
    return (
      slurp(await joinFeeds(feedsOf([text], { read: own, onUnreadable, onFormat: () => {} })), false).next()?.value ??
      []
    );
  }
  try {
    return fromJson(text);
  } catch (error) {
    if (!(error instanceof Raised)) throw error;
    throw new JsonKnifeError(
      `invalid JSON text passed to --${flag}${name === undefined ? '' : ` ${name}`}: ${error.value}`,
      {
        code: 'usage',
        hint: `--${flag.replace('json', '')} takes a string as it is`,
      },
    );
  }
}
