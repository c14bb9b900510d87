export function isUrl(location: string): boolean {
  return /^https?:\/\//i.test(location);
}

/** A URL for messages, which end up in CI logs: without its password. */
export function displayUrl(url: string): string {
  return url.replace(/^(\w+:\/\/)[^/?#]*@/, '$1');
}
