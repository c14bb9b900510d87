import { isAbsolute, normalize, sep } from 'node:path';
import { urlOfPath } from '../../../node/locations.ts';
import type { Place } from '../../diagnostics/error.ts';
import { isUrl } from '../../diagnostics/url.ts';
import { escapeControls } from '../../diagnostics/words.ts';
import { describeFinding, type Report, type Write } from './finding.ts';

const SARIF_SCHEMA = 'https://json.schemastore.org/sarif-2.1.0.json';

function uriOf(file: string): string {
  if (isUrl(file)) return URL.canParse(file) ? new URL(file).href : file;
  return isAbsolute(file) ? urlOfPath(file) : normalize(file).split(sep).map(encodeURIComponent).join('/');
}

function locationsOf(place: Place | undefined): object[] | undefined {
  const region = place?.line === undefined ? undefined : { startLine: place.line, startColumn: place.column };
  return place && [{ physicalLocation: { artifactLocation: { uri: uriOf(place.file) }, region } }];
}

/** In a SARIF message, `[text](target)` is a link and `{0}` a placeholder. */
function messageOf(text: string): { text: string } {
  const unlinked = text.includes('](') ? text.replace(/[[\]\\]/g, '\\$&') : text;
  return { text: unlinked.replace(/\{\d+\}/g, '{$&}') };
}

function json(value: unknown): string {
  return escapeControls(JSON.stringify(value));
}

/** SARIF 2.1.0. The results come before the tool's rules, so that they need not be held in memory. */
export function sarifReport(write: Write): Report {
  const ruleIndexes = new Map<string, number>();
  const notifications: object[] = [];
  let separator = '';
  write(`{"$schema":${json(SARIF_SCHEMA)},"version":"2.1.0","runs":[{"columnKind":"unicodeCodePoints","results":[`);
  return {
    finding(finding) {
      const { keyword, pointer, document, schema } = finding;
      if (!ruleIndexes.has(keyword)) ruleIndexes.set(keyword, ruleIndexes.size);
      const result = {
        ruleId: keyword,
        ruleIndex: ruleIndexes.get(keyword),
        level: 'error',
        message: messageOf(describeFinding(finding)),
        locations: locationsOf(finding),
        properties: { pointer, document, schema },
      };
      write(separator + json(result));
      separator = ',';
    },
    failure({ message, place }) {
      notifications.push({ level: 'error', message: messageOf(message), locations: locationsOf(place) });
    },
    end() {
      const rules = [...ruleIndexes.keys()].map((id) => ({ id, shortDescription: { text: `JSON Schema: ${id}` } }));
      const invocation = { executionSuccessful: notifications.length === 0, toolExecutionNotifications: notifications };
      write(`],"tool":${json({ driver: { name: 'json-cli', rules } })},"invocations":[${json(invocation)}]}]}\n`);
    },
  };
}
