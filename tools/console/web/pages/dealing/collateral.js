// General collateral trades, and the seller's choice of securities for each.

import { Badge, Countdown, Empty, Facts, Field, Outcome, Panel, submits, useAction } from "../../lib/controls.js";
import { html, useEffect, useState } from "../../lib/dom.js";
import { useAsk, useFeed, useTable } from "../../lib/feed.js";
import { cash, count, date, describe, millions, readMillions, time } from "../../lib/format.js";
import { useRoute } from "../../lib/route.js";
import { Table } from "../../lib/table.js";
import { matches } from "../market/bonds.js";
import { typedQty } from "../market/fields.js";
import { focus, Hints, useMainList, useNames } from "./terms.js";

/** @typedef {CollateralRow & { isOwed: boolean, isCancelled: boolean }} Allocation */
/** @typedef {{ isin: string, class: string, coupon?: Decimal, maturity: Day }} Eligible */

/** Those that the firm still owes come first, the oldest at the top. @returns {Allocation[]} */
export function useAllocations() {
  const fills = useTable("fills");
  return [...useTable("collateral").values()]
    .map((it) => {
      const isCancelled = Boolean(fills.get(String(it.trade))?.cancelled);
      return { ...it, isCancelled, isOwed: it.side === "sell" && !it.securities && !isCancelled };
    })
    .sort((a, b) => Number(b.isOwed) - Number(a.isOwed) || (a.isOwed ? a.trade - b.trade : b.trade - a.trade));
}

/** @param {Allocation} it */
function state(it) {
  if (it.isCancelled) return html`<${Badge}>Cancelled<//>`;
  if (it.securities) return html`<${Badge} tone="good">Allocated<//>`;
  if (it.stage === "breach" || it.stage === "disclosed") return html`<${Badge} tone="bad">Overdue<//>`;
  return html`<${Badge} tone="warn">${it.isOwed ? "To allocate" : "Awaited"}<//> <${Countdown} until=${it.due} />`;
}

/** @param {Eligible} it */
const bondName = (it) => describe(/** @type {InstrumentRow} */ (/** @type {unknown} */ (it)));

/** @param {{ trade: Allocation, action: ReturnType<typeof useAction> }} props */
function Allocate({ trade: { trade, qty, most, due, cut_off }, action: { run, ready } }) {
  const feed = useFeed();
  /** @type {{ data?: { rows: Eligible[] }, error?: string }} */
  const { data, error } = useAsk("collateral", { trade });
  const [[filter, setFilter], [chosen, choose]] = [useState(""), useState("")];
  const [pledges, setPledges] = useState(/** @type {{ bond: Eligible, typed: string }[]} */ ([]));
  const securities = pledges.map(({ bond, typed }) => ({ isin: bond.isin, qty: readMillions(typed) ?? 0 }));
  const left = qty - securities.reduce((sum, it) => sum + it.qty, 0);
  const bonds = (data?.rows ?? [])
    .filter((it) => matches(`${it.isin} ${bondName(it)}`, filter))
    .sort((a, b) => a.maturity.localeCompare(b.maturity));

  /** @param {Eligible} bond */
  const canAdd = ({ isin }) => pledges.length < most && !securities.some((it) => it.isin === isin);
  /** @param {Eligible | undefined} bond */
  const add = (bond) => {
    if (!bond || !canAdd(bond)) return;
    setPledges([...pledges, { bond, typed: left > 0 ? typedQty(left) : "" }]);
    setFilter("");
    focus(`input[name="${bond.isin}"]`);
  };
  /** @param {KeyboardEvent} event */
  const leaveFilter = (event) => {
    if (event.key === "ArrowDown") focus(".eligible .table");
    if (event.key === "Enter") add(bonds[0]);
  };
  const send = () =>
    run(
      () => feed.send({ op: "collateral", trade, securities }),
      () => `Trade ${trade} is allocated.`,
    );

  /** @type {import("../../lib/table.js").Column<Eligible>[]} */
  const columns = [
    { title: "Eligible bond", cell: bondName, sort: bondName },
    { title: "ISIN", cell: (it) => it.isin, tone: "dim", width: 14 },
    {
      title: "",
      cell: (it) =>
        html`<button type="button" tabindex="-1" disabled=${!canAdd(it)} onClick=${() => add(it)}>Add</button>`,
      width: 6,
    },
  ];
  return html`<div class="answers eligible">
      <div class="form"><${Field} label="Find a bond" placeholder="ISIN, class, coupon or maturity. Enter adds the first."
        value=${filter} set=${setFilter} onKeyDown=${leaveFilter} /></div>
      <${Table} label="Eligible bonds" columns=${columns} rows=${bonds} keyOf=${(/** @type {Eligible} */ it) => it.isin}
        selected=${chosen} onSelect=${(/** @type {Eligible} */ it) => choose(it.isin)} onOpen=${add}
        empty=${error ?? (data ? "No eligible bond fits." : "Asking the venue…")} />
    </div>
    <form class="form" aria-label="Allocation" onSubmit=${submits(send)}>
      ${pledges.map(
        (pledge, index) => html`<div class="row" key=${pledge.bond.isin}>
          <${Field} label=${`${bondName(pledge.bond)}: cash covered, millions`} name=${pledge.bond.isin} value=${pledge.typed}
            aria-invalid=${!securities[index].qty}
            set=${(/** @type {string} */ typed) => setPledges(pledges.with(index, { ...pledge, typed }))} />
          <button type="button" onClick=${() => setPledges(pledges.toSpliced(index, 1))}>Remove</button>
        </div>`,
      )}
      <${Facts} pairs=${[
        ["Deadline", html`${time(due)}, in <${Countdown} until=${due} />`],
        ["Taken late until", cut_off ? time(cut_off) : "the close"],
        ["Securities", `${pledges.length} of at most ${most}`],
        ["Cash of the trade", count(qty)],
        [
          left < 0 ? "Too much by" : "Left to cover",
          html`<b class=${left ? "warn" : "good"}>${count(Math.abs(left))}</b>`,
        ],
      ]} />
      <button type="submit" class="primary" disabled=${!ready || left !== 0 || securities.some((it) => !it.qty)}>
        Allocate (final)
      </button>
    </form>`;
}

