import { type Reporter, stepCounter } from '../diagnostics/reporter.ts';
import type { LazyObject, LazyValue } from '../value/value.ts';
import { Scheduler } from './compile/steps.ts';
import type { JqInput } from './input.ts';
import { type Operators, operatorsFor } from './values/operators.ts';

/** All that a filter can learn of the world, and do to it. */
export interface JqHost extends Partial<Reporter> {
  /** The values of the variables that the filter was compiled with, by name without the `$`. */
  readonly variables?: LazyObject;
  /** What `$ARGS.positional` gives. */
  readonly positional?: readonly LazyValue[];
  environment?(): LazyObject;
  /** What `input` reads. */
  nextInput?(): JqInput | undefined;
  debug?(value: LazyValue): void;
  stderr?(value: LazyValue): void;
}

/** Finds the files that a filter imports. */
export interface ModuleLoader {
  readonly searchList: readonly string[];
  /** What `get_jq_origin` and `get_prog_origin` give. */
  readonly origins?: { readonly jq: string; readonly program: string };
  /** `search` has folders to try first, and `importer` is the name of the module that asks. */
  find(path: string, extension: '.jq' | '.json', search: readonly string[], importer?: string): ModuleFile | undefined;
}

export interface ModuleFile {
  readonly name: string;
  readonly text: string;
}

/** What the closures of one compiled filter share. */
export class Runtime {
  host: JqHost = {};
  /** The input that was read last. */
  input: JqInput | undefined = undefined;
  /** Whether inputs are given as `Placed` values. */
  isTracing = false;
  /** The built-in functions that the filter calls, as `name/arity`. */
  readonly used = new Set<string>();
  /** Whether the filter compares a member with a number, which no cell of CSV is unless it is given a type. */
  comparesWithNumbers = false;
  readonly operators: Operators;
  /** Long loops call this for each round, so that the host can stop a filter before memory runs out. */
  readonly tick = stepCounter(() => this.host.progress?.());
  readonly scheduler = new Scheduler(() => {
    for (let round = 0; round < 64; round++) this.tick();
  });
  private readonly keptTags = new Set<string>();

  constructor(
    isDecimal: boolean,
    readonly modules?: ModuleLoader,
  ) {
    this.operators = operatorsFor(isDecimal, this.noteKeptTag);
  }

  readonly noteKeptTag = (tag: string): void => {
    if (this.keptTags.has(tag)) return;
    this.keptTags.add(tag);
    this.host.warn?.({
      level: 'note',
      message: `a new string keeps the tag ${tag} of the one that it replaces`,
      hint: 'to drop a tag, assign ("!!str text" | fromyaml)',
    });
  };
}
