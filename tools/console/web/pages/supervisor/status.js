// Every segment at a glance, and the chosen one's instruments.

import { decimal, emptyText, figure, text, useSearch } from "../../lib/columns.js";
import { Badge, Check, Countdown, Empty, Panel } from "../../lib/controls.js";
import { html, useState } from "../../lib/dom.js";
import { useFeed, useSegment, useTable } from "../../lib/feed.js";
import { describe, time, words } from "../../lib/format.js";
import { link } from "../../lib/route.js";
import { Table } from "../../lib/table.js";
import { aligned } from "../market/figures.js";
import { Notices } from "../market/tape.js";
import { Command } from "./command.js";
import { useMayChange } from "./confirm.js";
import { useStatus } from "./parts.js";

/** @template Row @typedef {import("../../lib/table.js").Column<Row>} Column */

/** @param {number} number */
const flagged = (number) => html`<span class=${number ? "warn strong" : "dim"}>${number}</span>`;

/** @type {Column<SegmentStatus>[]} */
const SEGMENT_COLUMNS = [
  text("Segment", 22, (it) => it.name),
  {
    title: "Phase",
    width: 14,
    cell: (it) =>
      it.suspended
        ? html`<${Badge} tone="bad">Suspended<//>`
        : html`<${Badge} tone=${it.phase === "open" ? "good" : "warn"}>${words(it.phase)}<//>`,
  },
  { title: "Ends in", width: 8, figure: true, cell: (it) => html`<${Countdown} until=${it.until} />` },
  figure("Listed", 6, (it) => it.instruments),
  figure("Stopped", 8, (it) => it.stopped_instruments.length, flagged),
  figure("Members", 8, (it) => it.participants),
  figure("Quotes", 7, (it) => it.quotes),
  { ...figure("Matches", 8, (it) => it.pending_matches), tone: "wide" },
  { ...figure("Requests", 9, (it) => it.open_requests), tone: "wide" },
  figure("Trades", 8, (it) => it.trades),
  { ...figure("Records", 12, (it) => it.records), tone: "wide" },
  figure("Disputes", 8, (it) => it.disputes.length, flagged),
  figure("Alerts", 6, (it) => it.alerts.length, flagged),
];

/** What needs a supervisor in a segment, each with where to go. @param {SegmentStatus} it */
function concerns(it) {
  /** @param {string} say @param {Record<string, string>} [place] */
  const concern = (say, place = { page: "status" }) => ({ segment: it.name, say, place });
  const stopped = it.stopped_instruments.filter(([, state]) => state === "halted" || state === "suspended");
  return [
    ...(it.suspended ? [concern("The whole segment is suspended.")] : []),
    ...(it.low_on_space ? [concern("The journal's disk is low on space.")] : []),
    ...it.suspended_classes.map((name) => concern(`The class ${name} is suspended.`)),
    ...stopped.map(([symbol, state]) => concern(`${symbol} is ${state}.`)),
    ...it.disputes.map(({ trade }) =>
      concern(`Trade ${trade} is in dispute.`, { page: "trades", tab: "disputes", trade: String(trade) }),
    ),
    ...it.suspended_participants.map((member) => concern(`${member} is suspended.`, { page: "members", member })),
    ...it.alerts.map((alert) => concern(alert.text)),
  ];
}

/** @param {{ status: ReturnType<typeof useStatus> }} props */
function Concerns({ status }) {
  const [causes, all] = [status.data?.health.causes ?? [], status.data?.segments.flatMap(concerns) ?? []];
  return html`<${Panel} title=${`Needs attention (${causes.length + all.length})`} area="alerts">
    <ul class="lines">
      ${causes.map((cause) => html`<li><b class="bad">Venue</b><span>${cause}</span></li>`)}
      ${all.map(({ segment, say, place }) => html`<li><a href=${link({ segment, ...place })}>${segment}</a><span>${say}</span></li>`)}
    </ul>
    ${causes.length + all.length === 0 && html`<${Empty}>${emptyText(status, "No alert, halt or dispute in any segment.")}<//>`}
  <//>`;
}