/** @param {{ securities: NonNullable<CollateralRow["securities"]> }} props */
function Securities({ securities }) {
  const { name } = useNames();
  /** @type {import("../../lib/table.js").Column<typeof securities[0]>[]} */
  const columns = [
    { title: "Bond", cell: (it) => name(it.isin) },
    { title: "ISIN", cell: (it) => it.isin, tone: "dim wide", width: 14 },
    { title: "Nominal", cell: (it) => count(it.nominal), figure: true, width: 12 },
    { title: "Start cash", cell: (it) => cash(String(it.qty)), figure: true, width: 14 },
    { title: "End cash", cell: (it) => cash(it.end_cash), figure: true, width: 14 },
  ];
  return html`<${Table} label="Securities" columns=${columns} rows=${securities} empty=""
    keyOf=${(/** @type {{ isin: string }} */ it) => it.isin} />`;
}

export function Collateral() {
  const [rows, fills, { name }, [wanted, choose]] = [
    useAllocations(),
    useTable("fills"),
    useNames(),
    useRoute("trade"),
  ];
  const action = useAction();
  const chosen = rows.find((it) => String(it.trade) === wanted) ?? rows[0];
  useMainList(".table");
  useEffect(() => {
    if (chosen) choose(String(chosen.trade));
    action.clear();
  }, [chosen?.trade]);
  /** @type {import("../../lib/table.js").Column<Allocation>[]} */
  const columns = [
    { title: "Trade", cell: (it) => it.trade, sort: (it) => it.trade, figure: true, width: 6 },
    { title: "Contract", cell: (it) => name(it.instrument), sort: (it) => it.instrument },
    { title: "You", cell: (it) => (it.side === "sell" ? "Deliver" : "Receive"), width: 7 },
    { title: "With", cell: (it) => it.counterparty ?? "CCP", width: 7 },
    { title: "Millions", cell: (it) => millions(it.qty), sort: (it) => it.qty, figure: true, width: 8 },
    { title: "Starts", cell: (it) => date(fills.get(String(it.trade))?.settlement), width: 9 },
    { title: "Deadline", cell: (it) => time(it.due), sort: (it) => it.due, width: 9 },
    { title: "State", cell: state, width: 20 },
  ];
  const why = chosen?.isCancelled ? "The trade is cancelled." : "The seller has yet to name the securities.";
  return html`<div class="page dealing beside broad">
    <${Panel} title="General collateral trades"><div class="answers">
      <${Table} label="Collateral" columns=${columns} rows=${rows} keyOf=${(/** @type {Allocation} */ it) => it.trade}
        selected=${chosen?.trade} onSelect=${(/** @type {Allocation} */ it) => choose(String(it.trade))}
        onOpen=${() => focus(".eligible input")}
        empty="None. After you sell general collateral, name its securities here before the deadline." />
      <${Hints} keys=${[["↑ ↓", "trade"], ["Enter", "choose its bonds"], ["Esc", "back to the list"]]} />
    </div><//>
    <${Panel} title=${`Securities${chosen ? ` of trade ${chosen.trade}` : ""}`}>
      ${
        chosen?.isOwed
          ? html`<${Allocate} key=${chosen.trade} trade=${chosen} action=${action} />`
          : chosen?.securities
            ? html`<${Securities} securities=${chosen.securities} />`
            : html`<${Empty}>${chosen ? why : "Choose a trade."}<//>`
      }
      <${Outcome} result=${action.result} />
    <//>
  </div>`;
}
