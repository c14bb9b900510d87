import { type CompatOptions, DEFAULT_STEPS, type Finding, reversed, type Sides } from '../core/compat/finding.ts';
import { operationsOf } from '../core/compat/openapi/contract.ts';
import { compareDescriptions } from '../core/compat/openapi/descriptions.ts';
import { COMPAT_FORMATS, type DirectedFinding, formatFindings } from '../core/compat/report.ts';
import { compareRoots } from '../core/compat/schemas.ts';
import { JsonKnifeError } from '../core/diagnostics/error.ts';
import { SchemaGraph } from '../core/schema/graph.ts';
import type { SchemaFile } from '../core/schema/node.ts';
import { isOpenApiFile } from '../core/schema/openapi.ts';
import { warn } from '../node/messages.ts';
import { spareOptimizer } from '../node/optimizer.ts';
import { withOutput } from '../node/output.ts';
import { defineCommand } from './support/command.ts';
import { fileFlags, refuseTogether } from './support/flags.ts';
import { graphOptions, linkRoot, openSchema, type SchemaFlagValues, schemaInputFlags } from './support/schema-flags.ts';

export default defineCommand({
  name: 'compat',
  summary: 'Find the changes to a schema or an OpenAPI file that break its users, each with a witness',
  arguments: {
    old: { describe: 'The schema or OpenAPI file as it was' },
    new: { describe: 'The same as it is now' },
  },
  flags: {
    direction: {
      type: 'choice',
      choices: ['backward', 'forward', 'both'],
      default: 'backward',
      describe: 'backward: old documents stay valid. forward: new documents are valid under the old schema',
    },
    open: { type: 'boolean', describe: 'Count a newly declared optional property as a break too' },
    'allow-undecided': { type: 'boolean', describe: 'Exit 0 unless a break is proved' },
    format: { type: 'choice', choices: COMPAT_FORMATS, default: 'text', describe: 'The form of the report' },
    'max-steps': {
      type: 'integer',
      placeholder: 'n',
      minimum: 1,
      default: DEFAULT_STEPS,
      describe: 'The budget of the search; what it leaves open is undecided',
    },
    'assert-formats': { type: 'boolean', describe: 'Treat "format" as a constraint in every draft' },
    'no-assert-formats': { type: 'boolean', describe: 'Treat "format" as a constraint in no draft' },
    ...schemaInputFlags,
    ...fileFlags,
  },
  examples: [
    {
      describe: 'Check that every old document is still valid',
      line: 'json-cli compat test/assets/compat/job-1.schema.json test/assets/compat/job-2.schema.json',
    },
    {
      describe: 'Check an API for old clients, with annotations for GitHub Actions',
      line: 'json-cli compat test/assets/compat/shop-1.yaml test/assets/compat/shop-2.yaml --format github',
    },
  ],
  async run(locations, flags) {
    refuseTogether(flags, 'assert-formats', ['no-assert-formats']);
    if (locations.old === '-' && locations.new === '-')
      throw new JsonKnifeError('the two schemas cannot both come from stdin');
    if (flags['max-steps'] <= DEFAULT_STEPS) spareOptimizer([locations.old, locations.new]);
    const versions = [await openVersion(locations.old, flags), await openVersion(locations.new, flags)] as const;
    const compare = await comparisonOf(versions, flags, {
      open: flags.open,
      maxSteps: flags['max-steps'],
      assertFormats: flags['no-assert-formats'] ? false : flags['assert-formats'] || undefined,
    });
    if (locations.old === '-' || locations.old.startsWith('/dev/')) warnOfSharedFiles(...versions);
    const directions = flags.direction === 'both' ? (['backward', 'forward'] as const) : [flags.direction];
    const findings = directions.flatMap((direction) =>
      compare(direction === 'backward' ? BACKWARD : reversed(BACKWARD)).map(
        (finding): DirectedFinding => ({ ...finding, direction }),
      ),
    );
    return withOutput(flags, (output) => {
      output.answer = findings.some(({ verdict }) => verdict === 'breaking' || !flags['allow-undecided']) ? 1 : 0;
      output.write(formatFindings(findings, flags.format, output.colors));
    });
  },
});

const BACKWARD: Sides = { accepting: 'old', rejecting: 'new' };

interface Version {
  readonly graph: SchemaGraph;
  readonly file: SchemaFile;
}

/** Each version has a graph of its own, since both may claim the same `$id`. */
async function openVersion(location: string, flags: SchemaFlagValues): Promise<Version> {
  const graph = new SchemaGraph(await graphOptions(flags, flags.from));
  return { graph, file: await openSchema(graph, location, flags) };
}

async function comparisonOf(
  versions: readonly [Version, Version],
  flags: SchemaFlagValues,
  options: CompatOptions,
): Promise<(sides: Sides) => Finding[]> {
  const both = async <Linked>(link: (version: Version) => Promise<Linked>) => ({
    old: await link(versions[0]),
    new: await link(versions[1]),
  });
  if (flags['ptr-in-schema']?.length || !versions.every(({ file }) => isOpenApiFile(file))) {
    const roots = await both(({ graph, file }) => linkRoot(graph, file, flags, 'or compare two OpenAPI files'));
    return (sides) => compareRoots(roots[sides.accepting], roots[sides.rejecting], sides, options);
  }
  const apis = await both(({ graph, file }) => operationsOf(graph, file));
  if (apis.old.size + apis.new.size === 0) {
    throw new JsonKnifeError('neither file has an operation to compare', {
      hint: 'choose a schema with --ptr-in-schema',
    });
  }
  return (sides) => compareDescriptions(apis[sides.accepting], apis[sides.rejecting], sides, options);
}

/** An old version that is piped in from Git refers to today's files, which would hide any change in those. */
function warnOfSharedFiles(old: Version, current: Version): void {
  const paths = new Set(current.graph.files.map(({ diskPath }) => diskPath));
  const shared = old.graph.files.find(({ diskPath }) => diskPath !== undefined && paths.has(diskPath));
  if (!shared) return;
  warn({
    message: 'both versions refer to this file, so a change in it cannot be seen',
    place: { file: shared.document.source.name },
    hint: 'check the old version out into a folder of its own',
  });
}
