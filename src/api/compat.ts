import { type Agreement, agreementsInDocument, isAgreed } from '../core/compat/accepted.ts';
import { ChangeLog } from '../core/compat/change-log.ts';
import {
  type ChangeFinding,
  type CompareSettings,
  type DirectedFinding,
  reversed,
  type SideNames,
} from '../core/compat/finding.ts';
import { compareDescriptions } from '../core/compat/openapi/descriptions.ts';
import { type CompatReport, recordOf } from '../core/compat/report.ts';
import { compareRoots } from '../core/compat/schemas.ts';
import { JsonKnifeError } from '../core/diagnostics/error.ts';
import { readDescription } from '../core/openapi/description.ts';
import { documentOf } from '../core/schema/memory.ts';
import { isOpenApiFile } from '../core/schema/node.ts';
import { rootOf, warnOfDataAsSchema } from '../core/schema/roots.ts';
import { ARRAY, BOOLEAN, checkOptions, oneOf, type Rules, synonymValue } from './arguments.ts';
import { reporterOf } from './options.ts';
import { SCHEMA_RULES, type Schema, type SchemaOptions, toSchema } from './schema.ts';
import { ValueConverter } from './values.ts';

/** Matches the findings that have all the members that it has. */
export interface AcceptedBreak {
  readonly message?: string;
  readonly operation?: string;
  readonly pointer?: string;
  readonly direction?: 'backward' | 'forward';
}

export interface CompatOptions extends SchemaOptions {
  /** `backward`, the default, asks whether old documents and old clients still work; `forward` asks the reverse. */
  readonly direction?: 'backward' | 'forward' | 'both';
  /** Counts a newly declared optional property as a break too. */
  readonly open?: boolean;
  /** Makes `compatible` true unless a break is proved. */
  readonly allowUndecided?: boolean;
  /** The budget of the search. What it leaves open is undecided. */
  readonly maxSteps?: number;
  /** Treats `format` as a constraint in every draft, or with `false` in none. */
  readonly assertFormats?: boolean;
  /** The same as `assertFormats: false`. */
  readonly noAssertFormats?: boolean;
  /** Gives each witness about an operation as a whole request or response: `{method, path, status, headers, body}`. */
  readonly fullWitness?: boolean;
  /** The breaks that were agreed on: findings of an earlier call, their messages, or names such as `DELETE /pets`. */
  readonly accept?: readonly (string | AcceptedBreak)[];
}

const COMPAT_RULES: Rules<CompatOptions> = {
  ...SCHEMA_RULES,
  direction: oneOf(['backward', 'forward', 'both']),
  open: BOOLEAN,
  allowUndecided: BOOLEAN,
  maxSteps: { wanted: '1 or more', accepts: (steps) => typeof steps === 'number' && steps >= 1 },
  assertFormats: BOOLEAN,
  noAssertFormats: BOOLEAN,
  fullWitness: BOOLEAN,
  accept: ARRAY,
};

export interface CompatFinding {
  /** `accepted` is a break or an undecided finding that `accept` lists. */
  readonly verdict: 'breaking' | 'undecided' | 'accepted';
  readonly direction: 'backward' | 'forward';
  /** The file of the keyword or entry to blame, which `pointer`, `line` and `column` lead into. */
  readonly file: string;
  readonly pointer: string;
  readonly line?: number;
  readonly column?: number;
  readonly message: string;
  /** For a break, what one version accepts and the other refuses. */
  readonly witness?: unknown;
}

export interface CompatResult {
  readonly compatible: boolean;
  readonly findings: CompatFinding[];
}

