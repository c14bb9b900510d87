import type { Warn } from '../../diagnostics/error.ts';
import { stringify } from '../../formats/json/write.ts';
import type { Value } from '../../value/value.ts';
import { exampleMaker } from '../markdown/examples.ts';
import type { GoFile } from './file.ts';
import { Imports } from './imports.ts';
import { sourceFile } from './render.ts';
import { fitSample, survivingPart } from './samples.ts';
import { indent, stringLiteral } from './syntax.ts';

const ROUND_TRIP = `// $RoundTrip checks that a sample comes back with all that is wanted, and is stable from then on.
func $RoundTrip(t *testing.T, first, second interface{}, sample, wanted string) {
	t.Helper()
	trip := func(data []byte, value interface{}) []byte {
		if err := json.Unmarshal(data, value); err != nil {
			t.Fatalf("unmarshal %s: %v", data, err)
		}
		written, err := json.Marshal(value)
		if err != nil {
			t.Fatalf("marshal %s: %v", data, err)
		}
		return written
	}
	parse := func(data []byte) (value interface{}) {
		decoder := json.NewDecoder(bytes.NewReader(data))
		decoder.UseNumber()
		if err := decoder.Decode(&value); err != nil {
			t.Fatal(err)
		}
		return value
	}
	once := trip([]byte(sample), first)
	if !$Contains(parse(once), parse([]byte(wanted))) {
		t.Errorf("got %s, want %s", once, wanted)
	}
	if twice := trip(once, second); !$Contains(parse(twice), parse(once)) {
		t.Errorf("got %s, and then %s", once, twice)
	}
}

// $Contains reports whether got has every member and item of wanted, with the same value.
func $Contains(got, wanted interface{}) bool {
	switch wanted := wanted.(type) {
	case map[string]interface{}:
		members, ok := got.(map[string]interface{})
		for key, value := range wanted {
			member, isPresent := members[key]
			ok = ok && isPresent && $Contains(member, value)
		}
		return ok
	case []interface{}:
		items, ok := got.([]interface{})
		for index, item := range wanted {
			ok = ok && index < len(items) && $Contains(items[index], item)
		}
		return ok
	case json.Number:
		number, _ := got.(json.Number)
		a, isNumber := new(big.Rat).SetString(number.String())
		b, _ := new(big.Rat).SetString(wanted.String())
		return isNumber && b != nil && a.Cmp(b) == 0
	default:
		return got == wanted
	}
}`;

/** A test for each type of the file, from a sample that the validator has accepted. */
export function renderTests(file: GoFile, warn: Warn): string {
  const { member, options, support } = file;
  const exampleOf = exampleMaker(warn);
  const tests = member.declarations.flatMap((declaration) => {
    const example = member.wanted.has(declaration) ? exampleOf(declaration) : undefined;
    const sample = example === undefined ? undefined : fitSample(example, declaration.type, options);
    const wanted = sample === undefined ? undefined : survivingPart(sample, declaration.type, options);
    if (sample === undefined || wanted === undefined) return [];
    const name = member.scope.claim(`Test${declaration.name}RoundTrip`);
    const body = testBody(`${support.prefix}RoundTrip`, declaration.name, sample, wanted);
    return [`func ${name}(t *testing.T) {`, ...indent(body), '}'].join('\n');
  });
  const imports = new Imports();
  for (const name of ['bytes', 'json', 'big', 'testing']) imports.standard(name);
  return sourceFile(options.packageName, imports, [...tests, ROUND_TRIP.replaceAll('$', support.prefix)]);
}

function testBody(check: string, type: string, sample: Value, wanted: Value): string[] {
  const [given, expected] = [sample, wanted].map((value) => stringLiteral(stringify(value)));
  return [
    `const sample = ${given}`,
    ...(given === expected ? [] : [`const wanted = ${expected}`]),
    `${check}(t, new(${type}), new(${type}), sample, ${given === expected ? 'sample' : 'wanted'})`,
  ];
}
