// This folder writes Go types. `render.ts` lays out the files, and `declarations.ts` hands each type to its writer.
// The methods of those types call the Go code in `support/`.

import { JsonKnifeError, type Warn } from '../../diagnostics/error.ts';
import { stringify } from '../../formats/json/write.ts';
import type { Value } from '../../value/value.ts';
import type { GeneratorJob, GeneratorOutput, Language, Sampling } from '../language.ts';
import type { Property, TypeModel } from '../model/types.ts';
import { noteConstraints } from '../plans/unchecked.ts';
import { unitOf } from '../unit.ts';
import type { GoFile } from './file.ts';
import { GoImports } from './imports.ts';
import { type GoJobOptions, type GoOptions, type GoUnit, withDefaults } from './options.ts';
import { extraOf, goRoleOf, omitsEmpty } from './properties.ts';
import { renderGo, sourceFile } from './render.ts';
import { goModelOptions, goRules, hasMethods, isStruct } from './rules.ts';
import { fitSample, survivingPart } from './samples.ts';
import ROUND_TRIP from './support/roundtrip_test.go?raw';
import { declarationsIn } from './support.ts';
import { indent, stringLiteral } from './syntax.ts';

export const go: Language<GoJobOptions> = {
  extension: '.go',
  needsSampling: ({ withTests }) => withTests === true,
  generate(jobs, { warn, sampling }) {
    const units = jobs.map((job) => goUnitOf(job, warn));
    for (const unit of units) warnOfCopies(unit, units, warn);
    return [...new Set(units.map(({ goModule }) => goModule))].flatMap((goModule) => {
      const together = units.filter((unit) => unit.goModule === goModule);
      return renderGo(together, warn).flatMap(({ file, text }): GeneratorOutput[] => {
        const { path, options, model } = file.member.module.unit;
        if (options.exact) noteConstraints(model, 'the Go code', ['date-time', 'int64', 'float', 'double'], warn);
        else noteChanges(model, options, warn);
        if (!options.withTests) return [{ path, text }];
        const tests = { path: `${path?.replace(/\.go$/, '')}_test.go`, text: renderTests(file, sampling()) };
        return [{ path, text }, tests];
      });
    });
  },
};

function goUnitOf(job: GeneratorJob<GoJobOptions>, warn: Warn): GoUnit {
  const { output: path, importPath, goModule } = job.options;
  const options = withDefaults(job.options);
  if (options.withTests && !path?.endsWith('.go')) {
    throw new JsonKnifeError('tests are written beside the output, which must be a .go file', {
      code: 'usage',
      cliMessage: '--with-tests writes a second file beside the output',
      hint: 'give --output with the path of a .go file',
    });
  }
  return { ...unitOf(job, goRules(options), goModelOptions(options), warn), options, path, importPath, goModule };
}

/** Says how a valid document can come back from the types with another meaning. */
function noteChanges({ types, files }: TypeModel, options: GoOptions, warn: Warn): void {
  const structs = types.filter((type) => type.kind === 'object').filter(isStruct);
  const optional = options.withZeroValues
    ? []
    : structs.flatMap(({ properties }) => properties.filter((each) => !each.required));
  const isDropped = (each: Property): boolean =>
    omitsEmpty(each, options) && goRoleOf(each, options) === 'field' && !hasMethods(each.type);
  const isAdded = (each: Property): boolean => !omitsEmpty(each, options) || goRoleOf(each, options) === 'constant';
  const changes = [
    optional.some(isDropped) && 'drop an optional member that is false, 0, null or empty',
    optional.some(isAdded) && 'add an optional member that was absent',
    structs.some((each) => !each.extra && !extraOf(each, options)) && 'drop members that the schema does not list',
  ].filter(Boolean);
  if (changes.length === 0) return;
  const fact = `these types can change a document, as they ${changes.join(', and ')}`;
  const place = { file: files[0].document.source.name };
  warn({ level: 'note', message: fact, cliMessage: `${fact}; --exact keeps every document as it is`, place });
}

function warnOfCopies(unit: GoUnit, units: readonly GoUnit[], warn: Warn): void {
  const usesFile = (url: string): boolean =>
    url !== unit.model.files[0].url && unit.model.types.some(({ definition }) => definition?.origin.file.url === url);
  const isIn = (other: GoUnit, url: string): boolean =>
    other.goModule === unit.goModule && other.model.files[0].url === url;
  for (const { path, model } of units) {
    const { url } = model.files[0];
    if (units.some((other) => isIn(other, url)) || !usesFile(url)) continue;
    warn({
      message: `this file gets its own copy of the types of ${path}, as the two are not in one Go module`,
      place: { file: unit.path ?? '-' },
      hint: 'a go.mod in a folder above both gives them import paths',
    });
  }
}

/** A test for each type of the file, from a sample that the validator has accepted. */
function renderTests(file: GoFile, { exampleOf }: Sampling): string {
  const { member, options, support } = file;
  const tests = member.declarations.flatMap((declaration) => {
    const example = member.wanted.has(declaration) ? exampleOf(declaration) : undefined;
    const sample = example === undefined ? undefined : fitSample(example, declaration.type, options);
    const wanted = sample === undefined ? undefined : survivingPart(sample, declaration.type, options);
    if (sample === undefined || wanted === undefined) return [];
    const name = member.scope.claim(`Test${declaration.name}RoundTrip`);
    const body = testBody(support.rename('jsonRoundTrip'), declaration.name, sample, wanted);
    return [`func ${name}(t *testing.T) {`, ...indent(body), '}'].join('\n');
  });
  const imports = new GoImports();
  for (const name of ['bytes', 'json', 'big', 'testing']) imports.standard(name);
  return sourceFile(options.packageName, imports, [
    ...tests,
    ...declarationsIn(ROUND_TRIP).map((text) => support.rename(text)),
  ]);
}

function testBody(check: string, type: string, sample: Value, wanted: Value): string[] {
  const [given, expected] = [sample, wanted].map((value) => stringLiteral(stringify(value)));
  return [
    `const sample = ${given}`,
    ...(given === expected ? [] : [`const wanted = ${expected}`]),
    `${check}(t, new(${type}), new(${type}), sample, ${given === expected ? 'sample' : 'wanted'})`,
  ];
}
