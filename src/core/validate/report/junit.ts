import { formatPlace } from '../../diagnostics/error.ts';
import { escapeControls } from '../../diagnostics/words.ts';
import { describeFinding, type Report, type Write } from './finding.ts';

const ENTITIES: Readonly<Record<string, string>> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' };
/** XML 1.0 has no way to write these, nor most control characters. */
const FORBIDDEN = /[\ufffe\uffff\p{Surrogate}]/gu;
/** A case is held in memory until the totals are known, and XML parsers refuse text of many megabytes. */
const MAX_PROBLEMS_IN_CASE = 10_000;

function xml(text: string): string {
  return escapeControls(text)
    .replace(FORBIDDEN, (unit) => `\\u${unit.charCodeAt(0).toString(16)}`)
    .replace(/[&<>"]/g, (character) => ENTITIES[character]);
}

/** One test case for each file. Readers show only one problem of a case, so its body lists them. */
export function junitReport(write: Write): Report {
  const cases: string[] = [];
  let problems: string[] = [];
  let unlisted = 0;
  const add = (problem: string): void => {
    if (problems.length < MAX_PROBLEMS_IN_CASE) problems.push(problem);
    else unlisted++;
  };
  return {
    finding: (finding) => add(`${formatPlace(finding)}: ${describeFinding(finding)}`),
    failure: ({ place, message }) => add(place ? `${formatPlace(place)}: ${message}` : message),
    file(name, verdict) {
      const opening = `    <testcase name="${xml(name)}" classname="json-cli.validate" file="${xml(name)}" time="0"`;
      const element = verdict === 'invalid' ? 'failure' : 'error';
      if (unlisted > 0) problems.push(`and ${unlisted} more; --format jsonl lists them all`);
      const lines = (problems.length > 0 ? problems : [`${name} is ${verdict}`]).map(xml);
      const body = `      <${element} type="${verdict}" message="${lines[0]}">${lines.join('\n')}</${element}>`;
      cases.push(verdict === 'valid' ? `${opening}/>\n` : `${opening}>\n${body}\n    </testcase>\n`);
      problems = [];
      unlisted = 0;
    },
    end({ invalid, unchecked }) {
      const totals = `tests="${cases.length}" failures="${invalid}" errors="${unchecked}" time="0"`;
      write(`<?xml version="1.0" encoding="UTF-8"?>\n<testsuites name="json-cli" ${totals}>\n`);
      write(`  <testsuite name="json-cli validate" ${totals} skipped="0">\n`);
      for (const text of cases) write(text);
      write('  </testsuite>\n</testsuites>\n');
    },
  };
}
