// This folder writes TypeScript types. `render.ts` lays out a file, `printer.ts` writes each type expression, and
// `operations.ts` the types of an API. Jobs with the option `zod` go to `../zod`.

import { JsonKnifeError, type Warn } from '../../diagnostics/error.ts';
import { join } from '../../platform/platform.ts';
import type { GeneratorJob, Language } from '../language.ts';
import type { ModelOptions } from '../model/types.ts';
import { BINDING_MODEL } from '../model/types.ts';
import { nameTypes } from '../naming/name-types.ts';
import { Scope } from '../naming/scope.ts';
import { unitOf } from '../unit.ts';
import { refuseBesideZod, renderZod } from '../zod/render.ts';
import { fileNameOf, sharedUnits } from './files.ts';
import { renderTypeScript } from './render.ts';
import { type DeclarationOptions, MODEL_OPTIONS, type TypeScriptUnit, typeScriptRules } from './rules.ts';

export const typescript: Language<DeclarationOptions> = {
  extension: '.ts',
  generate(jobs, { warn }) {
    const unitsByJob = jobs.map((job) => unitsOf(job, warn));
    const units = unitsByJob.flat();
    for (const [index, { options }] of jobs.entries()) {
      if (options.outDir !== undefined)
        units.push(...sharedUnits(unitsByJob[index], units, options.outDir, modelOptionsOf(options)));
    }
    // A schema cannot be built on a mere type, so the jobs of each kind import only from one another.
    const [checked, plain] = [true, false].map((zod) => units.filter(({ options }) => !!options.zod === zod));
    return [
      ...nameTypes(plain).map((module) => ({ path: module.unit.path, text: renderTypeScript(module) })),
      ...(checked.length > 0 ? renderZod(checked, warn) : []),
    ];
  },
};

function modelOptionsOf({ zod }: DeclarationOptions): ModelOptions {
  return zod ? BINDING_MODEL : MODEL_OPTIONS;
}

function unitsOf(job: GeneratorJob<DeclarationOptions>, warn: Warn): TypeScriptUnit[] {
  const { options } = job;
  if (options.zod) refuseBesideZod(options);
  if (options.guards && /\.d\.[cm]?ts$/.test(options.output ?? '')) {
    throw new JsonKnifeError('guards are functions, which a declaration file cannot hold', {
      code: 'usage',
      cliMessage: '--guards writes functions, which a declaration file cannot hold',
      hint: 'write a .ts file',
    });
  }
  const rules = typeScriptRules(options);
  const { outDir } = options;
  if (outDir === undefined)
    return [{ ...unitOf(job, rules, modelOptionsOf(options), warn), options, path: options.output }];
  const names = new Scope([], true);
  return Array.from(new Map(job.schemas.map((schema) => [schema.file, schema])), ([file, schema]) => ({
    ...unitOf({ schemas: [schema], options }, rules, modelOptionsOf(options), warn),
    options,
    path: join(outDir, fileNameOf(file, names)),
  }));
}
