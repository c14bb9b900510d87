import { JsonKnifeError } from '../../core/diagnostics/error.ts';
import { type Document, placeOf } from '../../core/formats/document.ts';
import { checkDescription } from '../../core/openapi/check/description.ts';
import { openApiVersion } from '../../core/schema/dialect.ts';
import { describeValue } from '../../core/schema/fields.ts';
import type { GraphOptions, SchemaGraph } from '../../core/schema/graph.ts';
import type { FindingSink } from '../../core/validate/report/report.ts';
import type { ObjectValue } from '../../core/value/value.ts';
import type { Input } from '../../node/input.ts';

/** Checks a document that is an OpenAPI description, in a graph of its own. */
export async function reportOnDescription(
  document: Document,
  input: Input,
  shared: SchemaGraph,
  options: GraphOptions,
  report: FindingSink,
): Promise<void> {
  const root = document.value as ObjectValue;
  const key = ['openapi', 'swagger'].find((name) => root.has(name));
  if (key === undefined) {
    const { file, line, column } = placeOf(document, []);
    const message = 'the required property "openapi" is missing; it gives the version, such as "3.1.0"';
    return report.invalid([
      { file, document: 0, pointer: '', line, column, keyword: 'required', schema: 'OpenAPI', message },
    ]);
  }
  if (openApiVersion(root) === undefined) {
    throw new JsonKnifeError(
      `the version ${describeValue(root.get(key) ?? null)} cannot be checked; 2.0, 3.0, 3.1 and 3.2 can`,
      {
        code: 'unsupported',
        place: placeOf(document, [key], 'value'),
      },
    );
  }
  const graph = shared.fork({ warn: options.warn });
  const file = await graph.add(document, input.url ?? input.name);
  const failures: JsonKnifeError[] = [];
  const findings = await graph.onDemand(() => {
    failures.length = 0;
    return checkDescription(graph, file, (failure) => failures.push(failure));
  });
  report.add(findings);
  for (const failure of failures) report.failed(failure);
}
