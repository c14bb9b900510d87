import { fromAjv, type StringTest } from './ajv.ts';

/** A day that every year has, and a time that is no leap second. Only the rest need the slower, full check. */
const PLAIN_DATE = String.raw`\d{4}-(?:(?:0[1-9]|1[0-2])-(?:0[1-9]|1\d|2[0-8])|(?:0[13-9]|1[0-2])-(?:29|30))`;
const PLAIN_TIME = String.raw`(?:[01]\d|2[0-3]):[0-5]\d:[0-5]\d(?:\.\d+)?(?:Z|[-+](?:[01]\d|2[0-3]):[0-5]\d)`;
/** The full check lets an hour of 24 through in a leap second, and an offset without minutes. */
const CLOCK = /(?:^|[T\s])(?:[01]\d|2[0-3]):[0-5]\d:[\d.]+(?:Z|[-+]\d\d:?\d\d)$/i;

function plainOr(plain: string, full: StringTest): StringTest {
  const common = new RegExp(`^${plain}$`);
  return (text) => common.test(text) || full(text);
}

function withClock(test: StringTest): StringTest {
  return (text) => test(text) && CLOCK.test(text);
}

export const isDate = plainOr(PLAIN_DATE, fromAjv('date'));
export const isTime = plainOr(PLAIN_TIME, withClock(fromAjv('time')));
export const isDateTime = plainOr(`${PLAIN_DATE}T${PLAIN_TIME}`, withClock(fromAjv('date-time')));

const hasDurationUnits = fromAjv('duration');

/** The grammar of RFC 3339 skips no unit between two that are present. */
export function isDuration(text: string): boolean {
  return hasDurationUnits(text) && !/Y\d+D|H\d+S/.test(text);
}
