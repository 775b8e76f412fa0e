// Columns for a table, a search over its rows, and what it says without any.

import { Field } from "./controls.js";
import { html, useState } from "./dom.js";
import { count } from "./format.js";

/** @template Row @typedef {import("./table.js").Column<Row>} Column */

/** What an empty table says. @param {{ data?: unknown, error?: string }} asked @param {string} none */
export const emptyText = ({ data, error }, none) => error ?? (data ? none : "Loading…");

/**
 * A sortable column of text.
 * @template Row
 * @param {string} title
 * @param {number | undefined} width
 * @param {(row: Row) => string | undefined} value
 * @param {(value: string) => Children} [show]
 * @returns {Column<Row>}
 */
export const text = (title, width, value, show = (it) => it) => ({
  title,
  width,
  sort: (row) => value(row) ?? undefined,
  cell: (row) => show(value(row) ?? ""),
});

/**
 * A sortable column of whole numbers.
 * @template Row
 * @param {string} title
 * @param {number} width
 * @param {(row: Row) => number | undefined} value
 * @param {(value: number) => Children} [show]
 * @returns {Column<Row>}
 */
export const figure = (title, width, value, show = count) =>
  decimal(
    title,
    width,
    (row) => value(row)?.toString(),
    (it) => show(Number(it)),
  );

/**
 * A sortable column of decimals.
 * @template Row
 * @param {string} title
 * @param {number} width
 * @param {(row: Row) => Decimal | undefined} value
 * @param {(value: Decimal, row: NoInfer<Row>) => Children} show
 * @returns {Column<Row>}
 */
export const decimal = (title, width, value, show) => ({
  title,
  width,
  figure: true,
  sort: (row) => Number(value(row) ?? Number.NaN),
  cell: (row) => {
    const it = value(row);
    return it == null ? "" : show(it, row);
  },
});

/**
 * A search box, and whether some texts have all its words.
 * @param {string} placeholder
 * @returns {[Children, (...texts: unknown[]) => boolean]}
 */
export function useSearch(placeholder) {
  const [typed, set] = useState("");
  const wanted = typed.toLowerCase().split(/\s+/);
  return [
    html`<${Field} label="Search" type="search" placeholder=${placeholder} value=${typed} set=${set} />`,
    (...texts) => {
      const all = texts.join(" ").toLowerCase();
      return wanted.every((word) => all.includes(word));
    },
  ];
}
