import { resolve } from 'node:path';
import type { UnwrittenFiles } from '../../api/generator-jobs.ts';
import type { GeneratorOutput } from '../../core/codegen/language.ts';
import { JsonKnifeError } from '../../core/diagnostics/error.ts';
import { differsOnDisk } from '../../node/files/compare-file.ts';
import { statOf } from '../../node/files/repository.ts';
import { isFile } from '../../node/retrieval/locations.ts';
import type { Flags, FlagValues } from './command.ts';

/** One run of a generator: a command line, or an entry of a configuration file with its paths resolved. */
export interface Job<F extends Flags = Flags> {
  /** Exactly one, unless its kind takes several. */
  readonly inputs: readonly string[];
  readonly flags: FlagValues<F>;
}

export type GeneratedFile = GeneratorOutput;

/** A command that an entry of a configuration file can name. */
export interface JobKind<F extends Flags = Flags> {
  readonly name: string;
  readonly summary: string;
  /** The member that names its inputs. Where there may be several, folders and globs are expanded. */
  readonly input: { readonly member: string; readonly describe: string; readonly several?: boolean };
  /**
   * In a configuration file they are written in camel case, and one whose placeholder is `file`, `path` or `folder`
   * starts from the folder of that file. One with the placeholder `path` or `folder` says where to write.
   */
  readonly flags: F;
  /** Flags that it has in common with other kinds, which the schema of the configuration defines once. */
  readonly sharedFlags?: Flags;
  /** Runs all the jobs at once, so that they can import from one another. It writes nothing. */
  generate(jobs: readonly Job<F>[], unwritten?: UnwrittenFiles): Promise<GeneratedFile[]>;
}

export function defineJobKind<const F extends Flags>(kind: JobKind<F>): JobKind {
  return kind as unknown as JobKind;
}

/** A kind that does not read schemas writes them, for the other kinds to read. */
export function writesSchemas({ input }: Pick<JobKind, 'input'>): boolean {
  return input.member !== 'schema';
}

/** `root-name` is `rootName`. */
export function optionName(flag: string): string {
  return flag.replace(/-(.)/g, (_, letter: string) => letter.toUpperCase());
}

/** Code cannot be turned back into the schema or the patch that it would replace. */
export function refuseToOverwrite(jobs: readonly Job[], files: readonly GeneratedFile[]): void {
  const inputs = jobs.flatMap(({ inputs, flags }) => [...inputs, ...((flags.patches as string[] | undefined) ?? [])]);
  const paths = new Set(inputs.map((input) => resolve(input)));
  const lost = files.find((file) => !isPrinted(file) && paths.has(resolve(file.path as string)));
  if (lost?.path)
    throw new JsonKnifeError('the output would overwrite this input', { code: 'usage', place: { file: lost.path } });
}

export function isPrinted({ path }: GeneratedFile): boolean {
  return path === undefined || path === '-';
}

/** Two jobs may both ask for a file, such as support code, as long as they agree on its text. */
export function textsByPath(files: readonly GeneratedFile[]): Map<string, string> {
  const texts = new Map<string, string>();
  for (const file of files) {
    if (file.path === undefined || isPrinted(file))
      throw new JsonKnifeError('several files cannot go to stdout', { code: 'usage', hint: 'give --output' });
    if ((texts.get(file.path) ?? file.text) !== file.text) {
      throw new JsonKnifeError('two different outputs would be written to this file', {
        code: 'usage',
        place: { file: file.path },
      });
    }
    texts.set(file.path, file.text);
  }
  return new Map(Array.from(texts, ([path, text]) => [path, asCheckedOut(path, text)]));
}

/** Returns the text with CRLF line ends if the file holds just that, as git may check it out on Windows. */
function asCheckedOut(path: string, text: string): string {
  // Only a file that is longer than the text can hold it with more line ends.
  if ((statOf(path)?.size ?? 0) <= Buffer.byteLength(text)) return text;
  const converted = text.replace(/\r?\n/g, '\r\n');
  return isFile(path) && !differsOnDisk(path, converted) ? converted : text;
}
