import { existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

/** The values of JSON texts that follow one another, each of which ends its last line. */
function documentsIn(text) {
  const documents = [];
  let pending = '';
  for (const line of text.split('\n')) {
    pending += `${line}\n`;
    try {
      documents.push(JSON.parse(pending));
      pending = '';
    } catch {
      // The value goes on in the next line.
    }
  }
  if (pending.trim() !== '') throw new Error(`an in.json is not JSON: ${pending}`);
  return documents;
}

/** Turns the YAML suite's folder for each case into one cases.json, of those that have a JSON form or must fail. */
export function convertYamlCases(set) {
  const folder = join(set, 'cases');
  const ids = readdirSync(folder, { recursive: true })
    .filter((file) => file.endsWith('in.yaml'))
    .map(dirname);
  const cases = ids.sort().flatMap((id) => {
    const read = (name) => readFileSync(join(folder, id, name), 'utf8');
    const head = { id: id.replaceAll('\\', '/'), yaml: read('in.yaml') };
    if (existsSync(join(folder, id, 'error'))) return [{ ...head, error: true }];
    return existsSync(join(folder, id, 'in.json')) ? [{ ...head, documents: documentsIn(read('in.json')) }] : [];
  });
  writeFileSync(join(set, 'cases.json'), JSON.stringify(cases));
  rmSync(folder, { recursive: true });
}
