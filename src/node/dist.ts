import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';

/** The path of a file that the build made, such as `distPath('assets', 'swagger-ui', 'swagger-ui.css')`. */
export function distPath(...parts: string[]): string {
  let folder = dirname(__filename);
  while (!existsSync(join(folder, 'dist')) && folder !== dirname(folder)) folder = dirname(folder);
  return join(folder, 'dist', ...parts);
}

/** Loads a CommonJS file that the build made and left out of the bundles. */
export function requireFromDist<Exports>(...parts: string[]): Exports {
  const path = distPath(...parts);
  return process.getBuiltinModule('node:module').createRequire(path)(path);
}
