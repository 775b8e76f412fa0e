// The day's alerts, and the figures behind them.

import { decimal, emptyText, figure, text } from "../../lib/columns.js";
import { Badge, Empty, Facts, Panel, Tabs } from "../../lib/controls.js";
import { html, useState } from "../../lib/dom.js";
import { useAsk } from "../../lib/feed.js";
import { dateTime, fixed, time, words } from "../../lib/format.js";
import { Table } from "../../lib/table.js";
import { OpenCase } from "./case-steps.js";
import { Records, SELDOM } from "./parts.js";

/** @template Row @typedef {import("../../lib/table.js").Column<Row>} Column */

/** @param {SurveillanceAlert} it */
const keyOf = (it) => [it.pattern, it.participant, it.counterparty, it.instrument].join("/");

/** @param {Decimal} ratio */
const showRatio = (ratio) => fixed(ratio, 2);

/** @type {Column<SurveillanceAlert>[]} */
const ALERT_COLUMNS = [
  text("Pattern", 17, (it) => words(it.pattern)),
  text("Participant", 10, (it) => it.participant),
  text("With", 8, (it) => it.counterparty),
  text("Instrument", 15, (it) => it.instrument),
  figure("Times", 6, (it) => it.occurrences),
  text("Last", 8, (it) => it.last_at, time),
  text("Detail", undefined, (it) => it.detail),
];

/** @type {Column<OrderRatio>[]} */
const RATIO_COLUMNS = [
  text("Participant", 10, (it) => it.participant),
  text("Instrument", 21, (it) => it.instrument),
  figure("Orders", 11, (it) => it.orders),
  figure("Trades", 8, (it) => it.trades),
  figure("Rejected", 9, (it) => it.rejected),
  decimal("By number", 12, (it) => it.by_number, showRatio),
  decimal("By volume", 12, (it) => it.by_volume, showRatio),
  { title: "Limit", width: 8, cell: (it) => (it.above_limit ? html`<${Badge} tone="bad">Above<//>` : "Within") },
];

/** @type {Column<MessageRate>[]} */
const RATE_COLUMNS = [
  text("Participant", 10, (it) => it.participant),
  text("Login", 10, (it) => it.login),
  figure("Messages", 12, (it) => it.messages),
  figure("Peak a second", 13, (it) => it.peak),
  figure("Limit", 9, (it) => it.limit),
  figure("Seconds above", 14, (it) => it.breaches),
  { title: "Peak's record", width: 13, cell: (it) => html`<${Records} records=${[it.peak_record]} />` },
];

/** @type {Column<RepoRefusals>[]} */
const REFUSAL_COLUMNS = [
  text("Participant", 10, (it) => it.participant),
  text("Refused", 10, (it) => it.counterparty),
  text("Ground", 20, (it) => words(it.ground)),
  figure("Refusals", 9, (it) => it.refusals),
  figure("Of matches", 11, (it) => it.matches),
  { title: "First records", width: 30, cell: (it) => html`<${Records} records=${it.records.slice(0, 3)} />` },
];

/** @type {Record<string, { title: string, columns: unknown[], none: string }>} */
const FIGURES = {
  ratios: { title: "Order-to-trade ratios", columns: RATIO_COLUMNS, none: "No orders or quotes today." },
  message_rates: { title: "Message rates", columns: RATE_COLUMNS, none: "No messages today." },
  refusals: { title: "Repo refusals", columns: REFUSAL_COLUMNS, none: "No bilateral match was refused today." },
};

/** @param {{ it: SurveillanceAlert }} props */
const Alert = ({ it }) =>
  html`<div class="form">
    <p>${it.detail}</p>
    <${Facts} pairs=${[
      ["Participant", it.participant],
      ["Counterparty", it.counterparty],
      ["Instrument", it.instrument],
      ["Occurrences", it.occurrences],
      ["First", dateTime(it.first_at)],
      ["Last", dateTime(it.last_at)],
    ]} />
    <h3>Its records, in Review</h3>
    <${Records} records=${it.records} />
    <p class="dim">An alert is a reason to ask, and proves nothing.</p>
    <div class="row actions"><${OpenCase} given=${{ participant: it.participant, occurred: dateTime(it.first_at).slice(0, 10), records: it.records }} /></div>
  </div>`;

export function Alerts() {
  /** @type {{ data?: Surveillance, error?: string }} */
  const asked = useAsk("surveillance", {}, SELDOM);
  const [[key, setKey], [part, setPart]] = [useState(""), useState("ratios")];
  const alerts = asked.data?.alerts.toSorted((a, b) => Date.parse(b.last_at) - Date.parse(a.last_at)) ?? [];
  const chosen = alerts.find((it) => keyOf(it) === key) ?? alerts.at(0);
  const { title, columns, none } = FIGURES[part];
  /** @type {object[]} */
  const figures = asked.data?.[/** @type {keyof Surveillance} */ (part)] ?? [];
  const tabs = html`<${Tabs} label="Figures" value=${part} set=${setPart} options=${Object.entries(FIGURES).map(([id, it]) => [id, it.title])} />`;
  return html`<div class="page with-two-lists">
    <${Panel} title=${`Alerts today (${alerts.length})`}>
      <${Table} label="Alerts" columns=${ALERT_COLUMNS} rows=${alerts} keyOf=${keyOf} selected=${chosen && keyOf(chosen)}
        onSelect=${(/** @type {SurveillanceAlert} */ it) => setKey(keyOf(it))} empty=${emptyText(asked, "No pattern has been found today.")} />
    <//>
    <${Panel} title=${chosen ? words(chosen.pattern) : "Alert"} area="detail">
      ${chosen ? html`<${Alert} it=${chosen} />` : html`<${Empty}>An alert's records are linked from here.<//>`}
    <//>
    <${Panel} title="Today's figures" tools=${tabs}>
      <${Table} key=${part} label=${title} columns=${columns} rows=${figures} keyOf=${(/** @type {object} */ it) => figures.indexOf(it)}
        empty=${emptyText(asked, none)} />
    <//>
  </div>`;
}
