import type { Argv } from 'yargs';

/** A yargs that only describes and completes: it runs nothing, adds no flags, and takes names as they are written. */
export async function createYargs(): Promise<Argv> {
  const { default: yargs } = await import('yargs');
  return yargs([])
    .scriptName('json-cli')
    .detectLocale(false)
    .help(false)
    .version(false)
    .exitProcess(false)
    .parserConfiguration({ 'camel-case-expansion': false, 'dot-notation': false, 'boolean-negation': false });
}
