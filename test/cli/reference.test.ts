// `npm run docs` rewrites the part of each page between the two markers.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { groupFlags } from '../../src/cli/flag-groups.ts';
import { argumentRows, flagRow, usageLine } from '../../src/cli/help.ts';
import { GLOBAL_FLAGS } from '../../src/cli/parse.ts';
import { COMMANDS } from '../../src/cli/table.ts';
import { ROOT } from '../support/cli.ts';

function table(heading, rows) {
  const cell = (text) => text.replace(/[|*<]/g, '\\$&');
  const lines = rows.map(([term, description]) => `| \`${term.replaceAll('|', '\\|')}\` | ${cell(description)} |`);
  return rows.length > 0 ? [[`| ${heading} | Meaning |`, '|---|---|', ...lines].join('\n')] : [];
}

function flagTable(flags) {
  const rows = flags.map((flag) => {
    const [term, description] = flagRow(flag);
    return [`${flag[1].short ? `-${flag[1].short}, ` : ''}--${term}`, description];
  });
  return table('Flag', rows);
}

async function expectReference(page, blocks) {
  const text = readFileSync(join(ROOT, page), 'utf8');
  const markers = /(?<=<!-- reference -->\n).*(?=<!-- \/reference -->)/s;
  expect(text).toMatch(markers);
  await expect(text.replace(markers, () => `${blocks.join('\n\n')}\n`)).toMatchFileSnapshot(join(ROOT, page));
}

it.each(COMMANDS.map((command) => [command.name, command]))(
  'the reference of %s is that of the command table',
  async (name, command) => {
    const { own, shared } = groupFlags(command, COMMANDS);
    const sharedNames = shared.map(([flag]) => `\`--${flag}\``).join(', ');
    await expectReference(`docs/commands/${name}.md`, [
      `\`\`\`text\n${usageLine(command)}\n\`\`\``,
      ...table('Argument', argumentRows(command)),
      ...flagTable(own),
      ...(shared.length > 0 ? [`It also takes these [shared flags](../flags.md): ${sharedNames}.`] : []),
    ]);
  },
);

it('the reference of flags lists each shared flag once', async () => {
  const shared = new Map(COMMANDS.flatMap((command) => groupFlags(command, COMMANDS).shared.map(([n, f]) => [f, n])));
  const flags = [...Array.from(shared, ([flag, name]) => [name, flag]), ...Object.entries(GLOBAL_FLAGS)];
  await expectReference('docs/flags.md', flagTable(flags.sort(([a], [b]) => a.localeCompare(b))));
});
