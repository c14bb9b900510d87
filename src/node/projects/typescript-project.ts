import { closeSync, openSync, readSync } from 'node:fs';
import { basename, resolve } from 'node:path';
import type ts from 'typescript-compiler';
import { JsonKnifeError, type Warn } from '../../core/diagnostics/error.ts';
import { nameOfPath } from '../../core/schema/paths.ts';
import { compilerError, Project, type TypeScriptApi } from '../../core/typescript/project.ts';
import { requireFromDist } from '../dist.ts';
import { fileFailure } from '../system.ts';
import { type Config, filesByConfig } from './typescript-config.ts';

/** Whatever the project says, these keep the compiler to reading types. */
const FIXED_OPTIONS: ts.CompilerOptions = {
  noEmit: true,
  noCheck: false,
  skipLibCheck: false,
  composite: false,
  declaration: false,
  incremental: false,
  isolatedDeclarations: false,
  noUnusedLocals: false,
  noUnusedParameters: false,
  disableSourceOfProjectReferenceRedirect: false,
};
/** Without this option the checker drops every `null` from a type. */
const KEEP_NULL: ts.CompilerOptions = { strictNullChecks: true };
/** A file that nothing imports can still add to the types of others. */
const AUGMENTATION = /^\s*declare\s+(?:global|module)\b/m;

/** Compiles TypeScript files under a `tsconfig.json`, by default the nearest one. It fails on a type error in them. */
export function loadProject(paths: readonly string[], tsconfig: string | undefined, warn: Warn): Project {
  if (paths.length === 0) throw new JsonKnifeError('no TypeScript file is named', { code: 'usage' });
  paths.forEach(checkSourceFile);
  const ts = requireFromDist<TypeScriptApi>('assets', 'typescript', 'typescript.js');
  const named = [...new Set(paths.map((path) => resolve(path)))];
  const groups = [...filesByConfig(ts, named, tsconfig)];
  const [first, ...others] = groups.map(([config, files]) => checkedProgram(ts, config, files));
  const program = others.length === 0 ? first : compile(ts, joined(groups.map(([config]) => config)), named, KEEP_NULL);
  const files = named.flatMap((path) => program.getSourceFile(path) ?? []);

  // One doc comment can be read many times, through every type that inherits its member.
  const said = new Set<string>();
  const warnOnce: Warn = (warning) => {
    const key = JSON.stringify([warning.message, warning.place]);
    if (!said.has(key)) warn(warning);
    said.add(key);
  };
  return new Project(ts, program, files, warnOnce, nameOfPath);
}

function checkSourceFile(path: string): void {
  if (!/\.(?:[cm]?ts|tsx)$/.test(path)) {
    throw new JsonKnifeError('this is not the name of a TypeScript file', { code: 'usage', place: { file: path } });
  }
  try {
    const descriptor = openSync(path, 'r');
    try {
      readSync(descriptor, Buffer.alloc(1));
    } finally {
      closeSync(descriptor);
    }
  } catch (error) {
    throw fileFailure(error, 'read', path);
  }
}

/** Compiles so that `null` is kept in every project, though the project's own options decide what is an error. */
function checkedProgram(ts: TypeScriptApi, config: Config, paths: readonly string[]): ts.Program {
  const faultsOf = (program: ts.Program): ts.Diagnostic[] => {
    const files = paths.flatMap((path) => program.getSourceFile(path) ?? []);
    const syntax = files.flatMap((file) => program.getSyntacticDiagnostics(file));
    const faults = syntax.length > 0 ? syntax : files.flatMap((file) => program.getSemanticDiagnostics(file));
    return faults.filter(({ category }) => category === ts.DiagnosticCategory.Error);
  };
  const program = compile(ts, config, paths, KEEP_NULL);
  const strictFaults = faultsOf(program);
  const isAsWritten = config.options.strictNullChecks ?? config.options.strict;
  const faults = strictFaults.length === 0 || isAsWritten ? strictFaults : faultsOf(compile(ts, config, paths, {}));
  if (faults.length > 0) throw compilerError(ts, faults, nameOfPath);
  return program;
}

/** The first project, made to refer to the others, so that the imports of each file resolve as its own project says. */
function joined(configs: readonly Config[]): Config {
  const [first, ...others] = configs;
  const references = others.flatMap(({ path }) => (path === undefined ? [] : { path }));
  return {
    options: first.options,
    fileNames: configs.flatMap(({ fileNames }) => fileNames),
    projectReferences: [...(first.projectReferences ?? []), ...references],
  };
}

function compile(ts: TypeScriptApi, config: Config, paths: readonly string[], extra: ts.CompilerOptions): ts.Program {
  const ambient = config.fileNames.filter(
    (file) => /\.d\.[cm]?ts$/.test(file) || AUGMENTATION.test(ts.sys.readFile(file) ?? ''),
  );
  return ts.createProgram({
    rootNames: [...paths, ...ambient],
    options: { ...config.options, ...FIXED_OPTIONS, ...extra },
    projectReferences: config.projectReferences,
    host: createHost(ts, config.options),
  });
}

/**
 * It skips the doc comments of the standard library, which are most of its text. It reads a referenced project from
 * its sources, as its build may be missing or out of date.
 */
function createHost(ts: TypeScriptApi, options: ts.CompilerOptions): ts.CompilerHost {
  const host = ts.createCompilerHost(options);
  const library = host.getDefaultLibLocation?.() ?? '';
  const declarations = requireFromDist<ReadonlyMap<string, string>>('assets', 'typescript', 'standard-library.js');
  const { getSourceFile: parse, readFile } = host;
  host.readFile = (path) => (path.startsWith(library) ? declarations.get(basename(path)) : readFile(path));
  host.getSourceFile = (path, how, ...rest) => {
    const isLibrary = typeof how === 'object' && path.startsWith(library);
    return parse(path, isLibrary ? { ...how, jsDocParsingMode: ts.JSDocParsingMode.ParseNone } : how, ...rest);
  };
  return Object.assign(host, { useSourceOfProjectReferenceRedirect: () => true });
}
