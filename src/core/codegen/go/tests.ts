import { stringify } from '../../formats/json/write.ts';
import type { Value } from '../../value/value.ts';
import type { Sampling } from '../language.ts';
import type { GoFile } from './file.ts';
import { GoImports } from './imports.ts';
import { sourceFile } from './render.ts';
import { fitSample, survivingPart } from './samples.ts';
import ROUND_TRIP from './support/roundtrip_test.go?raw';
import { declarationsIn } from './support.ts';
import { indent, stringLiteral } from './syntax.ts';

/** A test for each type of the file, from a sample that the validator has accepted. */
export function renderTests(file: GoFile, { exampleOf }: Sampling): string {
  const { member, options, support } = file;
  const tests = member.declarations.flatMap((declaration) => {
    const example = member.wanted.has(declaration) ? exampleOf(declaration) : undefined;
    const sample = example === undefined ? undefined : fitSample(example, declaration.type, options);
    const wanted = sample === undefined ? undefined : survivingPart(sample, declaration.type, options);
    if (sample === undefined || wanted === undefined) return [];
    const name = member.scope.claim(`Test${declaration.name}RoundTrip`);
    const body = testBody(support.rename('jsonRoundTrip'), declaration.name, sample, wanted);
    return [`func ${name}(t *testing.T) {`, ...indent(body), '}'].join('\n');
  });
  const imports = new GoImports();
  for (const name of ['bytes', 'json', 'big', 'testing']) imports.standard(name);
  return sourceFile(options.packageName, imports, [
    ...tests,
    ...declarationsIn(ROUND_TRIP).map((text) => support.rename(text)),
  ]);
}

function testBody(check: string, type: string, sample: Value, wanted: Value): string[] {
  const [given, expected] = [sample, wanted].map((value) => stringLiteral(stringify(value)));
  return [
    `const sample = ${given}`,
    ...(given === expected ? [] : [`const wanted = ${expected}`]),
    `${check}(t, new(${type}), new(${type}), sample, ${given === expected ? 'sample' : 'wanted'})`,
  ];
}
