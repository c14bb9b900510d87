import type { CommonOptions, Language } from '../core/codegen/language.ts';
import { LANGUAGES } from '../core/codegen/languages.ts';
import { stemOf } from '../core/codegen/naming/candidates.ts';
import { samplingOf } from '../core/codegen/sampling.ts';
import { JsonKnifeError } from '../core/diagnostics/error.ts';
import { runGenerator } from './generator-jobs.ts';
import type { ReportOptions } from './options.ts';
import { toSchema } from './schema.ts';

type Languages = typeof LANGUAGES;
type OptionsOf<Target> = Target extends Language<infer Options> ? Options : never;

export type LanguageName = keyof Languages;

/** `language`, and the flags of that language's command in camel case. */
export type GenerateOptions = ReportOptions &
  CommonOptions &
  { [Name in LanguageName]: { readonly language: Name } & OptionsOf<Languages[Name]> }[LanguageName];

export interface GeneratedFile {
  /** `output`, a path below the folder that the options name, or else a name made from the schema's. */
  readonly path: string;
  readonly text: string;
}

/** Generates code or documentation from a schema or an OpenAPI description. It writes no file. */
export function generate(schema: unknown, options: GenerateOptions): GeneratedFile[] {
  if (!Object.hasOwn(LANGUAGES, options?.language)) {
    throw new JsonKnifeError(`the language must be one of ${Object.keys(LANGUAGES).join(', ')}`, { code: 'usage' });
  }
  const language: Language<never> = LANGUAGES[options.language];
  const loaded = toSchema(schema, options);
  const output = options.output ?? (language.extension && stemOf(loaded.file) + language.extension);
  const job = { schemas: [loaded], options: { ...options, output } as never };
  return runGenerator(language, [job], options, samplingOf) as GeneratedFile[];
}
