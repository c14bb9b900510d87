import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';

const root = fileURLToPath(new URL('../..', import.meta.url));

/** A complete copy of the test data that the project's own CI has beside the checkout. */
export const SHARED_CORPUS = resolve(root, '../shared/corpus');

/** Where the public test data is, or where `npm run corpus` puts it. */
export function corpusFolder() {
  if (process.env.JSON_CLI_CORPUS) return resolve(process.env.JSON_CLI_CORPUS);
  return existsSync(SHARED_CORPUS) ? SHARED_CORPUS : resolve(root, '.corpus');
}
