import { resolve } from 'node:path';
import { type ExitCode, JsonKnifeError } from '../../core/diagnostics/error.ts';
import { differsOnDisk } from '../../node/compare-file.ts';
import { isFile } from '../../node/locations.ts';
import { spareOptimizer } from '../../node/optimizer.ts';
import { writeText } from '../../node/output.ts';
import { writeFiles } from '../../node/write-files.ts';
import { type Command, defineCommand, type Example, type Flags, type FlagValues } from './command.ts';
import { fileFlags } from './flags.ts';
import { modelFlags } from './generator-flags.ts';

/** The flags of every generator, and so the options of every job. */
export const jobFlags = { ...modelFlags, output: fileFlags.output } as const satisfies Flags;

/** One run of a generator: a command line, or an entry of a configuration file with its paths resolved. */
export interface Job<F extends Flags = Flags> {
  /** Exactly one, unless the generator takes `severalSchemas`. */
  readonly schemas: readonly string[];
  readonly flags: FlagValues<F> & FlagValues<typeof jobFlags>;
}

export interface GeneratedFile {
  /** Undefined for stdout. */
  readonly path: string | undefined;
  readonly text: string;
}

/** A target language. Its command, and its jobs in a configuration file, both come from this. */
export interface Generator<F extends Flags = Flags> {
  readonly name: string;
  readonly summary: string;
  readonly severalSchemas?: true;
  /**
   * Its own flags, beside `jobFlags`. In a configuration file they are written in camel case, and one whose
   * placeholder is `file`, `path` or `folder` starts from the folder of that file.
   */
  readonly flags: F;
  /** The flag under which it makes samples, which is long enough work for the optimising compiler to pay off. */
  readonly samplingFlag?: keyof F & string;
  readonly examples: readonly Example[];
  /** Renders all the jobs at once, so that they can import from one another. It writes nothing. */
  generate(jobs: readonly Job<F>[]): Promise<GeneratedFile[]>;
}

export function defineGenerator<const F extends Flags>(generator: Generator<F>): Generator {
  return generator as unknown as Generator;
}

export function generatorCommand(generator: Generator): Command {
  const { name, summary, severalSchemas, samplingFlag, examples } = generator;
  const describe = severalSchemas ? 'The schemas or OpenAPI files' : 'The schema or OpenAPI file';
  return defineCommand({
    name,
    summary,
    arguments: { schema: { describe, stdin: true, variadic: severalSchemas } },
    flags: { ...generator.flags, ...modelFlags, ...fileFlags },
    examples,
    async run({ schema }, flags) {
      const job = { schemas: [schema].flat(), flags } as unknown as Job;
      if (!(samplingFlag && job.flags[samplingFlag])) spareOptimizer(job.schemas);
      const files = await generator.generate([job]);
      refuseToOverwrite([job], files);
      return write(files, flags.check);
    },
  });
}

/** Code cannot be turned back into the schema or the patch that it would replace. */
export function refuseToOverwrite(jobs: readonly Job[], files: readonly GeneratedFile[]): void {
  const inputs = jobs.flatMap(({ schemas, flags }) => [...schemas, ...(flags.patches ?? [])]);
  const paths = new Set(inputs.map((input) => resolve(input)));
  const lost = files.find((file) => !isPrinted(file) && paths.has(resolve(file.path as string)));
  if (lost?.path) throw new JsonKnifeError('the output would overwrite this input', { place: { file: lost.path } });
}

async function write(files: readonly GeneratedFile[], check: boolean): Promise<ExitCode> {
  if (files.length === 1 && isPrinted(files[0])) return writeText({ check }, files[0].text);
  // Replacing a file is slow, as it waits for the disk, and of many files most are usually up to date.
  const isCurrent = ([path, text]: [string, string]): boolean =>
    files.length > 1 && isFile(path) && !differsOnDisk(path, text);
  return writeFiles(new Map([...textsByPath(files)].filter((entry) => !isCurrent(entry))), { check });
}

function isPrinted({ path }: GeneratedFile): boolean {
  return path === undefined || path === '-';
}

/** Two jobs may both ask for a file, such as support code, as long as they agree on its text. */
export function textsByPath(files: readonly GeneratedFile[]): Map<string, string> {
  const texts = new Map<string, string>();
  for (const file of files) {
    if (file.path === undefined || isPrinted(file))
      throw new JsonKnifeError('several files cannot go to stdout', { hint: 'give --output' });
    if ((texts.get(file.path) ?? file.text) !== file.text) {
      throw new JsonKnifeError('two different outputs would be written to this file', { place: { file: file.path } });
    }
    texts.set(file.path, file.text);
  }
  return texts;
}
