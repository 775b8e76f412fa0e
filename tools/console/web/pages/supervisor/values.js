// From what is typed in a form to a command's values, and from those to words.

import { count, dateTime, readDecimal, words } from "../../lib/format.js";

const TIME = /^(?:(\d{4}-\d\d-\d\d)[ T])?(\d?\d):(\d\d)(?::(\d\d)(\.\d{1,9})?)?$/;

/**
 * A time on the segment's clock, as RFC 3339. Undefined if that clock never shows it.
 * @param {string} typed With no date, it is on the day of `now`.
 * @param {number} now
 */
export function readTime(typed, now) {
  const [, day = dateTime(now).slice(0, 10), hour, minute, second = "00", part = ""] = TIME.exec(typed.trim()) ?? [];
  const wall = `${day}T${hour?.padStart(2, "0")}:${minute}:${second}`;
  const asUtc = Date.parse(`${wall}Z`);
  if (!asUtc) return;
  /** @param {number} at */
  const offsetAt = (at) => Date.parse(`${dateTime(at).replace(" ", "T")}Z`) - at;
  const offset = offsetAt(asUtc - offsetAt(asUtc));
  if (dateTime(asUtc - offset) !== wall.replace("T", " ")) return;
  return `${wall}${part}${offset < 0 ? "-" : "+"}${new Date(Math.abs(offset)).toISOString().slice(11, 16)}`;
}

/** @param {string} typed */
const readWhole = (typed) =>
  /^(\d{1,15}|\d{1,3}(,\d{3}){1,4})$/.test(typed) ? Number(typed.replaceAll(",", "")) : undefined;

/** @typedef {{ example: string, wanted: string, read: (typed: string, now: number) => unknown }} Reader */

/** @type {Reader} */
const DECIMAL = { example: "", wanted: "a number", read: readDecimal };

/** @type {Record<string, Reader>} */
const READERS = {
  Price: DECIMAL,
  Percent: { ...DECIMAL, example: "%" },
  Cash: DECIMAL,
  Qty: { example: "whole units, not millions", wanted: "a whole number, such as 5,000,000", read: readWhole },
  Timestamp: {
    example: "HH:MM:SS, or YYYY-MM-DD HH:MM:SS",
    wanted: "a time on the segment's clock, such as 10:02 or 2027-03-01 10:02:30",
    read: readTime,
  },
  Date: {
    example: "YYYY-MM-DD",
    wanted: "a date, such as 2027-03-01",
    read: (typed) => (/^\d{4}-\d\d-\d\d$/.test(typed) ? typed : undefined),
  },
};

/** @param {Blank} blank @returns {Reader} */
export const readerOf = ({ takes: { type = "" } }) =>
  /^U\d+$/.test(type)
    ? { example: "", wanted: "a whole number", read: readWhole }
    : (READERS[type] ?? { example: "", wanted: "", read: (typed) => typed });

/** Whether a list is typed on one line. Prices are not, since a comma may be their decimal mark. @param {Blank} list */
export const isOneLine = ({ takes: { fields = [] } }) => fields.length === 1 && fields[0].takes.type !== "Price";

/** The key of one box of a list. @param {Blank} list @param {number} row @param {Blank} column */
export const boxOf = (list, row, column) => `${list.name}.${row}.${column.name}`;

/** The rows of a list in which something is typed. @param {Blank} list @param {Typed} typed */
export function rowsOf(list, typed) {
  const boxes = Object.keys(typed).filter((key) => key.startsWith(`${list.name}.`) && typed[key].trim());
  return [...new Set(boxes.map((key) => Number(key.split(".")[1])))].sort((a, b) => a - b);
}

/**
 * What is left empty is left out.
 * @param {Blank[]} blanks
 * @param {Typed} typed
 * @param {number} now
 * @returns {{ values: Values, problems: string[] }}
 */
export function readForm(blanks, typed, now) {
  /** @type {string[]} */
  const problems = [];
  /** @param {Blank} blank @param {string | undefined} given @param {string} label */
  const one = (blank, given, label) => {
    const text = given?.trim();
    if (!text && blank.required) problems.push(`${label} is needed.`);
    if (!text) return;
    if (blank.takes.kind === "flag") return text === "true";
    const { read, wanted } = readerOf(blank);
    const value = read(text, now);
    if (value === undefined) problems.push(`${label} must be ${wanted}.`);
    return value;
  };
  /** @param {Blank} list */
  const entries = (list) => {
    const columns = list.takes.fields ?? [];
    const rows = isOneLine(list)
      ? (typed[list.name]?.match(/[^\s,;]+/g) ?? []).map((text) => [text])
      : rowsOf(list, typed).map((row) => columns.map((column) => typed[boxOf(list, row, column)]));
    return rows.map((texts, row) => {
      const cells = columns.map((column, at) => [column.name, one(column, texts[at], boxLabel(list, row, column))]);
      return columns[0].name === "value" ? cells[0][1] : Object.fromEntries(cells);
    });
  };
  const pairs = blanks.map((blank) => [
    blank.name,
    blank.takes.kind === "list" ? entries(blank) : one(blank, typed[blank.name], titleOf(blank.name)),
  ]);
  return { values: Object.fromEntries(pairs.filter(([, value]) => inWords(value))), problems };
}

/** @param {Blank} list @param {number} row @param {Blank} column */
export const boxLabel = (list, row, column) =>
  `${words(list.name)} ${row + 1}${list.takes.fields?.length === 1 ? "" : ` ${column.name}`}`;

/**
 * A value as it is shown for confirmation. Nothing, or an empty list, gives "".
 * @param {unknown} value
 * @returns {string}
 */
export function inWords(value) {
  if (value == null) return "";
  if (typeof value === "boolean") return value ? "Yes" : "No";
  if (typeof value === "number") return value < 100_000 ? String(value) : count(value);
  if (Array.isArray(value)) return value.map(inWords).join("; ");
  if (typeof value === "object") return Object.values(value).map(inWords).filter(Boolean).join(" / ");
  return String(value).replace(/^(\d{4}-\d\d-\d\d)T([\d:.]+)([+-]\d\d:\d\d)$/, "$1 $2 (UTC$3)");
}

/** A field's or a command's name, with its acronyms in capitals. @param {string} name */
export const titleOf = (name) => words(name).replace(/\b(ccp|isin|lei|lis|ssti)\b/gi, (it) => it.toUpperCase());

/** @param {Values} values @returns {[string, string][]} */
export const pairsOf = (values) => Object.entries(values).map(([name, value]) => [titleOf(name), inWords(value)]);

/** The schema's words, for someone who sees empty boxes and no nulls. @param {string} meaning */
export const plain = (meaning) =>
  meaning
    .replaceAll("`", "")
    .replaceAll("Null if", "Leave it empty if")
    .replaceAll("Null ", "Left empty, it ")
    .replaceAll("is null", "is left empty");

/**
 * A field of a form that the schema does not describe.
 * @param {string} name With `?` after it if it may be left empty.
 * @param {string | string[]} takes A type of the schema, `text`, `flag`, or the words to choose from.
 * @param {string} meaning
 * @returns {Blank}
 */
export const blank = (name, takes, meaning) => ({
  name: name.replace("?", ""),
  meaning,
  required: !name.endsWith("?"),
  takes: Array.isArray(takes)
    ? { kind: "word", words: takes.map((word) => [word, ""]) }
    : takes === "text" || takes === "flag"
      ? { kind: takes }
      : { kind: "value", type: takes },
});
