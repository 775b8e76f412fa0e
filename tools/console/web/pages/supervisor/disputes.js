// Disputed trades, their deadlines and the unilateral test.

import { text } from "../../lib/columns.js";
import { Badge, Countdown, Empty, Facts, Panel } from "../../lib/controls.js";
import { html } from "../../lib/dom.js";
import { useNow, useSegment, useTable } from "../../lib/feed.js";
import { dateTime, price, words } from "../../lib/format.js";
import { useRoute } from "../../lib/route.js";
import { Table } from "../../lib/table.js";
import { Arithmetic } from "../market/arithmetic.js";
import { Command } from "./command.js";
import { Records } from "./parts.js";
import { about, TradeLine, useTradeColumns } from "./register.js";

/** @param {{ until: Time }} props */
const Due = ({ until }) =>
  useNow() >= Date.parse(until) ? html`<${Badge} tone="bad">Overdue<//>` : html`<${Countdown} until=${until} />`;

/** @param {DisputedTrade} it */
const askerOf = ({ trade, dispute }) => (dispute.asked_by === "buy" ? trade.buyer : trade.seller);

/** @param {DisputedTrade} it */
const stageOf = ({ trade, dispute, open }) =>
  trade.cancelled ? "Cancelled" : !open && trade.cause === "amended" ? "Amended" : words(dispute.stage);

/** @param {{ it: DisputedTrade }} props */
function Dispute({ it }) {
  const [{ trade, dispute, open, poll }, { kind }] = [it, useSegment()];
  /** @param {Time | undefined} until */
  const deadline = (until) => open && until && html`${dateTime(until)} · <${Due} until=${until} />`;
  /** @param {Decimal | undefined} at */
  const amendment = (at) => ({ ...about(trade), given: { trade: trade.trade, price: at } });
  return html`<div class="form">
    <${TradeLine} it=${trade} />
    ${
      open &&
      html`<div class="row actions">
        <${Command} op="poll" ask=${kind === "bondvision" ? ["values", "polled"] : ["quotes"]} ...${about(trade)}>Run the poll<//>
        ${dispute.price && html`<${Command} op="amend_trade" ...${amendment(dispute.price)}>Amend to ${price(dispute.price)}<//>`}
        <${Command} op="amend_trade" ...${amendment(trade.price)}>Let it stand<//>
        <${Command} op="disclose" ...${about(trade)}>Disclose the parties<//>
      </div>`
    }
    <${Facts} pairs=${[
      ["Stage", stageOf(it)],
      ["Cause", words(trade.cause)],
      ["Traded", dateTime(trade.at)],
      ["Asked by", `${askerOf(it)}, the ${dispute.asked_by === "buy" ? "buyer" : "seller"}`],
      ["Asks for", dispute.price ? `the price ${price(dispute.price)}` : "cancellation"],
      ["In time for the unilateral test", dispute.in_time ? "Yes" : "No: only agreement can cancel it"],
      ["The other party's reply by", deadline(dispute.reply_by)],
      ["Decision by", deadline(dispute.decide_by)],
      ["The trade's record", html`<${Records} records=${[trade.seq]} />`],
    ]} />
    ${poll && html`<${Arithmetic} poll=${poll} />`}
  </div>`;
}

export function Disputes() {
  const [disputes, [number = "", setNumber]] = [useTable("disputes"), useRoute("trade")];
  const rows = [...disputes.values()].sort(
    (a, b) => Number(b.open) - Number(a.open) || Date.parse(a.dispute.decide_by) - Date.parse(b.dispute.decide_by),
  );
  const chosen = disputes.get(number) ?? rows.at(0);
  /** @type {import("../../lib/table.js").Column<DisputedTrade>[]} */
  const columns = [
    ...useTradeColumns().map(({ title, width, figure, cell, sort }) => ({
      title,
      width,
      figure,
      cell: (/** @type {DisputedTrade} */ it) => cell(it.trade),
      sort: (/** @type {DisputedTrade} */ it) => sort?.(it.trade),
    })),
    text("Asked by", 9, askerOf),
    text("Stage", 11, stageOf),
    {
      title: "Decide in",
      width: 9,
      figure: true,
      cell: (it) => it.open && html`<${Due} until=${it.dispute.decide_by} />`,
    },
  ];
  return html`<div class="page with-detail roomy">
    <${Panel} title=${`Disputes: ${rows.filter((it) => it.open).length} open`}>
      <${Table} label="Disputes" columns=${columns} rows=${rows} selected=${chosen?.trade.trade}
        keyOf=${(/** @type {DisputedTrade} */ it) => it.trade.trade} toneOf=${(/** @type {DisputedTrade} */ it) => !it.open && "dim"}
        onSelect=${(/** @type {DisputedTrade} */ it) => setNumber(String(it.trade.trade))}
        empty="No trade is disputed. A party's request appears here at once, with its deadlines." />
    <//>
    <${Panel} title="Dispute">
      ${chosen ? html`<${Dispute} it=${chosen} />` : html`<${Empty}>A dispute's poll and its arithmetic are shown here.<//>`}
    <//>
  </div>`;
}
