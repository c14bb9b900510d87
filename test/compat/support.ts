import { compareRoots } from '../../src/core/compat/schemas.ts';

export const BACKWARD = { accepting: 'old', rejecting: 'new' };

export function compare(old, current, options) {
  return compareRoots(old, current, BACKWARD, options);
}

export function verdictOf(findings) {
  if (findings.length === 0) return 'compatible';
  return findings.some(({ verdict }) => verdict === 'breaking') ? 'breaking' : 'undecided';
}
