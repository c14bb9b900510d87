import { GO_SWITCHES, type GoSwitch } from '../core/codegen/go/options.ts';
import type { CommonOptions, Language } from '../core/codegen/language.ts';
import { LANGUAGES } from '../core/codegen/languages.ts';
import { stemOf } from '../core/codegen/naming/candidates.ts';
import { samplingOf } from '../core/codegen/sampling.ts';
import {
  BOOLEAN,
  checkArgument,
  checkOptions,
  oneOf,
  type Rule,
  type Rules,
  STRING,
  STRINGS,
  usageError,
} from './arguments.ts';
import { runGenerator } from './generator-jobs.ts';
import { SCHEMA_RULES, type SchemaOptions, toSchema } from './schema.ts';

type Languages = typeof LANGUAGES;
type OptionsOf<Target> = Target extends Language<infer Options> ? Options : never;

export type LanguageName = keyof Languages;

/** `language`, and the flags of that language's command in camel case. */
export type GenerateOptions = SchemaOptions &
  CommonOptions &
  { [Name in LanguageName]: { readonly language: Name } & OptionsOf<Languages[Name]> }[LanguageName];

export interface GeneratedFile {
  /** `output`, a path below the folder that the options name, or else a name made from the schema's. */
  readonly path: string;
  readonly text: string;
}

const COMMON_RULES: Rules<SchemaOptions & CommonOptions & { language: string }> = {
  ...SCHEMA_RULES,
  language: STRING,
  rootName: STRING,
  defPtr: STRINGS,
  operations: BOOLEAN,
  output: STRING,
};

const LANGUAGE_RULES: { readonly [Name in LanguageName]: Rules<OptionsOf<Languages[Name]>> } = {
  typescript: { readonly: BOOLEAN, closed: BOOLEAN, guards: BOOLEAN, outDir: STRING },
  jsdoc: {},
  markdown: { examples: BOOLEAN, diagram: BOOLEAN },
  go: {
    ...(Object.fromEntries(GO_SWITCHES.map((name) => [name, BOOLEAN])) as Record<GoSwitch, Rule>),
    packageName: STRING,
    renames: STRINGS,
    nameTags: STRINGS,
    importPath: STRING,
    goModule: STRING,
  },
  php: {
    ns: STRING,
    nsPath: STRING,
    getters: BOOLEAN,
    setters: BOOLEAN,
    immutable: BOOLEAN,
    noEnumConst: BOOLEAN,
    declarePropertyDefaults: BOOLEAN,
    buildAdditionalPropertiesAccessors: BOOLEAN,
  },
  java: { package: STRING, outDir: STRING },
  csharp: { namespace: STRING },
  python: { module: STRING },
};

/** The option without which a language has nowhere to put its types. */
const REQUIRED: Partial<Record<LanguageName, string>> = { php: 'ns', java: 'package', csharp: 'namespace' };

function checkedFor(options: GenerateOptions): GenerateOptions {
  checkArgument('the option language', options?.language, oneOf(Object.keys(LANGUAGES)));
  const { language } = options;
  const rules = { ...COMMON_RULES, ...LANGUAGE_RULES[language] } as Rules<GenerateOptions>;
  const checked = checkOptions(`generate for ${language}`, options, rules);
  const required = REQUIRED[language];
  if (required && !(required in checked)) throw usageError(`generate for ${language} needs the option ${required}`);
  return checked;
}

/** Generates code or documentation from a schema or an OpenAPI description. It writes no file. */
export function generate(schema: unknown, options: GenerateOptions): GeneratedFile[] {
  const checked = checkedFor(options);
  const language: Language<never> = LANGUAGES[options.language];
  const loaded = toSchema(schema, options);
  const output = options.output ?? (language.extension && stemOf(loaded.file) + language.extension);
  const job = { schemas: [loaded], options: { ...checked, output } as never };
  return runGenerator(language, [job], options, samplingOf) as GeneratedFile[];
}