/** @param {InstrumentRow} it */
const isStopped = (it) => it.state === "halted" || it.state === "suspended";

/** @param {{ it: InstrumentRow }} props */
function Switch({ it }) {
  const shared = { given: { instrument: it.instrument }, context: html`<p class="strong">${describe(it)}</p>` };
  const resume = html`<${Command} op="resume" ask=${["reference_price"]} ...${shared}>Resume<//>`;
  const suspend = html`<${Command} op="suspend" ask=${["expected_until"]} ...${shared}>Suspend<//>`;
  return isStopped(it) || it.state === "removed" ? resume : it.state === "trading" && suspend;
}

function Instruments() {
  const [segment, instruments, books] = [useSegment(), useTable("instruments"), useTable("books")];
  const [search, matches] = useSearch("Search instruments");
  const [onlyStopped, setOnlyStopped] = useState(false);
  const rows = [...instruments.values()]
    .filter((it) => it.state !== "collateral" && (isStopped(it) || !onlyStopped))
    .filter((it) => matches(it.instrument, describe(it), it.state))
    .sort((a, b) => Number(isStopped(b)) - Number(isStopped(a)) || a.maturity?.localeCompare(b.maturity));
  /** @type {(title: string, value: (book?: BookRow) => Decimal | undefined) => Column<InstrumentRow>} */
  const quoted = (title, value) => decimal(title, 8, (it) => value(books.get(it.instrument)), aligned);
  /** @param {string} state */
  const showState = (state) =>
    state === "trading" ? "Trading" : html`<${Badge} tone=${state === "halted" ? "bad" : "warn"}>${words(state)}<//>`;
  /** @type {Column<InstrumentRow>[]} */
  const columns = [
    text("Symbol", 21, (it) => it.instrument),
    text("Description", 22, (it) =>
      it.quoting === "rate" ? `${it.basket ?? it.isin} ${it.term ?? ""}` : describe(it),
    ),
    text("State", 13, (it) => it.state, showState),
    text("Expected until", 13, (it) => (isStopped(it) ? time(it.expected_until) : "")),
    decimal("Reference", 9, (it) => it.reference_price, aligned),
    { ...quoted("Bid", (book) => book?.bids[0]?.price), tone: "bid" },
    { ...quoted("Ask", (book) => book?.asks[0]?.price), tone: "ask" },
    quoted("Last", (book) => book?.last?.price),
    ...(useMayChange()
      ? [{ title: "", width: 10, cell: (/** @type {InstrumentRow} */ it) => html`<${Switch} it=${it} />` }]
      : []),
  ];
  const tools = html`${search}<${Check} label="Stopped only" value=${onlyStopped} set=${setOnlyStopped} />
    <${Command} op=${segment.suspended ? "resume" : "suspend"} given=${{ all: true }} ask=${["expected_until"]}>
      ${segment.suspended ? "Resume segment" : "Suspend segment"}
    <//>`;
  return html`<${Panel} title=${`Instruments of ${segment.name}`} tools=${tools} area="instruments">
    <${Table} label="Instruments" columns=${columns} rows=${rows} keyOf=${(/** @type {InstrumentRow} */ it) => it.instrument}
      empty=${instruments.size ? "No instrument fits the filter." : "Nothing is listed. Load a file under Controls, Reference data."} />
  <//>`;
}

export function Status() {
  const [status, feed] = [useStatus(), useFeed()];
  /** @param {SegmentStatus} it */
  const choose = (it) => location.assign(link({ segment: it.name, page: "status" }));
  return html`<div class="page venue-status">
    <${Panel} title="Segments" area="segments">
      <${Table} label="Segments" columns=${SEGMENT_COLUMNS} rows=${status.data?.segments ?? []} selected=${feed.segment}
        keyOf=${(/** @type {SegmentStatus} */ it) => it.name} onSelect=${choose} empty=${emptyText(status, "No segment.")} />
    <//>
    <${Concerns} status=${status} />
    <${Instruments} />
    <${Panel} title="Notices" area="notices" tools=${html`<${Command} op="notice">Send a notice<//>`}>
      <${Notices} />
    <//>
  </div>`;
}
