// Times to the microsecond, on the segment's own clock.

import { dateTime } from "../../lib/format.js";

/**
 * Such as 2027-03-01 10:02:00.000250.
 * @param {Time | null | undefined} at
 */
export const exact = (at) =>
  at ? `${dateTime(at)}.${(/\.(\d+)/.exec(at)?.[1] ?? "").padEnd(6, "0").slice(0, 6)}` : "";

/** Such as 10:02:00.000. @param {Time | null | undefined} at */
export const brief = (at) => (at ? exact(at).slice(11, -3) : "set-up");

/** How far the segment's clock is ahead of UTC at an instant, in milliseconds. @param {number} ms */
export const offsetAt = (ms) => Date.parse(`${dateTime(ms).replace(" ", "T")}Z`) - Math.floor(ms / 1000) * 1000;

/**
 * A typed time as RFC 3339, or undefined. Without a day it is on that of `near`, and without a zone on the segment's clock.
 * @param {string} typed
 * @param {Time | null | undefined} near
 * @returns {Time | undefined}
 */
export function readTime(typed, near) {
  const form = /^(?:(\d{4}-\d\d-\d\d)[ T])?(\d\d?):(\d\d)(?::(\d\d)(?:\.(\d{1,9}))?)?(Z|[+-]\d\d:\d\d)?$/;
  const [, day = dateTime(near).slice(0, 10), hour, minute, second = "00", part = "", zone] =
    form.exec(typed.trim()) ?? [];
  const wall = Date.parse(`${day}T${hour?.padStart(2, "0")}:${minute}:${second}${zone ?? "Z"}`);
  if (!(wall > 0)) return;
  const whole = new Date(zone ? wall : wall - offsetAt(wall - offsetAt(wall))).toISOString().slice(0, 19);
  // A time copied from the page has lost its last digits, and still means its record.
  return `${whole}.${part.padEnd(9, part.length >= 3 ? "9" : "0")}Z`;
}
