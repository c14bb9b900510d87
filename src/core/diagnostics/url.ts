export function isUrl(location: string): boolean {
  return /^https?:\/\//i.test(location);
}

/** A URL or a reference for messages and reports, which end up in CI logs: without user, password or query string. */
export function displayUrl(url: string): string {
  // A password with a bare slash in it makes the URL malformed, and is a password all the same.
  const text = isUrl(url) && !URL.canParse(url) ? url.replace(/\/\/.*@/s, '//') : url;
  return text.replace(/^((?:[\w+.-]+:)?\/\/)[^/?#]*@/, '$1').replace(/^([^?#]*)\?[^#]*/, '$1');
}
