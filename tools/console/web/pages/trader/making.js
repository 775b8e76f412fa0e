// A market maker's day against its obligations.

import { Badge, Check, Empty, Panel } from "../../lib/controls.js";
import { html, useRef, useState } from "../../lib/dom.js";
import { useAsk, useTable } from "../../lib/feed.js";
import { date, fixed, words } from "../../lib/format.js";
import { Table } from "../../lib/table.js";
import { Filter, matches } from "../market/bonds.js";
import { numeric } from "../market/figures.js";
import { nameOf } from "../market/tape.js";

/** @typedef {import("../../lib/table.js").Column<DutyRow>} Column */

/** @param {MeRow | undefined} me */
export const isMaker = (me) => Boolean(me?.rights.includes("quote"));

/** The firm's figures for the day, if it has duties. @param {number} everyMs */
export function useDuties(everyMs) {
  /** @type {{ data?: { makers: DutyFigures[] }, error?: string }} */
  const { data, error } = useAsk("making", isMaker(useTable("me").get("me")) ? {} : undefined, { everyMs });
  // The last figures stay while the connection is lost, as the prices do.
  const last = useRef(data);
  last.current = data ?? last.current;
  return { figures: last.current?.makers[0], isKnown: Boolean(last.current), error };
}

/** Such as 4:45:00. @param {Decimal | number | undefined} seconds */
function duration(seconds) {
  if (seconds == null) return "";
  const whole = Math.floor(Number(seconds));
  const parts = [Math.floor(whole / 60) % 60, whole % 60].map((part) => String(part).padStart(2, "0"));
  return [Math.floor(whole / 3600), ...parts].join(":");
}

/** The percentage of the least time that scores. @param {DutyRow} row */
function progress(row) {
  const [done, needed] = [Number(row.quoted_seconds), Number(row.needed_seconds)];
  return needed ? Math.floor((100 * done) / (done + needed)) : 100;
}

/**
 * @param {DutyRow} row
 * @param {DutyFigures} figures
 * @param {Set<string>} twoWay The bonds on which the firm has a two-sided quote now.
 * @returns {[string, "good" | "warn" | "bad" | undefined]}
 */
function standing(row, { seconds_left }, twoWay) {
  if (row.score == null && !Number(row.needed_seconds)) return ["Nothing owed", undefined];
  if (!Number(row.needed_seconds)) return ["Time met", "good"];
  if (Number(row.needed_seconds) > seconds_left) return ["Out of time", "bad"];
  return twoWay.has(row.isin) ? ["Quoting", undefined] : ["Not quoting", "warn"];
}

/**
 * @param {string} title
 * @param {Exclude<keyof DutyRow, "allocated">} field
 * @param {(value: Decimal | undefined) => string} show
 * @param {string} [tone]
 * @returns {Column}
 */
const figure = (title, field, show, tone) => ({
  title,
  tone,
  width: title.length + 2,
  figure: true,
  cell: (row) => show(row[field]),
  sort: (row) => numeric(row[field]),
});

/** @param {Decimal | undefined} value */
const tenths = (value) => fixed(value, 1);

/** @param {{ figures: DutyFigures }} props */
function Duties({ figures }) {
  const [instruments, quotes] = [useTable("instruments"), useTable("quotes")];
  const [text, setText] = useState("");
  const [onlyShort, setOnlyShort] = useState(false);
  const twoWay = new Set([...quotes.values()].filter((it) => it.bid && it.ask).map((it) => it.instrument));
  /** @param {DutyRow} row */
  const name = (row) => nameOf(instruments, row.isin);
  /** @param {DutyRow} row */
  const state = (row) => standing(row, figures, twoWay);
  /** @type {Column[]} */
  const columns = [
    { title: "Bond", width: 20, cell: name, sort: (row) => instruments.get(row.isin)?.maturity },
    { title: "ISIN", width: 13, tone: "dim", cell: (row) => row.isin, sort: (row) => row.isin },
    {
      title: "Duty",
      width: 8,
      cell: (row) => (row.allocated ? "Allocated" : "Other"),
      sort: (row) => Number(!row.allocated),
    },
    {
      title: "Progress",
      width: 20,
      sort: progress,
      cell: (row) => html`<span class="progress"><progress max="100" value=${progress(row)} />${progress(row)}%</span>`,
    },
    figure("Quoted", "quoted_seconds", duration),
    figure("Needed", "needed_seconds", duration),
    figure("Exempt", "exempt_seconds", duration, "wide dim"),
    figure("Market time", "market_seconds", duration, "dim"),
    figure("Spread", "average_spread", tenths),
    figure("Maximum", "maximum_spread", tenths),
    figure("Market spread", "market_spread", tenths, "dim"),
    figure("Score", "score", tenths, "strong"),
    {
      title: "State",
      width: 14,
      sort: (row) => state(row)[0],
      cell: (row) => html`<${Badge} tone=${state(row)[1]}>${state(row)[0]}<//>`,
    },
  ];
  const rows = figures.bonds
    .filter((row) => (!onlyShort || Number(row.needed_seconds) > 0) && matches(`${name(row)} ${row.isin}`, text))
    .sort((one, other) => Number(other.allocated) - Number(one.allocated));
  const tools = html`<${Filter} value=${text} set=${setText} placeholder="/  Bond or ISIN" />
    <${Check} label="Short of time" value=${onlyShort} set=${setOnlyShort} />`;
  const title = html`By bond <span class="dim">Spreads are in hundredths of a point, or basis points for a bond quoted in yield</span>`;
  return html`<${Panel} title=${title} tools=${tools}>
    <${Table} label="Obligations" columns=${columns} rows=${rows} keyOf=${(/** @type {DutyRow} */ row) => row.isin}
      empty=${figures.bonds.length ? "No bond fits the filters." : "No bond is allocated to your firm, and it has quoted none today."} />
  <//>`;
}

export function Making() {
  const { figures, isKnown, error } = useDuties(5000);
  if (!figures) {
    const why = isKnown
      ? "Your firm has no quoting obligations on this segment today."
      : "Working out today's figures…";
    return html`<div class="page"><${Panel} title="Market making"><${Empty}>${error ?? why}<//><//></div>`;
  }
  return html`<div class="page making">
    <${Panel} title=${html`Market making, ${date(figures.date)} <span class="dim">${figures.is_over ? "Final" : "Scores are as if the day ended now"}</span>`}>
      <dl class="scores">
        <div><dt>Left in the session</dt><dd>${duration(figures.seconds_left)}</dd></div>
        ${figures.totals.map(
          ({ scope, bonds, score, market_score }) => html`<div><dt>${words(scope)} bonds (${bonds})</dt>
            <dd>${score ? `${tenths(score)}%` : "–"} <small class="dim">market ${market_score ? `${tenths(market_score)}%` : "–"}</small></dd></div>`,
        )}
      </dl>
    <//>
    <${Duties} figures=${figures} />
  </div>`;
}
