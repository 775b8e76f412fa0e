// A Major Market Incident: its period, the trades that it would cancel, and its declaration.

import { emptyText } from "../../lib/columns.js";
import { Badge, Empty, Outcome, Panel, submits } from "../../lib/controls.js";
import { html, useState } from "../../lib/dom.js";
import { useAsk, useFeed, useTable } from "../../lib/feed.js";
import { count, dateTime, millions } from "../../lib/format.js";
import { Table } from "../../lib/table.js";
import { Command } from "./command.js";
import { Blanks } from "./form.js";
import { useStatus } from "./parts.js";
import { numberOf, useTradeColumns } from "./register.js";
import { blank, readForm, readTime } from "./values.js";

/** @typedef {{ from: Time, until: Time, additions?: { trade: number }[] }} Period */

/** @type {Blank[]} */
const BLANKS = [
  blank("from", "Timestamp", "Its first instant."),
  blank("until?", "Timestamp", "Its last instant. Left empty, it is the moment of the preview."),
  {
    name: "additions",
    meaning: "The numbers of trades outside the period that it affected.",
    takes: { kind: "list", fields: [blank("trade", "U64", "")] },
  },
];

/** @param {{ period: Period }} props */
function Preview({ period }) {
  const [excepted, setExcepted] = useState(/** @type {number[]} */ ([]));
  const [register, added] = [useTable("register"), period.additions?.map(({ trade }) => trade) ?? []];
  /** @type {{ data?: { rows: RegisterRow[] }, error?: string }} */
  const asked = useAsk("incident", { from: period.from, until: period.until, additions: added.join(",") });
  const rows = asked.data?.rows.map((it) => register.get(String(it.trade)) ?? it) ?? [];
  const doomed = rows.filter((it) => !it.cancelled && !excepted.includes(it.trade));
  /** @param {number} trade */
  const toggle = (trade) =>
    setExcepted(excepted.includes(trade) ? excepted.filter((it) => it !== trade) : [...excepted, trade]);
  /** @param {RegisterRow} it */
  const fate = (it) =>
    it.cancelled
      ? html`<${Badge} tone="bad">Cancelled<//>`
      : excepted.includes(it.trade)
        ? html`<${Badge} tone="good">Stands<//>`
        : html`<${Badge} tone="warn">${added.includes(it.trade) ? "Added: to cancel" : "To cancel"}<//>`;
  /** @param {RegisterRow} it */
  const exception = (it) =>
    !it.cancelled &&
    !added.includes(it.trade) &&
    html`<label class="check"><input type="checkbox" aria-label=${`Except trade ${it.trade}`}
      checked=${excepted.includes(it.trade)} onChange=${() => toggle(it.trade)} /></label>`;
  const columns = [
    ...useTradeColumns(),
    { title: "Except", width: 7, cell: exception },
    { title: "Effect", width: 20, cell: fate },
  ];
  const total = `${count(doomed.length)} of ${count(rows.length)} trades, for ${millions(doomed.reduce((sum, it) => sum + it.qty, 0))} m`;
  const context = html`<p class="strong">It cancels ${total}, and cannot be undone. All participants are told your reason.</p>
    ${doomed.length > 0 && html`<p class="summary">Trades: ${doomed.map(numberOf).join(", ")}</p>`}`;
  const isSpent = !doomed.length && rows.some((it) => it.cancelled);
  const tools = html`<${Command} op="incident" ask=${[]} context=${context} disabled=${!asked.data || isSpent}
    given=${{ ...period, exceptions: excepted.map((trade) => ({ trade })) }}>Declare the incident<//>`;
  const title = `${dateTime(period.from)} to ${dateTime(period.until)}${asked.data ? `: would cancel ${total}` : ""}`;
  return html`<${Panel} title=${title} tools=${tools} area="list">
    <${Table} label="Trades affected" columns=${columns} rows=${rows} keyOf=${numberOf}
      empty=${emptyText(asked, "No standing trade lies in this period.")} />
  <//>`;
}

export function Incidents() {
  const [feed, status] = [useFeed(), useStatus()];
  const [typed, setTyped] = useState(/** @type {Typed} */ ({}));
  const [shown, setShown] = useState(/** @type {{ period?: Period, problem?: string }} */ ({}));
  const preview = () => {
    const { values, problems } = readForm(BLANKS, typed, feed.now);
    // The end is fixed now, or trades that nobody has seen would be cancelled too.
    const until = readTime(`${dateTime(feed.now)}.${String(feed.now % 1000).padStart(3, "0")}`, feed.now);
    const period = /** @type {Period} */ ({ from: "", until, ...values });
    setShown(problems.length ? { problem: problems.join("\n") } : { period });
  };
  /** @param {(typed: Typed) => Typed} update */
  const retype = (update) => {
    setTyped(update);
    setShown({});
  };
  const declared = status.data?.segments.find(({ name }) => name === feed.segment)?.incidents ?? [];
  return html`<div class="page with-two-details form-first">
    <${Panel} title="Period">
      <form class="form" onSubmit=${submits(preview)}>
        <${Blanks} blanks=${BLANKS} typed=${typed} set=${retype} />
        <div class="row"><button class="primary">Preview</button></div>
        <${Outcome} result=${shown.problem && { isGood: false, text: shown.problem }} />
      </form>
    <//>
    ${
      shown.period
        ? html`<${Preview} key=${JSON.stringify(shown.period)} period=${shown.period} />`
        : html`<${Panel} title="Trades affected" area="list">
            <${Empty}>Give the period and press Preview to see the trades that an incident would cancel. A preview changes nothing.<//>
          <//>`
    }
    <${Panel} title="Declared since the venue started">
      <ul class="lines">${declared
        .toReversed()
        .map(
          (it) =>
            html`<li><b>${it.cancelled} cancelled</b><span>${dateTime(it.from)} to ${dateTime(it.until)}<br />${it.note}</span></li>`,
        )}</ul>
      ${declared.length === 0 && html`<${Empty}>${emptyText(status, "None.")}<//>`}
    <//>
  </div>`;
}
