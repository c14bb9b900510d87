import { JsonKnifeError, type Warn } from '../../diagnostics/error.ts';
import type { GeneratorJob, GeneratorOutput, Language } from '../language.ts';
import { unitOf } from '../unit.ts';
import { type GoJobOptions, type GoUnit, withDefaults } from './options.ts';
import { renderGo } from './render.ts';
import { goModelOptions, goRules } from './rules.ts';
import { renderTests } from './tests.ts';

export const go: Language<GoJobOptions> = {
  extension: '.go',
  needsSampling: ({ withTests }) => withTests === true,
  generate(jobs, { warn, sampling }) {
    const units = jobs.map((job) => goUnitOf(job, warn));
    for (const unit of units) warnOfCopies(unit, units, warn);
    return [...new Set(units.map(({ goModule }) => goModule))].flatMap((goModule) => {
      const together = units.filter((unit) => unit.goModule === goModule);
      return renderGo(together, warn).flatMap(({ file, text }): GeneratorOutput[] => {
        const { path, options } = file.member.module.unit;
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
