import { JsonKnifeError } from '../../diagnostics/error.ts';

const YAML_VERSIONS = ['1.1', '1.2'] as const;
export type YamlVersion = (typeof YAML_VERSIONS)[number];

/** The version that a document is read as, and who chose it: a `%YAML` line wins over the caller's option. */
export interface ChosenVersion {
  readonly version: YamlVersion;
  readonly chosenBy: 'default' | 'option' | 'directive';
}

export function dialectOf(option: YamlVersion | undefined, directive?: string): ChosenVersion {
  if (option !== undefined && !YAML_VERSIONS.includes(option)) {
    const message = `the version of YAML is "1.1" or "1.2", not ${JSON.stringify(option)}`;
    throw new JsonKnifeError(message, { code: 'usage' });
  }
  if (directive !== undefined) return { version: /^1\.0*[01]$/.test(directive) ? '1.1' : '1.2', chosenBy: 'directive' };
  return { version: option ?? '1.2', chosenBy: option ? 'option' : 'default' };
}
