// The register of trades.

import { decimal, figure, text, useSearch } from "../../lib/columns.js";
import { Badge, Empty, Facts, Panel } from "../../lib/controls.js";
import { html } from "../../lib/dom.js";
import { useFeed, useTable } from "../../lib/feed.js";
import { cash, count, date, dateTime, describe, millions, percent, price, words } from "../../lib/format.js";
import { useRoute } from "../../lib/route.js";
import { Table } from "../../lib/table.js";
import { aligned } from "../market/figures.js";
import { Command } from "./command.js";
import { Records } from "./parts.js";

/** @typedef {import("../../lib/table.js").Column<RegisterRow>} Column */

/** @param {RegisterRow} it */
export const numberOf = (it) => it.trade;

/** The columns that say which trade a row is. @returns {Column[]} */
export function useTradeColumns() {
  const [instruments, { now }] = [useTable("instruments"), useFeed()];
  /** @param {Time} at */
  const when = (at) =>
    dateTime(at)
      .replace(dateTime(now).slice(0, 11), "")
      .replace(/^\d{4}-(.{11}).*/, "$1");
  return [
    figure("Trade", 7, numberOf, String),
    text("Time", 10, (it) => it.at, when),
    text("Instrument", 21, (it) => describe(instruments.get(it.instrument)) || it.instrument),
    text("Buyer", 8, (it) => it.buyer),
    text("Seller", 8, (it) => it.seller),
    decimal("Price", 9, (it) => it.price, aligned),
    figure("Qty, m", 8, (it) => it.qty, millions),
  ];
}

/** One trade in a sentence. @param {{ it: RegisterRow }} props */
export function TradeLine({ it }) {
  const instrument = useTable("instruments").get(it.instrument);
  return html`<p class="strong">Trade ${it.trade}: ${it.seller} sold ${millions(it.qty)} m ${describe(instrument) || it.instrument}
    ${" "}to ${it.buyer} at ${price(it.price, instrument)}</p>`;
}

/** What a command about this trade is given. @param {RegisterRow} it */
export const about = (it) => ({ given: { trade: it.trade }, context: html`<${TradeLine} it=${it} />` });

/** @param {{ it: RegisterRow, state: string }} props */
function Trade({ it, state }) {
  const instrument = useTable("instruments").get(it.instrument);
  const exclusion = { trade: it.trade, excluded: !it.excluded };
  return html`<div class="form">
    ${
      !it.cancelled &&
      html`<div class="row actions">
        <${Command} op="cancel_trade" ask=${["cause"]} ...${about(it)}>Cancel trade<//>
        <${Command} op="amend_trade" ...${about(it)}>Amend price<//>
        <${Command} op="exclude_trade" ...${about(it)} given=${exclusion}>${it.excluded ? "Put back on list" : "Exclude from list"}<//>
        ${it.awaits_ccp && html`<${Command} op="ccp_confirm" ...${about(it)}>CCP confirms<//>`}
      </div>`
    }
    <${Facts} pairs=${[
      ["State", state],
      ["Cause", words(it.cause)],
      ["Time", dateTime(it.at)],
      ["Instrument", it.instrument],
      ["Buyer", it.buyer],
      ["Seller", it.seller],
      [words(instrument?.quoting ?? "price"), price(it.price, instrument)],
      ["Quantity", count(it.qty)],
      ["Yield, %", percent(it.yield_pct)],
      ["Cash", cash(it.cash)],
      ["Settles", date(it.settlement)],
      ["Ends", date(it.end)],
      ["End cash", cash(it.end_cash)],
      ["Method", words(it.method)],
      ["Clearing", it.ccp ? "CCP" : "Bilateral"],
      ["Publication", it.deferred && "Deferred"],
      ["Registered", it.late && "Late"],
      ["Record", html`<${Records} records=${[it.seq]} />`],
    ]} />
  </div>`;
}

export function Register() {
  const [feed, register, disputes] = [useFeed(), useTable("register"), useTable("disputes")];
  const [[number = "", setNumber], [search, matches]] = [useRoute("trade"), useSearch("Trade, firm, bond or state")];
  const instruments = useTable("instruments");
  /** @param {RegisterRow} it */
  const stateOf = (it) =>
    Object.entries({
      Cancelled: it.cancelled,
      Disputed: disputes.get(String(it.trade))?.open,
      Excluded: it.excluded,
      "Awaits CCP": it.awaits_ccp,
      Amended: it.cause === "amended",
    }).find(([, holds]) => holds)?.[0] ?? "Stands";
  /** @param {string} state */
  const showState = (state) =>
    state === "Stands" ? state : html`<${Badge} tone=${state === "Cancelled" ? "bad" : "warn"}>${state}<//>`;
  const rows = [...register.values()]
    .filter((it) =>
      matches(it.trade, it.instrument, describe(instruments.get(it.instrument)), it.buyer, it.seller, stateOf(it)),
    )
    .sort((a, b) => b.trade - a.trade);
  /** @type {Column[]} */
  const columns = [
    ...useTradeColumns(),
    decimal("Cash", 15, (it) => it.cash, cash),
    { ...text("Settles", 10, (it) => it.settlement, date), tone: "wide" },
    text("Method", 11, (it) => words(it.method)),
    text("State", 13, stateOf, showState),
  ];
  const chosen = register.get(number);
  return html`<div class="page with-detail">
    <${Panel} title="Register: the latest trades" tools=${html`${search}<a href=${`${feed.path}/blotter.csv`} download>Export CSV</a>`}>
      <${Table} label="Register" columns=${columns} rows=${rows} keyOf=${numberOf} selected=${chosen?.trade}
        onSelect=${(/** @type {RegisterRow} */ it) => setNumber(String(it.trade))} toneOf=${(/** @type {RegisterRow} */ it) => it.cancelled && "dim"}
        empty=${register.size ? "No trade fits the search." : "No trades yet. Each appears here as it is made."} />
    <//>
    <${Panel} title=${chosen ? `Trade ${chosen.trade}` : "Trade"}>
      ${chosen ? html`<${Trade} it=${chosen} state=${stateOf(chosen)} />` : html`<${Empty}>Choose a trade to see it whole.<//>`}
    <//>
  </div>`;
}
