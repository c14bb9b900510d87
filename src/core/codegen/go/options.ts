import type { Module, Unit } from '../naming/module.ts';

/** Named as the flags of gen-go are; `skipMarshal` and `skipUnmarshal` come only from its `--config`. */
export interface GoOptions {
  readonly packageName: string;
  readonly showConstProperties: boolean;
  readonly keepParentInPropertyNames: boolean;
  readonly ignoreNullable: boolean;
  readonly ignoreXgoType: boolean;
  readonly withZeroValues: boolean;
  readonly enableXnullable: boolean;
  readonly enableDefaultAdditionalProperties: boolean;
  readonly fluentSetters: boolean;
  readonly ignoreRequired: boolean;
  readonly withTests: boolean;
  readonly requireXgenerate: boolean;
  readonly validateRequired: boolean;
  readonly skipMarshal: boolean;
  readonly skipUnmarshal: boolean;
  readonly renames: ReadonlyMap<string, string>;
  readonly nameTags: readonly string[];
}

export interface GoUnit extends Unit {
  readonly options: GoOptions;
  /** Where it is written; undefined for stdout. */
  readonly path?: string;
  /** How other packages import it. The units that are rendered together and have the same one share a package. */
  readonly importPath?: string;
}

export type GoModule = Module<GoUnit>;

/** Whether the code remembers what its fields cannot hold, such as the difference between null and absent. */
export function isExact({ withZeroValues, skipMarshal, skipUnmarshal }: GoOptions): boolean {
  return withZeroValues && !skipMarshal && !skipUnmarshal;
}
