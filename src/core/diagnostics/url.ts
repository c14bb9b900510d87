export function isUrl(location: string): boolean {
  return /^https?:\/\//i.test(location);
}

/** A URL or a reference for messages and reports, which end up in CI logs: without user, password or query string. */
export function displayUrl(url: string): string {
  return url.replace(/^((?:[\w+.-]+:)?\/\/)[^/?#]*@/, '$1').replace(/^([^?#]*)\?[^#]*/, '$1');
}
