import { dirname, resolve } from 'node:path';
import { isImportPath } from '../../core/codegen/go/external.ts';
import type { GoUnit } from '../../core/codegen/go/options.ts';
import { renderGo } from '../../core/codegen/go/render.ts';
import { goModelOptions, goRules } from '../../core/codegen/go/rules.ts';
import { JsonKnifeError } from '../../core/diagnostics/error.ts';
import { goPackageOf } from '../../node/go-module.ts';
import { warn } from '../../node/messages.ts';
import { defineGenerator, type GeneratedFile, type Job } from '../support/generator.ts';
import { loadUnit } from '../support/generator-flags.ts';
import { goFlags, goOptionsOf } from './go-options.ts';

/** `realm` is the same for units that can use one another's types: their go.mod or, without one, their folder. */
type PlacedUnit = GoUnit & { readonly realm: string };

export const go = defineGenerator({
  name: 'gen-go',
  summary: 'Generate Go types from a schema',
  flags: goFlags,
  samplingFlag: 'with-tests',
  examples: [
    { describe: 'Print the types of a schema', line: 'json-cli gen-go test/assets/codegen/order.schema.json' },
    {
      describe: 'Make types that write back every document as it was read',
      line: 'json-cli gen-go test/assets/codegen/order.schema.json --root-name Order --with-zero-values --enable-default-additional-properties',
    },
  ],
  async generate(jobs) {
    const units: PlacedUnit[] = [];
    for (const job of jobs) units.push(await unitOf(job));
    for (const unit of units) warnOfCopies(unit, units);
    const files: GeneratedFile[] = [];
    for (const realm of new Set(units.map((unit) => unit.realm))) {
      for (const { file, text } of renderGo(
        units.filter((unit) => unit.realm === realm),
        warn,
      )) {
        const { path, options } = file.member.module.unit;
        files.push({ path, text });
        if (!options.withTests) continue;
        const { renderTests } = await import('../../core/codegen/go/tests.ts');
        files.push({ path: `${path?.replace(/\.go$/, '')}_test.go`, text: renderTests(file, warn) });
      }
    }
    return files;
  },
});

async function unitOf({ schemas, flags }: Job<typeof goFlags>): Promise<PlacedUnit> {
  const options = await goOptionsOf(flags);
  const path = flags.output === '-' ? undefined : flags.output;
  if (options.withTests && !path?.endsWith('.go')) {
    throw new JsonKnifeError('--with-tests writes a second file beside the output', {
      hint: 'give --output with the path of a .go file',
    });
  }
  const job = { schemas, flags: { ...flags, 'root-name': flags['root-name'] ?? options.rootName } };
  const unit = { ...(await loadUnit(job, goRules(options), goModelOptions(options))), options, path };
  if (path === undefined) return { ...unit, realm: '' };
  const found = goPackageOf(path);
  if (found && isImportPath(found.importPath)) return { ...unit, realm: found.manifest, importPath: found.importPath };
  return { ...unit, realm: dirname(resolve(path)) };
}

function warnOfCopies(unit: PlacedUnit, units: readonly PlacedUnit[]): void {
  const usesFile = (url: string): boolean =>
    url !== unit.model.files[0].url && unit.model.types.some(({ definition }) => definition?.origin.file.url === url);
  const isIn = (other: PlacedUnit, url: string): boolean =>
    other.realm === unit.realm && other.model.files[0].url === url;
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
