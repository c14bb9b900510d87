import { existsSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

/** What Node's single executable offers. It is always Node 24, so the types of Node 20 lack a part. */
interface EmbeddedFiles {
  isSea(): boolean;
  getAssetKeys(): string[];
  getRawAsset(key: string): ArrayBuffer;
}

let unpackedDist: string | undefined;

/** The path of a file that the build made, such as `distPath('assets', 'swagger-ui', 'swagger-ui.css')`. */
export function distPath(...parts: string[]): string {
  const embedded = process.getBuiltinModule('node:sea') as unknown as EmbeddedFiles;
  if (embedded.isSea()) return join(unpack(embedded, parts.slice(0, 2).join('/')), ...parts);
  let folder = dirname(__filename);
  while (!existsSync(join(folder, 'dist')) && folder !== dirname(folder)) folder = dirname(folder);
  return join(folder, 'dist', ...parts);
}

/** The compiler and worker threads need real files, so the executable writes a part of dist out for the run. */
function unpack(embedded: EmbeddedFiles, part: string): string {
  if (unpackedDist === undefined) {
    const made = mkdtempSync(join(process.getBuiltinModule('node:os').tmpdir(), 'json-cli-'));
    process.once('exit', () => rmSync(made, { recursive: true, force: true }));
    unpackedDist = made;
  }
  if (existsSync(join(unpackedDist, part))) return unpackedDist;
  for (const key of embedded.getAssetKeys().filter((name) => name === part || name.startsWith(`${part}/`))) {
    mkdirSync(dirname(join(unpackedDist, key)), { recursive: true });
    writeFileSync(join(unpackedDist, key), new Uint8Array(embedded.getRawAsset(key)));
  }
  return unpackedDist;
}

/** Loads a CommonJS file that the build made and left out of the bundles. */
export function requireFromDist<Exports>(...parts: string[]): Exports {
  const path = distPath(...parts);
  return process.getBuiltinModule('node:module').createRequire(path)(path);
}
