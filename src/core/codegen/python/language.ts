// This folder renders `plans/bindings` as Python dataclasses. `classes.ts` and `unions.ts` write the types, whose methods
// call the functions in `support/`. Jobs with the option `pydantic` go to `../pydantic`.

import { GENERATED_NOTICE } from '../describe.ts';
import type { GeneratorOutput, Language } from '../language.ts';
import { paragraphs } from '../layout.ts';
import { BINDING_MODEL } from '../model/types.ts';
import { bindUnits } from '../plans/bindings/bind.ts';
import type { BoundWrapper, Declared } from '../plans/bindings/binding.ts';
import { pydanticRules } from '../pydantic/names.ts';
import { renderPydantic } from '../pydantic/render.ts';
import { identifiersIn, partsUsedBy } from '../support-code.ts';
import { unitOf } from '../unit.ts';
import { dataclass, enumClass, wrapperClass } from './classes.ts';
import { formOf, nameFunctions, PythonFile, type PythonUnit } from './file.ts';
import { PYTHON_RULES } from './names.ts';
import { MODULES, PYTHON_SUPPORT, standardImports } from './support.ts';
import { unionDeclaration } from './unions.ts';

export interface PythonOptions {
  /** Writes Pydantic 2 models in place of dataclasses. */
  readonly pydantic?: boolean;
  /** The name by which the modules of other jobs import this one, such as `shop.address`. */
  readonly module?: string;
}

export const python: Language<PythonOptions> = {
  extension: '.py',
  generate(jobs, { warn }) {
    const unitsOf = (pydantic: boolean): PythonUnit[] =>
      jobs
        .filter(({ options }) => !!options.pydantic === pydantic)
        .map((job) => ({
          ...unitOf(job, pydantic ? pydanticRules() : PYTHON_RULES, BINDING_MODEL, warn),
          path: job.options.output,
          moduleName: job.options.module,
        }));
    return [...renderDataclasses(unitsOf(false)), ...renderPydantic(unitsOf(true), warn)];
  },
};

function renderDataclasses(units: readonly PythonUnit[]): GeneratorOutput[] {
  const modules = bindUnits(units);
  const functionNames = nameFunctions(modules.flatMap(({ declarations }) => declarations));
  return modules.map(({ module, declarations }) => ({
    path: module.unit.path,
    text: sourceFile(declarations, new PythonFile(module, functionNames)),
  }));
}

function sourceFile(declarations: readonly Declared[], file: PythonFile): string {
  // A class needs its bases before it, and a second name needs the class.
  const rank = (declared: Declared): number =>
    declared.kind === 'union' && formOf(declared) === 'base' ? 0 : secondNameOf(declared) ? 2 : 1;
  const own = declarations.toSorted((a, b) => rank(a) - rank(b)).map((declared) => declare(declared, file));
  const support = partsUsedBy(identifiersIn(own.join('\n')), PYTHON_SUPPORT).map(({ text }) => text);
  const code = [...support, ...own].join('\n\n\n');
  // A field may have the name of a module, and the type of an alias is in a string.
  const aliased = code.replace(/(?<=TypeAlias = )"(.*)"$/gm, (_, type: string) => type.replace(/\[\\".*\\"\]/g, ''));
  const used = identifiersIn(
    aliased.replace(
      new RegExp(`(?<=\\.)(?:${MODULES.join('|')})\\b|\\b(?:${MODULES.join('|')})\\b(?!\\.\\w)`, 'g'),
      '',
    ),
  );
  const head = paragraphs([
    `# ${GENERATED_NOTICE}`,
    'from __future__ import annotations',
    standardImports(used).join('\n'),
    file.importLines().join('\n'),
  ]);
  return `${head}${code === '' ? '' : `\n\n\n${code}`}\n`;
}

/** The class for which a root is only another name. */
function secondNameOf(declared: Declared): Declared | undefined {
  const target =
    declared.kind === 'wrapper' && declared.value.kind === 'declared' ? declared.value.declared : undefined;
  const hasMethods = target && (target.kind === 'union' ? formOf(target) !== 'alias' : target.kind !== 'wrapper');
  return hasMethods ? target : undefined;
}

function declare(declared: Declared, file: PythonFile): string {
  if (declared.kind === 'record') return dataclass(declared, file);
  if (declared.kind === 'enum') return enumClass(declared);
  return declared.kind === 'union' ? unionDeclaration(declared, file) : wrapperDeclaration(declared, file);
}

function wrapperDeclaration(wrapper: BoundWrapper, file: PythonFile): string {
  const { name, value } = wrapper;
  if (secondNameOf(wrapper)) return `${name}: TypeAlias = ${file.typeOf(value)}`;
  const decoding =
    value.kind === 'null'
      ? ['_null(value, path)', `return ${name}(None)`]
      : [`return ${name}(${file.decoderOf(value)}(value, path))`];
  return wrapperClass(wrapper, file.typeOf(value), decoding);
}
