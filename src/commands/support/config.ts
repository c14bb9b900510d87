import { dirname, isAbsolute, join } from 'node:path';
import { JsonKnifeError } from '../../core/diagnostics/error.ts';
import { isUrl } from '../../core/diagnostics/url.ts';
import { count } from '../../core/diagnostics/words.ts';
import { placeOf } from '../../core/formats/document.ts';
import { linkValue } from '../../core/schema/graph.ts';
import { describeFinding, locate } from '../../core/validate/report/finding.ts';
import { Validator } from '../../core/validate/validator.ts';
import { toPlain } from '../../core/value/plain.ts';
import { expandInputs } from '../../node/expand.ts';
import type { ReadOptions } from '../../node/input.ts';
import { type LoadedDocument, loadDocument } from '../../node/load.ts';
import { isFile } from '../../node/locations.ts';
import { printError } from '../../node/messages.ts';
import type { Flag } from './command.ts';
import { configSchema, flagsOf, optionName } from './config-schema.ts';
import type { Generator, Job } from './generator.ts';

const DEFAULT_NAMES = ['json-cli.config.json', 'json-cli.config.yaml', 'json-cli.config.yml'];

export interface ConfiguredJob extends Job {
  readonly generator: Generator;
}

/** An entry of `jobs`, once the schema has passed it. */
type Entry = Readonly<Record<string, string | number | boolean | string[] | undefined>>;

export function findConfig(): string {
  const found = DEFAULT_NAMES.filter(isFile);
  if (found.length === 1) return found[0];
  const message =
    found.length === 0
      ? 'there is no json-cli.config.json or json-cli.config.yaml in this folder'
      : `this folder has both ${found[0]} and ${found[1]}`;
  throw new JsonKnifeError(message, { hint: 'name the file: json-cli generate <config>' });
}

export async function readJobs(
  location: string,
  generators: readonly Generator[],
  read: ReadOptions,
): Promise<ConfiguredJob[]> {
  if (isUrl(location))
    throw new JsonKnifeError('the configuration says which files to write, so it must be a local file');
  const document = await loadDocument(location, read);
  await check(document, generators);
  const { jobs: entries } = toPlain(document.value) as unknown as { jobs: Entry[] };
  const jobs: ConfiguredJob[] = [];
  for (const [index, entry] of entries.entries()) {
    const generator = generators.find(({ name }) => name === entry.command) as Generator;
    const job = await jobOf(entry, generator, dirname(location));
    if (!hasDestination(job)) {
      throw new JsonKnifeError('this job does not say where to write', {
        place: placeOf(document, ['jobs', String(index)]),
        hint: 'add "output" with the path of a file',
      });
    }
    jobs.push(job);
  }
  return jobs;
}

async function check(document: LoadedDocument, generators: readonly Generator[]): Promise<void> {
  const violations = new Validator().errors(await linkValue(configSchema(generators)), document.value);
  if (violations.length === 0) return;
  for (const finding of locate(violations, document, 0))
    printError({ message: describeFinding(finding), place: finding });
  throw new JsonKnifeError(`the configuration has ${count(violations.length, 'error')}, so nothing was written`);
}

async function jobOf(entry: Entry, generator: Generator, folder: string): Promise<ConfiguredJob> {
  const resolve = (path: string): string => (isUrl(path) || isAbsolute(path) ? path : join(folder, path));
  const flags = Object.entries(flagsOf(generator)).map(([name, flag]) => [
    name,
    flagValue(flag, entry[optionName(name)], resolve),
  ]);
  const listed = [entry.schema].flat().map(String).map(resolve);
  const schemas = generator.severalSchemas ? await expandInputs(listed) : listed;
  const failure = schemas.find((schema) => schema instanceof JsonKnifeError);
  if (failure) throw failure;
  return { generator, schemas: schemas.map(String), flags: Object.fromEntries(flags) };
}

/** The value that the command line would have given. */
function flagValue(flag: Flag, written: Entry[string], resolve: (path: string) => string): Entry[string] {
  if (flag.type === 'boolean') return written ?? false;
  if (flag.type === 'integer') return written ?? flag.default;
  const placeholder = flag.type === 'choice' ? '' : flag.placeholder;
  const texts = [written ?? []].flat().map((word) => {
    const text = String(word);
    if (['file', 'path', 'folder'].includes(placeholder)) return resolve(text);
    return placeholder.endsWith('=folder') ? text.replace(/(?<==)[^=]+$/, resolve) : text;
  });
  return flag.type === 'list' || flag.type === 'repeatable' ? texts : (texts[0] ?? flag.default);
}

function hasDestination({ generator, flags }: ConfiguredJob): boolean {
  return Object.entries(flagsOf(generator)).some(
    ([name, flag]) =>
      'placeholder' in flag &&
      ['path', 'folder'].includes(flag.placeholder) &&
      ![undefined, '-'].includes(flags[name] as string),
  );
}
