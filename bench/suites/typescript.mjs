import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { generated, jsonCli, measure, peer, speedRow } from '../harness.mjs';

/** A project whose type `Root` reaches this many interfaces. */
function projectOf(count) {
  return generated(`types-${count}`, (folder) => {
    const interfaces = Array.from({ length: count }, (_, index) =>
      [
        `/** Record ${index}. */`,
        `export interface Record${index} {`,
        '  /** @minLength 1 */',
        '  name: string;',
        "  state?: 'new' | 'done';",
        `  parts: Partial<Record${Math.floor(index / 2)}>[];`,
        '}',
      ].join('\n'),
    );
    const members = interfaces.map((_, index) => `  record${index}?: Record${index};`);
    mkdirSync(folder);
    writeFileSync(join(folder, 'main.ts'), [...interfaces, 'export interface Root {', ...members, '}'].join('\n'));
    const compilerOptions = { strict: true, target: 'es2022', module: 'preserve', types: [] };
    writeFileSync(join(folder, 'tsconfig.json'), JSON.stringify({ compilerOptions }));
  });
}

export default function typescript() {
  for (const count of [10, 1000]) {
    const [main, config] = ['main.ts', 'tsconfig.json'].map((file) => join(projectOf(count), file));
    const [ours, theirs] = measure(
      [
        jsonCli('gen-schema', main, '--type', 'Root', '--closed'),
        peer('ts-json-schema-generator', '--path', main, '--type', 'Root', '--tsconfig', config),
      ],
      { runs: 3 },
    );
    speedRow(`gen-schema, ${count} interfaces, against ts-json-schema-generator`, ours, theirs, 1);
  }
}
