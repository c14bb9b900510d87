import type { Header, Incoming, Reply } from './exchange.ts';

/** The answer to a browser's question whether a page from another origin may send a request. It always may. */
export function preflightReply({ method, headers }: Incoming): Reply | undefined {
  const [wantedMethod, wantedHeaders] = ['method', 'headers'].map((part) =>
    headers.get(`access-control-request-${part}`),
  );
  if (method !== 'OPTIONS' || wantedMethod === undefined || !headers.has('origin')) return undefined;
  const allowed: Header[] = [
    ['Access-Control-Allow-Methods', wantedMethod],
    ['Access-Control-Max-Age', '600'],
  ];
  if (wantedHeaders !== undefined) allowed.push(['Access-Control-Allow-Headers', wantedHeaders]);
  return { status: 204, headers: allowed };
}

/** Lets the page that sent the request read the reply, with all its headers. */
export function withCors(reply: Reply, { headers }: Incoming): Reply {
  const origin = headers.get('origin');
  const own = reply.headers.filter(
    ([name]) => !/^access-control-(?:allow-origin|allow-credentials|expose-headers)$/i.test(name),
  );
  const added: Header[] = [
    ['Access-Control-Allow-Origin', origin ?? '*'],
    ['Vary', 'Origin'],
  ];
  if (origin !== undefined) added.push(['Access-Control-Allow-Credentials', 'true']);
  if (own.length > 0) added.push(['Access-Control-Expose-Headers', [...new Set(own.map(([name]) => name))].join(', ')]);
  return { ...reply, headers: [...own, ...added] };
}
