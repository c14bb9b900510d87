import { existsSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { bindArguments, parseFlags } from '../../src/cli/parse.ts';
import { COMMANDS } from '../../src/cli/table.ts';
import { namesOf } from '../../src/commands/support/command.ts';
import { BIN, folder, folderWithAssets, ROOT, shell } from '../support/cli.ts';

const read = (page) => readFileSync(join(ROOT, page), 'utf8');
const pages = [
  'README.md',
  'CONTRIBUTING.md',
  ...readdirSync(join(ROOT, 'docs'), { recursive: true }).map((name) => `docs/${name}`),
].filter((name) => name.endsWith('.md'));

function blocksOf(page, language) {
  return Array.from(read(page).matchAll(new RegExp(`^\`\`\`${language}\n(.*?)^\`\`\`$`, 'gms')), ([, text]) => text);
}

describe('every transcript is what its commands print', () => {
  it.each(pages.filter((page) => blocksOf(page, 'console').length > 0))('%s', (page) => {
    const [files, tools] = [folderWithAssets(), folder()];
    // A program rather than a shell function, so that a transcript can start it in the background and stop it.
    symlinkSync(BIN, tools.path('json-cli'));
    const setup = `exec 2>&1; unset -f json-cli; PATH="${tools.path()}:$PATH"`;
    // A reader follows a guide in one shell, so each of its transcripts goes on in the folder where the last one ended.
    const last = tools.path('last-folder');
    const [resume, remember] = page.startsWith('docs/guides/')
      ? [`[ -f "${last}" ] && cd "$(cat "${last}")"`, `pwd > "${last}"`]
      : ['', ''];
    for (const block of blocksOf(page, 'console')) {
      const lines = Array.from(block.matchAll(/^\$ ((?:.*\\\n)*.*)/gm), ([, line]) => line);
      const script = lines.map((line) => `cat <<'PROMPT'\n$ ${line}\nPROMPT\n${line}`).join('\n');
      expect(files.shell([setup, resume, script, remember].join('\n')).stdout).toBe(block);
    }
  });
});

/** The words that the shell would hand to json-cli, for each call in a recipe. Recipes name the reader's own files. */
function callsIn(page) {
  const text = ['sh', 'yaml']
    .flatMap((language) => blocksOf(page, language))
    .join('')
    .replaceAll('\\\n', ' ');
  return Array.from(
    text.replace(/[<$]\(.*?\)/g, 'nested').matchAll(/(?:^ *|[|&] |run: |- )json-cli ([a-z][^|>&;\n]*)/gm),
    ([, call]) => {
      const quoted = call.replace(/ < \S+/, '');
      return shell(`set -f; printf '%s\\0' ${quoted}`).stdout.split('\0').slice(0, -1);
    },
  );
}

it('every recipe uses commands and flags that exist', () => {
  const calls = pages.flatMap((page) => callsIn(page).map((words) => ({ page, words })));
  expect(calls.length).toBeGreaterThan(10);
  for (const { page, words } of calls) {
    const command = COMMANDS.find((candidate) => namesOf(candidate).includes(words[0]));
    const parse = () => bindArguments(command, parseFlags(command, words.slice(1)), () => true);
    expect(parse, `${page}: ${words.join(' ')}`).not.toThrow();
  }
});

it.each(pages)('the links of %s land', (page) => {
  const prose = read(page)
    .replace(/^(`{3,}).*?^\1$/gms, '')
    .replace(/``.*?``|`[^`\n]*`/g, 'code');
  const slug = (heading) =>
    heading
      .toLowerCase()
      .replace(/[^\w\- ]/g, '')
      .replaceAll(' ', '-');
  const broken = Array.from(prose.matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)/g)).filter(([, path, anchor]) => {
    const target = path === '' ? page : join(dirname(page), path);
    if (!existsSync(join(ROOT, target))) return true;
    return anchor && !Array.from(read(target).matchAll(/^#+ (.*)/gm), ([, heading]) => slug(heading)).includes(anchor);
  });
  expect(broken.map(([link]) => link)).toEqual([]);
});

it.each(COMMANDS)('the README leads to the page of $name', ({ name }) => {
  expect(read('README.md')).toContain(`(docs/commands/${name}.md)`);
});
