/** A place in a file. Lines and columns count from 1, in characters. */
export interface Place {
  readonly file: string;
  readonly line?: number;
  readonly column?: number;
  readonly excerpt?: Excerpt;
}

/** The part of a source line on each side of a place, for drawing a caret. */
export interface Excerpt {
  readonly before: string;
  readonly after: string;
}

/** Something to tell the user. Its texts may hold raw input; whoever prints it escapes them. */
export interface Diagnostic {
  readonly message: string;
  readonly place?: Place;
  readonly hint?: string;
}

export type Warn = (warning: Diagnostic) => void;

/** 0: success. 1: the answer is no. 2: no answer. */
export type ExitCode = 0 | 1 | 2;

export interface FailureDetails {
  readonly place?: Place;
  readonly hint?: string;
  /** 2 unless given. */
  readonly exitCode?: 1 | 2;
}

/** An expected way for a command to end. Any other error is a bug. */
export class Failure extends Error implements Diagnostic {
  readonly place?: Place;
  readonly hint?: string;
  readonly exitCode: 1 | 2;

  constructor(message: string, details: FailureDetails = {}) {
    super(message);
    this.place = details.place;
    this.hint = details.hint;
    this.exitCode = details.exitCode ?? 2;
  }
}

/** `file:line:column`, or as much of it as is known. */
export function formatPlace(place: Place): string {
  return [place.file, place.line, place.column].filter((part) => part !== undefined).join(':');
}
