// A sortable table that draws only the rows in view, and works from the keyboard.

import { classes, html, useLayoutEffect, useMemo, useRef, useState } from "./dom.js";

/** As `--row` in base.css. */
const ROW_PX = 22;
const SPARE_ROWS = 6;

/**
 * @template Row
 * @typedef {object} Column
 * @property {string} title
 * @property {(row: Row) => Children} cell
 * @property {(row: Row) => string | number | undefined} [sort] Makes it sortable. Rows without a value go last.
 * @property {boolean} [figure] Aligns it to the right.
 * @property {number} [width] In characters. Columns without one share what is left.
 * @property {string} [tone] A class for its cells, such as `bid`, `ask`, `dim`, or `wide` for a wide screen only.
 * @property {(row: Row) => void} [pick] What a click on its cell does, besides selecting the row.
 */

/**
 * @template Row
 * @typedef {object} TableProps
 * @property {string} label
 * @property {Column<Row>[]} columns
 * @property {Row[]} rows
 * @property {(row: Row) => string | number} keyOf
 * @property {string} empty What to say when there are no rows.
 * @property {string | number} [selected] A row's key.
 * @property {(row: Row) => void} [onSelect] On a click, or an arrow key.
 * @property {(row: Row) => void} [onOpen] On Enter, or a double click.
 * @property {(row: Row) => string | false | undefined} [toneOf] A class for a row, such as `struck` or `dim`.
 */

/**
 * @template Row
 * @param {Row[]} rows
 * @param {Column<Row>["sort"]} value
 * @param {number} direction
 */
function sorted(rows, value, direction) {
  if (!value) return rows;
  /** @param {string | number | undefined} it */
  const isMissing = (it) => it === undefined || it === "" || Number.isNaN(it);
  return rows.toSorted((one, other) => {
    const [a = "", b = ""] = [value(one), value(other)];
    return Number(isMissing(a)) - Number(isMissing(b)) || (a < b ? -direction : a > b ? direction : 0);
  });
}

/**
 * @template Row
 * @param {TableProps<Row>} props
 */
export function Table({ label, columns, rows: given, keyOf, empty, selected, onSelect, onOpen, toneOf }) {
  const box = useRef(/** @type {HTMLDivElement | null} */ (null));
  const [order, setOrder] = useState({ column: -1, direction: 1 });
  const [view, setView] = useState({ first: 0, length: 50 });
  const rows = useMemo(() => sorted(given, columns[order.column]?.sort, order.direction), [given, order]);

  const measure = () => {
    const { scrollTop = 0, clientHeight = 0 } = box.current ?? {};
    const first = Math.max(0, Math.floor(scrollTop / ROW_PX) - SPARE_ROWS);
    setView({ first, length: Math.ceil(clientHeight / ROW_PX) + 2 * SPARE_ROWS });
  };
  useLayoutEffect(() => {
    const observer = new ResizeObserver(measure);
    if (box.current) observer.observe(box.current);
    return () => observer.disconnect();
  }, []);

  /** @param {KeyboardEvent} event */
  const move = (event) => {
    const [scroller, place] = [box.current, rows.findIndex((row) => keyOf(row) === selected)];
    if (!scroller || event.target !== scroller) return;
    if (event.key === "Enter" && rows[place]) {
      event.preventDefault();
      return onOpen?.(rows[place]);
    }
    const page = Math.floor(scroller.clientHeight / ROW_PX) - 1;
    const step = { ArrowDown: 1, ArrowUp: -1, PageDown: page, PageUp: -page, End: 1e9, Home: -1e9 }[event.key];
    if (!step || !onSelect || !rows.length) return;
    event.preventDefault();
    const next = Math.max(0, Math.min(rows.length - 1, place + step));
    scroller.scrollTop = Math.max(
      (next + 2) * ROW_PX - scroller.clientHeight,
      Math.min(scroller.scrollTop, next * ROW_PX),
    );
    onSelect(rows[next]);
  };

  /**
   * @param {Column<Row>} column
   * @param {number} index
   */
  const heading = ({ title, sort, figure, width, tone }, index) => {
    const direction = order.column === index ? order.direction : 0;
    const turn = () => setOrder({ column: direction < 0 ? -1 : index, direction: direction > 0 ? -1 : 1 });
    return html`<th scope="col" class=${classes(figure && "figure", tone)} style=${width && { width: `${width + 2}ch` }}
      aria-sort=${["descending", undefined, "ascending"][direction + 1]}>
      ${sort ? html`<button type="button" onClick=${turn}>${title}${["▼", "", "▲"][direction + 1]}</button>` : title}
    </th>`;
  };

  /** @param {Row} row */
  const line = (
    row,
  ) => html`<tr key=${keyOf(row)} data-key=${keyOf(row)} aria-selected=${onSelect && keyOf(row) === selected}
    class=${toneOf?.(row) || undefined} onClick=${() => onSelect?.(row)} onDblClick=${() => onOpen?.(row)}>
    ${columns.map(({ cell, figure, tone, pick }) => {
      const content = cell(row);
      return html`<td class=${classes(figure && "figure", tone, pick && "pick")} onClick=${pick && (() => pick(row))}
        title=${!figure && typeof content === "string" ? content : undefined}>${content}</td>`;
    })}
  </tr>`;

  const first = Math.min(view.first, Math.max(0, rows.length - view.length));
  const shown = rows.slice(first, first + view.length);
  /** @param {number} rowCount */
  const gap = (rowCount) =>
    rowCount > 0 && html`<tr aria-hidden="true" style=${{ height: `${rowCount * ROW_PX}px` }} />`;
  return html`<div class="table" ref=${box} tabindex="0" role="region" aria-label=${label} onScroll=${measure} onKeyDown=${move}>
    <table aria-rowcount=${rows.length}>
      <thead><tr>${columns.map(heading)}</tr></thead>
      <tbody>${gap(first)}${shown.map(line)}${gap(rows.length - first - shown.length)}</tbody>
    </table>
    ${rows.length === 0 && html`<p class="empty">${empty}</p>`}
  </div>`;
}
