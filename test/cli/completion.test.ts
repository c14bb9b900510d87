import { describe, expect, it } from 'vitest';
import { BIN, cli, folder } from '../support/cli.ts';
import { describeNeeding } from '../support/requirements.ts';

describe('bash completion', () => {
  const complete = (...words) => {
    const call = `COMP_WORDS=(json-cli ${words.map((word) => `'${word}'`).join(' ')}); COMP_CWORD=${words.length}; _json_cli`;
    return folder().shell(`source <(json-cli completion bash); ${call}; echo "\${COMPREPLY[*]}"`).stdout.trim();
  };

  it.each([
    [['res'], 'resolve resolve-pos'],
    [['diff', 'a.json', '--rea'], '--rearrange-arrays'],
    [['validate-schema', '--format', 'j'], 'jsonl junit'],
    [['validate', '--format', '=', 'j'], 'jsonl junit'],
    [['diff', '--arrays', '='], 'aligned index'],
    [['lint', '--disable', 'unused-d'], 'unused-definition'],
    [['completion', ''], 'bash zsh fish'],
    [['minify', 'a'], ''],
    [['minify', ''], ''],
    [['help', 'gen-m'], 'gen-markdown'],
    [['diff'], 'diff diff-info'],
    [['validate', '--no-a'], '--no-assert-formats'],
  ])('%j', (words, expected) => {
    expect(complete(...words)).toBe(expected);
  });
});

describeNeeding(['zsh'], 'zsh completion', () => {
  /** Types each line and a Tab into a real interactive zsh, and returns what the line became. */
  function typed(lines) {
    const files = folder({
      'sample.json': '1',
      'setup.zsh': `
        autoload -Uz compinit; compinit -u -D; source ./completion.zsh
        json-cli() { '${process.execPath}' '${BIN}' "$@" }
        report() { print -r -- "$BUFFER" >> lines; BUFFER=; print -n '<done>' }
        zle -N report; bindkey -e; bindkey '^O' report; PS1='<ready>'`,
      'drive.zsh': `
        zmodload zsh/zpty
        zpty shell zsh -f -i
        zpty -w shell 'source ./setup.zsh'
        zpty -r shell screen '*<ready>*'
        for line in "$@"; do zpty -wn shell "$line"$'\\t\\x0f'; zpty -r shell screen '*<done>*'; done
        zpty -d shell`,
    });
    files.write('completion.zsh', cli(['completion', 'zsh']).stdout);
    files.shell(`zsh drive.zsh ${lines.map((line) => `'json-cli ${line}'`).join(' ')}`, { env: { TERM: 'xterm' } });
    return files
      .read('lines')
      .trimEnd()
      .split('\n')
      .map((line) => line.replace('json-cli ', '').trim());
  }

  it('completes commands, flags, choices and files', () => {
    expect(typed(['prett', 'diff --rea', 'diff --arrays in', 'minify sam', 'diff --arrays=in'])).toEqual([
      'pretty-print',
      'diff --rearrange-arrays',
      'diff --arrays index',
      'minify sample.json',
      'diff --arrays=index',
    ]);
  });
});

describeNeeding(['fish'], 'fish completion', () => {
  it.each([
    ['prett', 'pretty-print'],
    ['diff a.json --rea', '--rearrange-arrays'],
    ['diff --arrays in', 'index'],
    ['diff --arrays=in', '--arrays=index'],
    ['minify sam', 'sample.json'],
  ])('%s', (typed, expected) => {
    const files = folder({
      'sample.json': '1',
      'drive.fish': `function json-cli; '${process.execPath}' '${BIN}' $argv; end
        json-cli completion fish | source; complete -C 'json-cli ${typed}'`,
    });
    const { stdout } = files.shell('fish --no-config drive.fish', { env: { HOME: files.path('home') } });
    expect(stdout.trimEnd().replace(/\t.*/, '')).toBe(expected);
  });
});

it('completion refuses another shell', () => {
  expect(cli(['completion', 'csh'])).toMatchObject({ code: 2, stdout: '' });
});
