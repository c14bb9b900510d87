import type ts from 'typescript-compiler';
import { type ErrorCode, JsonKnifeError, type Place, type Warn } from '../diagnostics/error.ts';
import { Source } from '../diagnostics/source.ts';
import { count } from '../diagnostics/words.ts';

/** The TypeScript compiler's interface. It is large, so the caller loads it and only for this work. */
export type TypeScriptApi = typeof ts;

/** Something in a file that a message can point to. */
export type SourcePart = Pick<ts.Node, 'getSourceFile' | 'getStart'>;

/** The first of the compiler's errors. `path` is the file to name if that has none of its own. */
export function compilerError(
  ts: TypeScriptApi,
  faults: readonly ts.Diagnostic[],
  nameOf: (path: string) => string,
  path?: string,
): JsonKnifeError {
  const [{ file, start = 0, messageText, code }] = faults;
  const message = `${ts.flattenDiagnosticMessageText(messageText, '\n').replace(/\n\s*/g, ' ')} (TS${code})`;
  const fallback = path === undefined ? undefined : { file: nameOf(path) };
  return new JsonKnifeError(message, {
    code: code < 2000 ? 'syntax' : 'invalid-input',
    place: file ? new Source(nameOf(file.fileName), file.text).place(start) : fallback,
    hint: faults.length > 1 ? `the compiler reports ${count(faults.length - 1, 'more error')}` : undefined,
  });
}

const MODULE_NOT_FOUND = 2307;

/** A compiled program, and the files in it that the user named. */
export class Project {
  readonly checker: ts.TypeChecker;
  /** The files whose doc comments have been read. */
  readonly filesRead = new Set<ts.SourceFile>();
  /** Whether the types are those of a service, for which `@hidden` guards a member and does not only leave it out. */
  isService = false;

  constructor(
    readonly ts: TypeScriptApi,
    readonly program: ts.Program,
    readonly files: readonly ts.SourceFile[],
    readonly warn: Warn,
    /** What messages call a file. */
    private readonly nameOf: (path: string) => string,
  ) {
    this.checker = program.getTypeChecker();
  }

  placeOf(node: SourcePart): Place {
    const { fileName, text } = node.getSourceFile();
    return new Source(this.nameOf(fileName), text).place(node.getStart());
  }

  errorAt(node: SourcePart, code: ErrorCode, message: string, hint?: string): JsonKnifeError {
    return new JsonKnifeError(message, { code, place: this.placeOf(node), hint });
  }

  /** Fails on what the checker puts in place of a type that it cannot work out, which would pass for `any`. */
  refuseUnresolved(type: ts.Type, node: ts.Node): void {
    const { intrinsicName = '' } = type as { intrinsicName?: string };
    if (!(type.flags & this.ts.TypeFlags.Any) || !/^(?:error|unresolved)$/.test(intrinsicName)) return;
    const faults = this.program.getSemanticDiagnostics(node.getSourceFile());
    const own = faults.find(({ start = -1 }) => start >= node.pos && start < node.end);
    if (own) throw compilerError(this.ts, [own], this.nameOf);
    const missing = faults.find(({ code }) => code === MODULE_NOT_FOUND);
    const hint = missing ? compilerError(this.ts, [missing], this.nameOf).message : 'run tsc to see why';
    throw this.errorAt(node, 'invalid-input', 'the compiler cannot work out this type', hint);
  }

  /** Whether a node is in an installed package, where the user can change nothing. */
  isInPackage(node: SourcePart): boolean {
    const file = node.getSourceFile();
    return file.fileName.includes('/node_modules/') && !this.files.includes(file);
  }

  /** Whether the language itself declares a symbol, as it does `Date` and `Partial`. */
  isBuiltIn(symbol: ts.Symbol | undefined): boolean {
    return symbol?.declarations?.some((node) => this.program.isSourceFileDefaultLibrary(node.getSourceFile())) ?? false;
  }

  /** The symbol itself, or the one that it imports or re-exports. */
  resolveImport(symbol: ts.Symbol): ts.Symbol {
    return symbol.flags & this.ts.SymbolFlags.Alias ? this.checker.getAliasedSymbol(symbol) : symbol;
  }

  /** What the named files export, in source order, each once and under the first name that it has. */
  exports(): Map<ts.Symbol, string> {
    const names = new Map<ts.Symbol, string>();
    for (const file of this.files) {
      const module = this.checker.getSymbolAtLocation(file);
      // In a file with no import or export, everything is global.
      const symbols = module ? this.checker.getExportsOfModule(module) : this.declaredIn(file);
      const position = (symbol: ts.Symbol): number => {
        const [declaration] = symbol.declarations ?? [];
        return declaration?.getSourceFile() === file ? declaration.pos : file.end;
      };
      for (const symbol of symbols.toSorted((a, b) => position(a) - position(b))) {
        const target = this.resolveImport(symbol);
        if (!names.has(target)) names.set(target, symbol.name === 'default' ? this.nameOfSymbol(target) : symbol.name);
      }
    }
    return names;
  }

  /** What a file declares at its top level, exported or not. */
  declaredIn(file: ts.SourceFile): ts.Symbol[] {
    const { ts, checker } = this;
    const declarations = file.statements.flatMap((statement): readonly ts.Node[] =>
      ts.isVariableStatement(statement) ? statement.declarationList.declarations : [statement],
    );
    return declarations.flatMap((declaration) => {
      const name = ts.getNameOfDeclaration(declaration as ts.Declaration);
      return (name && checker.getSymbolAtLocation(name)) ?? [];
    });
  }

  /** The name in the source, which for a default export is not the symbol's. */
  nameOfSymbol(symbol: ts.Symbol): string {
    const name = this.ts.getNameOfDeclaration(symbol.declarations?.[0]);
    return name && this.ts.isIdentifier(name) ? name.text : symbol.name;
  }
}
