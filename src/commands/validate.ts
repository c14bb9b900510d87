import { type ExitCode, JsonKnifeError } from '../core/diagnostics/error.ts';
import { displayUrl } from '../core/diagnostics/url.ts';
import { SchemaGraph } from '../core/schema/graph.ts';
import { Checker, type CheckerOptions } from '../core/validate/checker.ts';
import { Completer } from '../core/validate/complete.ts';
import type { ValidationReport } from '../core/validate/report/report.ts';
import { Validator } from '../core/validate/validator.ts';
import { DocumentWriter } from '../node/document-writer.ts';
import { expandInputs } from '../node/expand.ts';
import { openInput } from '../node/input.ts';
import { warn } from '../node/messages.ts';
import { spareOptimizer } from '../node/optimizer.ts';
import { withOutput } from '../node/output.ts';
import { defineCommand, type Flags, type FlagValues } from './support/command.ts';
import { inputFlags, outputFlags, refuseTogether, writeOptions } from './support/flags.ts';
import { openReport, reportFlags } from './support/report.ts';
import { graphOptions, schemaFlags } from './support/schema-flags.ts';
import { checkOperationFlags, givenSchema, namedSchemas, operationFlags } from './support/validate-schemas.ts';

const flags = {
  schema: { type: 'string', placeholder: 'schema', describe: 'Check every argument against this schema' },
  auto: { type: 'boolean', describe: 'Check every argument against the schema that it names' },
  ...reportFlags,
  verbose: { type: 'boolean', describe: 'Report every branch of a failed oneOf or anyOf' },
  'assert-formats': { type: 'boolean', describe: 'Check "format" in every draft' },
  'no-assert-formats': { type: 'boolean', describe: 'Check "format" in no draft' },
  coerce: { type: 'boolean', describe: 'Convert scalars where nothing is lost, and print the document' },
  'apply-defaults': { type: 'boolean', describe: "Fill in the schema's defaults, and print the document" },
  ...operationFlags,
  ...schemaFlags,
  ...inputFlags,
  ...outputFlags,
} as const satisfies Flags;

type Values = FlagValues<typeof flags>;

export default defineCommand({
  name: 'validate',
  aliases: ['validate-schema'],
  summary: 'Check documents against a JSON Schema or an OpenAPI operation',
  arguments: {
    data: { describe: 'A document, a folder or a quoted glob', stdin: true },
    schema: { describe: 'The schema. With --schema or --auto, more data instead', optional: true, variadic: true },
  },
  flags,
  examples: [
    {
      describe: 'Check a file against a schema',
      line: 'json-cli validate test/assets/validate/deploy.yaml test/assets/validate/deploy.schema.json',
    },
    {
      describe: 'Check each file against the schema that it names, with annotations for GitHub Actions',
      line: "json-cli validate --auto --format github 'test/assets/validate/deploy*.yaml'",
    },
    {
      describe: 'Check a request body',
      line: `echo '{"title":"Emma"}' | json-cli validate - test/assets/validate/library.yaml --operation addBook --request`,
    },
    {
      describe: 'Turn strings into numbers and fill in defaults',
      line: `echo '{"name":"api","replicas":"3"}' | json-cli validate --schema test/assets/validate/deploy.schema.json --coerce --apply-defaults`,
    },
  ],
  run({ data, schema: rest }, values) {
    const hasManyInputs = values.auto || values.schema !== undefined;
    if (!hasManyInputs && rest.length > 1) {
      throw new JsonKnifeError('validate takes one input and one schema', {
        hint: 'for many files, name the schema with --schema',
      });
    }
    return hasManyInputs ? validate([data, ...rest], values.schema, values) : validate([data], rest.at(0), values);
  },
});

function checkFlags(locations: readonly string[], schema: string | undefined, values: Values): void {
  refuseTogether(values, 'auto', ['schema']);
  refuseTogether(values, 'assert-formats', ['no-assert-formats']);
  checkOperationFlags(values, schema !== undefined);
  if (schema === '-' && locations.includes('-'))
    throw new JsonKnifeError('the data and the schema cannot both come from stdin');
  const styling = (['pretty', 'indent', 'to-yaml', 'to-serialized', 'sort-keys'] as const).find((name) => values[name]);
  if (styling && !values.coerce && !values['apply-defaults']) {
    throw new JsonKnifeError(`--${styling} is for the document that --coerce or --apply-defaults prints`);
  }
}

async function validate(locations: string[], schemaLocation: string | undefined, values: Values): Promise<ExitCode> {
  checkFlags(locations, schemaLocation, values);
  const write = writeOptions(values);
  const inputs = await expandInputs(locations, schemaLocation);
  if (schemaLocation !== undefined)
    spareOptimizer(
      [schemaLocation],
      inputs.filter((input) => typeof input === 'string'),
    );
  const graph = new SchemaGraph(await graphOptions(values));
  const schema =
    schemaLocation === undefined ? namedSchemas(graph, values) : await givenSchema(graph, schemaLocation, values);
  const validator = new Validator({
    assertFormats: values['no-assert-formats'] ? false : values['assert-formats'] || undefined,
  });

  return withOutput(write, async (output) => {
    const completes = values.coerce || values['apply-defaults'];
    const report = openReport(output, values, { toStderr: completes });
    const writer = completes ? await DocumentWriter.open(output, write.style) : undefined;
    const completer = new Completer(validator, {
      coerce: values.coerce,
      applyDefaults: values['apply-defaults'],
      warn,
    });
    const completion: CheckerOptions['completion'] = writer && {
      complete: (node, value) => completer.complete(node, value),
      accept: (value, origin) => writer.write(value, [origin]),
    };
    await checkAll(
      inputs,
      new Checker({ validator, report, schema, completion, verbose: values.verbose }),
      report,
      values,
    );
    if (writer && output.isFile && report.exitCode !== 0) {
      throw new JsonKnifeError('not written, as it would lack the documents that failed', {
        place: { file: values.output ?? '' },
        exitCode: report.exitCode,
      });
    }
    writer?.end();
  });
}

async function checkAll(
  inputs: (string | JsonKnifeError)[],
  checker: Checker,
  report: ValidationReport,
  values: Values,
): Promise<void> {
  for (const location of inputs) {
    try {
      if (location instanceof JsonKnifeError) throw location;
      await checker.check(await openInput(location, values));
    } catch (error) {
      if (!(error instanceof JsonKnifeError)) throw error;
      report.failed(error);
    }
    report.endFile(
      location instanceof JsonKnifeError
        ? (location.place?.file ?? '')
        : location === '-'
          ? 'stdin'
          : displayUrl(location),
    );
  }
  report.end();
}
