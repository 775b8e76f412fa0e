// The market makers' scores so far today.

import { decimal, emptyText, figure, text } from "../../lib/columns.js";
import { Panel } from "../../lib/controls.js";
import { html, useState } from "../../lib/dom.js";
import { useAsk, useTable } from "../../lib/feed.js";
import { date, describe, fixed, words } from "../../lib/format.js";
import { Table } from "../../lib/table.js";
import { SELDOM } from "./parts.js";

/** @template Row @typedef {import("../../lib/table.js").Column<Row>} Column */
/** @typedef {{ maker: ScoredMaker, total?: ScoredMaker["totals"][number] }} Line */

/** @param {Decimal} score */
const showScore = (score) => fixed(score, 1);

/** @param {Decimal} spread */
const showSpread = (spread) => fixed(spread, 2);

/** @param {Decimal} seconds */
const duration = (seconds) => new Date(Number(seconds) * 1000).toISOString().slice(11, 19);

/** @param {Line} it */
const keyOf = ({ maker, total }) => `${maker.participant}/${total?.scope}`;

/** @type {Column<Line>[]} */
const MAKER_COLUMNS = [
  text("Maker", 9, (it) => it.maker.participant),
  text("Scope", undefined, (it) => words(it.total?.scope ?? "no bonds")),
  figure("Bonds", 6, (it) => it.total?.bonds),
  decimal("Score, %", 8, (it) => it.total?.score, showScore),
  decimal("Average", 8, (it) => it.total?.market_score, showScore),
];

export function Scores() {
  /** @type {{ data?: { makers: ScoredMaker[] }, error?: string }} */
  const asked = useAsk("making", {}, SELDOM);
  const [instruments, [key, setKey]] = [useTable("instruments"), useState("")];
  /** @type {Line[]} */
  const lines = (asked.data?.makers ?? []).flatMap((maker) =>
    maker.totals.length ? maker.totals.map((total) => ({ maker, total })) : [{ maker }],
  );
  const chosen = lines.find((it) => keyOf(it) === key) ?? lines.at(0);
  /** @type {Column<ScoredBond>[]} */
  const columns = [
    text("Bond", 22, (it) => describe(instruments.get(it.isin)) || it.isin),
    { ...text("ISIN", 14, (it) => it.isin), tone: "wide" },
    text("Allocated", 9, (it) => (it.allocated ? "Yes" : "No")),
    decimal("Quoted for", 10, (it) => it.quoted_seconds, duration),
    decimal("Still needs", 10, (it) => it.needed_seconds, duration),
    decimal("Spread", 8, (it) => it.average_spread, showSpread),
    decimal("All makers'", 10, (it) => it.market_spread, showSpread),
    decimal("Widest allowed", 14, (it) => it.maximum_spread, showSpread),
    decimal("Score, %", 8, (it) => it.score, showScore),
  ];
  return html`<div class="page list-first">
    <${Panel} title=${chosen ? `Scores of ${date(chosen.maker.date)}, so far` : "Scores"}>
      <${Table} label="Makers" columns=${MAKER_COLUMNS} rows=${lines} keyOf=${keyOf} selected=${chosen && keyOf(chosen)}
        onSelect=${(/** @type {Line} */ it) => setKey(keyOf(it))} empty=${emptyText(asked, "Nobody has a duty to quote on this segment.")} />
    <//>
    <${Panel} title=${chosen ? `Bonds of ${chosen.maker.participant}` : "Bonds"}
      tools=${html`<span class="dim">Spreads are in hundredths of a point, or basis points if quoted in yield</span>`}>
      <${Table} label="The maker's bonds" columns=${columns} rows=${chosen?.maker.bonds ?? []} keyOf=${(/** @type {ScoredBond} */ it) => it.isin}
        empty=${chosen ? "No bond is allocated to this maker, and it has quoted none." : "A maker's bonds are shown here."} />
    <//>
  </div>`;
}