/** Finds the changes between two versions of a schema, or of an OpenAPI description, that break its users. */
export function compat(old: unknown, current: unknown, options: CompatOptions = {}): CompatResult {
  checkOptions('compat', options, COMPAT_RULES);
  const [before, after] = [toSchema(old, options), toSchema(current, options)];
  const agreements = agreementsInDocument(documentOf(new ValueConverter().take(options.accept ?? []), 'accept'));
  const { compatible, findings } = compareVersions(before, after, options, agreements);
  const converter = new ValueConverter();
  converter.isExact = before.isExact || after.isExact;
  const records = findings.map(recordOf).map(({ witness, ...record }) => {
    return witness === undefined ? record : { ...record, witness: converter.give(witness) };
  });
  return { compatible, findings: records };
}

const BACKWARD: SideNames = { accepting: 'old', rejecting: 'new' };

/** @internal All that a report needs. */
export function compareVersions(
  old: Schema,
  current: Schema,
  options: CompatOptions,
  agreements: readonly Agreement[],
): CompatReport & { readonly compatible: boolean } {
  const { direction = 'backward', maxSteps, open, progress } = options;
  const assertFormats = synonymValue({
    assertFormats: options.assertFormats,
    noAssertFormats: options.noAssertFormats ? false : undefined,
  });
  for (const version of [old, current]) warnOfDataAsSchema(version, reporterOf(options).warn, 'diff compares data');
  const { compare, changes } = comparisonOf(old, current, { open, maxSteps, assertFormats, progress });
  const found = (direction === 'both' ? (['backward', 'forward'] as const) : [direction]).flatMap((way) => {
    const findings = compare(way === 'backward' ? BACKWARD : reversed(BACKWARD));
    const files = new Set(current.graph.files);
    return findings.map((finding): DirectedFinding => {
      const inNew = files.has(finding.at.file) ? finding.at : finding.counterpart;
      return { ...(options.fullWitness ? withWholeMessage(finding) : finding), direction: way, inNew };
    });
  });
  for (const { place } of agreements.filter((one) => !found.some((finding) => isAgreed(one, finding)))) {
    reporterOf(options).warn({ message: 'this accepted break matches no finding', place });
  }
  const findings = found.map((one) => ({ ...one, isAccepted: agreements.some((entry) => isAgreed(entry, one)) }));
  const isHarmless = ({ verdict, isAccepted }: DirectedFinding): boolean =>
    isAccepted || (verdict === 'undecided' && options.allowUndecided === true);
  return { compatible: findings.every(isHarmless), findings, changes };
}

function withWholeMessage(finding: ChangeFinding): ChangeFinding {
  const whole = finding.verdict === 'breaking' ? finding.wholeMessage?.() : undefined;
  return whole && finding.verdict === 'breaking' ? { ...finding, witness: whole.value } : finding;
}

function comparisonOf(
  old: Schema,
  current: Schema,
  settings: CompareSettings,
): { compare: (sides: SideNames) => ChangeFinding[]; changes: () => ChangeLog } {
  if ([old, current].some(({ file, paths }) => paths.length > 0 || !isOpenApiFile(file))) {
    const otherWay = 'or compare two OpenAPI files';
    const roots = { old: rootOf(old, otherWay), new: rootOf(current, otherWay) };
    return {
      compare: (sides) => compareRoots(roots[sides.accepting], roots[sides.rejecting], sides, settings),
      changes: () => new ChangeLog().addSchemas(roots.old, roots.new),
    };
  }
  const apis = { old: readDescription(old.graph, old.file), new: readDescription(current.graph, current.file) };
  const lists = [apis.old, apis.new].flatMap(({ operations, webhooks, unreadable }) => [
    operations,
    webhooks,
    unreadable,
  ]);
  if (lists.every(({ length }) => length === 0)) {
    throw new JsonKnifeError('neither file has an operation to compare', {
      code: 'invalid-input',
      hint: 'choose a schema with --ptr-in-schema',
    });
  }
  return {
    compare: (sides) => compareDescriptions(apis[sides.accepting], apis[sides.rejecting], sides, settings),
    changes: () => new ChangeLog().addDescriptions(apis.old, apis.new),
  };
}
