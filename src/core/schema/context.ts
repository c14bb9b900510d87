import type { Warn } from '../diagnostics/error.ts';
import type { Reporter } from '../diagnostics/reporter.ts';
import type { Document } from '../formats/document.ts';

export interface LoadRequest {
  /** Absolute and without a fragment; a `file:` URL for a path. */
  readonly url: string;
  /** The same as messages show it: a path, `-` or a URL. */
  readonly location: string;
  /** Whether the user named it. Otherwise a schema refers to it. */
  readonly isNamed: boolean;
  /** Whether it is one of several places to look, so that its absence is no fault. */
  readonly mayBeAbsent: boolean;
  /** Takes the warnings about its text, which are passed on only if the file is used. */
  readonly warn: Warn;
}

export interface Loaded {
  readonly document: Document;
  /** Its address after redirects. */
  readonly finalUrl?: string;
}

/** Reads and parses one file. It rejects with the code `not-found` when a file that may be absent is. */
export type Load = (request: LoadRequest) => Promise<Loaded>;

/** The core's only ways out. */
export interface Context extends Reporter {
  readonly load: Load;
}
