/** What the search knows of a format besides its test. */
export interface FormatHints {
  readonly example: string;
  /** A pattern that every string of the format matches. Proofs rest on this. */
  readonly outline?: string;
  /** Patterns whose strings mostly have the format, the most natural first. */
  readonly guides: readonly string[];
}

const DATE = '(19|20)\\d\\d-(0[1-9]|1[0-2])-(0[1-9]|1\\d|2[0-8])';
const TIME = '([01]\\d|2[0-3]):[0-5]\\d:[0-5]\\d(\\.\\d+)?(Z|[+-]0\\d:00)';
const HOST = '[a-zA-Z0-9]{1,60}([.-][a-zA-Z0-9]{1,60})*';
const OCTET = '(1?[1-9]?\\d|10\\d|2[0-4]\\d|25[0-5])';
const URL_TEXT = "[\\w./~:@!$&'()*+,;=?-]";
const URLS = [
  '^https://example\\.com/[\\w./-]*$',
  `^https?://[a-z]${URL_TEXT}*$`,
  `^[a-z][a-z0-9+.-]*:${URL_TEXT}+(#\\w*)?$`,
];

const email = {
  example: 'a@example.com',
  outline: '[^]@[^]',
  guides: ['^[a-z]+@example\\.com$', `^[\\w+-]+(\\.\\w+)*@${HOST}\\.[a-z]+$`],
};
const hostname = { example: 'example.com', outline: '[^]', guides: [`^${HOST}$`] };
const uri = { example: 'https://example.com', outline: '[^]:', guides: URLS };
const reference = { example: 'a', guides: ['^[\\w./-]*(#[\\w/]*)?$', ...URLS] };

export const FORMAT_HINTS: ReadonlyMap<string, FormatHints> = new Map<string, FormatHints>([
  ['date', { example: '2031-04-09', outline: '^\\d{4}-\\d\\d-\\d\\d$', guides: [`^${DATE}$`] }],
  ['time', { example: '14:30:00Z', outline: '^\\d\\d:\\d\\d:\\d\\d[^]', guides: [`^${TIME}$`] }],
  [
    'date-time',
    {
      example: '2031-04-09T14:30:00Z',
      outline: '^\\d{4}-\\d\\d-\\d\\d[^]\\d\\d:\\d\\d:\\d\\d[^]',
      guides: [`^${DATE}T${TIME}$`, `^${DATE}[Tt ]${TIME}$`],
    },
  ],
  ['duration', { example: 'P1D', outline: '^P[^]{2}', guides: ['^P(\\d+[YMWD]|T\\d+[HMS])$'] }],
  ['email', email],
  ['idn-email', email],
  ['hostname', hostname],
  ['idn-hostname', hostname],
  ['ipv4', { example: '192.0.2.1', outline: '^\\d{1,3}(\\.\\d{1,3}){3}$', guides: [`^${OCTET}(\\.${OCTET}){3}$`] }],
  [
    'ipv6',
    {
      example: '2001:db8::1',
      outline: ':[^]*:',
      guides: ['^[0-9a-f]{1,4}(:[0-9a-f]{1,4}){0,5}::[0-9a-f]{1,4}$', '^[0-9a-f]{1,4}(:[0-9a-f]{1,4}){7}$'],
    },
  ],
  ['uri', uri],
  ['iri', uri],
  ['uri-reference', reference],
  ['iri-reference', reference],
  ['uri-template', reference],
  [
    'uuid',
    {
      example: '00000000-0000-4000-8000-000000000000',
      outline: '^([^]{9})?[0-9a-fA-F]{8}(-[0-9a-fA-F]{4}){3}-[0-9a-fA-F]{12}$',
      guides: ['^(urn:uuid:)?[0-9a-fA-F]{8}(-[0-9a-fA-F]{4}){3}-[0-9a-fA-F]{12}$'],
    },
  ],
  ['json-pointer', { example: '/a', outline: '^(/|$)', guides: ['^(/[^~/]*)*$'] }],
  ['relative-json-pointer', { example: '0', outline: '^\\d', guides: ['^[1-9]\\d*(/[^~/]*)*$'] }],
  ['regex', { example: 'a', guides: ['^[\\w ./:-]*$'] }],
  ['byte', { example: 'YQ==', outline: '^([A-Za-z0-9+/=]{4})*$', guides: ['^([A-Za-z0-9+/]{4})*([A-Za-z0-9]{3}=)?$'] }],
]);

const WIDER_FORMATS: ReadonlyMap<string, readonly string[]> = new Map([
  ['email', ['idn-email']],
  ['uri', ['iri', 'uri-reference', 'iri-reference']],
  ['iri', ['iri-reference']],
  ['uri-reference', ['iri-reference']],
]);

/** Whether every string of the narrow format also has the wide one. */
export function formatIncludes(wide: string, narrow: string): boolean {
  return WIDER_FORMATS.get(narrow)?.includes(wide) ?? false;
}
