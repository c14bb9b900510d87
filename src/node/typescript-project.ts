import { closeSync, openSync, readSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import type ts from 'typescript-compiler';
import { JsonKnifeError, type Warn } from '../core/diagnostics/error.ts';
import { Source } from '../core/diagnostics/source.ts';
import { count } from '../core/diagnostics/words.ts';
import { nameOfPath } from '../core/schema/paths.ts';
import { Project, type TypeScriptApi } from '../core/typescript/project.ts';
import { requireFromDist } from './dist.ts';
import { fileFailure } from './system.ts';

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
};
/** "No inputs were found", "the files list is empty", and options or values that only another version knows. */
const HARMLESS_CONFIG_ERRORS = new Set([18002, 18003, 5023, 5025, 6046]);
/** A file that nothing imports can still add to the types of others. */
const AUGMENTATION = /^\s*declare\s+(?:global|module)\b/m;

/** Compiles TypeScript files under a `tsconfig.json`, by default the nearest one. It fails on a type error in them. */
export function loadProject(paths: readonly string[], tsconfig: string | undefined, warn: Warn): Project {
  if (paths.length === 0) throw new JsonKnifeError('no TypeScript file is named', { code: 'usage' });
  paths.forEach(checkSourceFile);
  const ts = requireFromDist<TypeScriptApi>('assets', 'typescript', 'typescript.js');
  const named = [...new Set(paths.map((path) => resolve(path)))];
  const { options, fileNames } = readConfig(ts, tsconfig ?? ts.findConfigFile(dirname(named[0]), ts.sys.fileExists));
  const ambient = fileNames.filter(
    (file) => /\.d\.[cm]?ts$/.test(file) || AUGMENTATION.test(ts.sys.readFile(file) ?? ''),
  );
  const host = createHost(ts, options);
  const compile = (extra: ts.CompilerOptions): [ts.Program, ts.SourceFile[], ts.Diagnostic[]] => {
    const program = ts.createProgram([...named, ...ambient], { ...options, ...FIXED_OPTIONS, ...extra }, host);
    const files = named.flatMap((path) => program.getSourceFile(path) ?? []);
    const syntax = files.flatMap((file) => program.getSyntacticDiagnostics(file));
    const faults = syntax.length > 0 ? syntax : files.flatMap((file) => program.getSemanticDiagnostics(file));
    return [program, files, faults.filter(({ category }) => category === ts.DiagnosticCategory.Error)];
  };
  // Without this option the checker drops every `null` from a type. What is an error stays for the project to say.
  const [program, files, strictFaults] = compile({ strictNullChecks: true });
  const isAsWritten = options.strictNullChecks ?? options.strict;
  const faults = strictFaults.length === 0 || isAsWritten ? strictFaults : compile({})[2];
  if (faults.length > 0) throw compilerError(ts, faults);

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

function readConfig(
  ts: TypeScriptApi,
  location: string | undefined,
): Pick<ts.ParsedCommandLine, 'options' | 'fileNames'> {
  // Version 6 changed these two defaults. The earlier ones refuse nothing that a project of either version accepts.
  const defaults: ts.CompilerOptions = { strict: false, types: ['*'] };
  if (location === undefined) {
    const lenient = { allowImportingTsExtensions: true, experimentalDecorators: true, jsx: ts.JsxEmit.Preserve };
    return { options: { ...defaults, ...lenient, module: ts.ModuleKind.Preserve }, fileNames: [] };
  }
  const path = resolve(location, ts.sys.directoryExists(location) ? 'tsconfig.json' : '');
  if (!ts.sys.fileExists(path)) {
    throw new JsonKnifeError('cannot read: no such file or folder', { code: 'io', place: { file: nameOfPath(path) } });
  }
  const source = ts.readJsonConfigFile(path, ts.sys.readFile);
  const config = ts.parseJsonSourceFileConfigFileContent(source, ts.sys, dirname(path), undefined, path);
  const faults = ts.getConfigFileParsingDiagnostics(config).filter(({ code }) => !HARMLESS_CONFIG_ERRORS.has(code));
  if (faults.length > 0) throw compilerError(ts, faults, path);
  return { options: { ...defaults, ...config.options }, fileNames: config.fileNames };
}

/** It parses each file once, and skips the doc comments of the standard library, which are most of its text. */
function createHost(ts: TypeScriptApi, options: ts.CompilerOptions): ts.CompilerHost {
  const host = ts.createCompilerHost(options);
  const library = host.getDefaultLibLocation?.() ?? '';
  const parse = host.getSourceFile;
  const parsed = new Map<string, ts.SourceFile | undefined>();
  host.getSourceFile = (path, how, ...rest) => {
    const isLibrary = typeof how === 'object' && path.startsWith(library);
    const chosen = isLibrary ? { ...how, jsDocParsingMode: ts.JSDocParsingMode.ParseNone } : how;
    if (!parsed.has(path)) parsed.set(path, parse(path, chosen, ...rest));
    return parsed.get(path);
  };
  return host;
}

function compilerError(ts: TypeScriptApi, faults: readonly ts.Diagnostic[], fallbackPath?: string): JsonKnifeError {
  const [{ file, start = 0, messageText, code }] = faults;
  const message = `${ts.flattenDiagnosticMessageText(messageText, '\n').replace(/\n\s*/g, ' ')} (TS${code})`;
  const fallback = fallbackPath === undefined ? undefined : { file: nameOfPath(fallbackPath) };
  return new JsonKnifeError(message, {
    code: code < 2000 ? 'syntax' : 'invalid-input',
    place: file ? new Source(nameOfPath(file.fileName), file.text).place(start) : fallback,
    hint: faults.length > 1 ? `the compiler reports ${count(faults.length - 1, 'more error')}` : undefined,
  });
}
