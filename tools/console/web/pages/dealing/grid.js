// The rate grid: a row for each basket and each special's bond, and a column for each term.

import { Empty, Panel, Tabs } from "../../lib/controls.js";
import { classes, html, useEffect, useMemo, useState } from "../../lib/dom.js";
import { useTable } from "../../lib/feed.js";
import { millions, price, words } from "../../lib/format.js";
import { Filter, matches } from "../market/bonds.js";
import { focus, Hints, useNames } from "./terms.js";

const DATED = "Dated";
const CLASSES = ["gc", "triparty", "special"];
const CLASS_NAMES = ["General", "Tri-party", "Special"];

/** Roughly in days, for the order of the columns. @param {string} term */
const lengthOf = (term) =>
  ({ ON: 1, TN: 2, SN: 3, [DATED]: 1e4 })[term] ?? Number.parseInt(term, 10) * ({ W: 7, M: 30 }[term.slice(-1)] ?? 365);

/** @typedef {{ name: string, detail: string, kind: number, order: string, cells: Map<string, InstrumentRow> }} Line */

/** Every contract, in the grid's order. */
export function useLines() {
  const { instruments, collateral } = useNames();
  return useMemo(() => {
    /** @type {Map<string, Line>} */
    const lines = new Map();
    for (const it of instruments.values()) {
      if (it.quoting !== "rate" || ["removed", "matured"].includes(it.state)) continue;
      const [term, shared] = [it.term ?? DATED, `${it.basket ?? it.isin}/${it.form}`];
      // A contract with dates of its own, or a second of the same term, has a row to itself.
      const isAlone = !it.term || lines.get(shared)?.cells.has(term);
      const [name, kind] = [collateral(it), CLASSES.indexOf(it.class)];
      const line = lines.get(isAlone ? it.instrument : shared) ?? {
        name,
        detail: isAlone ? it.instrument : (it.isin ?? `${CLASS_NAMES[kind]} collateral`),
        kind,
        order: `${kind}${instruments.get(it.isin ?? "")?.maturity ?? ""}${name}`,
        cells: new Map(),
      };
      lines.set(isAlone ? it.instrument : shared, line);
      line.cells.set(term, it);
    }
    return [...lines.values()].sort((a, b) => a.order.localeCompare(b.order));
  }, [instruments]);
}

/** @param {{ lines: Line[], chosen?: string, choose: (symbol: string) => void, deal: (seed: Seed, symbol: string) => void }} props */
export function Grid({ lines: all, chosen, choose, deal }) {
  const books = useTable("books");
  const [[filter, setFilter], [kind, setKind]] = [useState(""), useState("all")];
  const lines = all.filter((line) => {
    const text = [line.name, line.detail, ...[...line.cells.values()].map((it) => it.instrument)].join(" ");
    return (kind === "all" || kind === CLASSES[line.kind]) && matches(text, filter);
  });
  const terms = [...new Set(all.flatMap(({ cells }) => [...cells.keys()]))].sort((a, b) => lengthOf(a) - lengthOf(b));
  useEffect(
    () =>
      document.querySelector(".rates [aria-selected=true]")?.scrollIntoView({ block: "nearest", inline: "nearest" }),
    [chosen],
  );

  /** @param {KeyboardEvent} event */
  const move = (event) => {
    const [down, right] =
      { ArrowDown: [1, 0], ArrowUp: [-1, 0], ArrowRight: [0, 1], ArrowLeft: [0, -1] }[event.key] ?? [];
    if (down === undefined || right === undefined) return;
    event.preventDefault();
    const cells = lines.flatMap((line, row) =>
      [...line.cells].map(([term, { instrument }]) => ({ instrument, row, column: terms.indexOf(term) })),
    );
    const here = cells.find(({ instrument }) => instrument === chosen);
    const next = here
      ? cells
          .filter(({ row, column }) => row === here.row + down && (column - here.column) * right >= Math.abs(right))
          .sort((a, b) => Math.abs(a.column - here.column) - Math.abs(b.column - here.column))[0]
      : cells[0];
    if (next) choose(next.instrument);
  };
  /** @param {KeyboardEvent} event */
  const leaveFilter = (event) => {
    if (event.key !== "Enter" && event.key !== "ArrowDown") return;
    const first = terms.map((term) => lines[0]?.cells.get(term)).find(Boolean);
    if (first) choose(first.instrument);
    focus(".rates");
  };

  /** @param {InstrumentRow | undefined} it */
  const cell = (it) => {
    if (!it) return html`<td class="none" />`;
    const book = books.get(it.instrument);
    /** @type {(level: Level | undefined, tone: string, side: Side) => Children} */
    const best = (level, tone, side) =>
      html`<div class=${classes(tone, level && "pick")} onClick=${level && (() => deal({ side, ...level }, it.instrument))}>
        <b>${level ? price(level.price, it) : "–"}</b><small>${millions(level?.qty)}</small>
      </div>`;
    return html`<td data-key=${it.instrument} title=${it.instrument} aria-selected=${it.instrument === chosen}
      onClick=${() => choose(it.instrument)}>
      ${
        it.state === "trading"
          ? html`<div class="pair">${best(book?.bids[0], "bid", "sell")}${best(book?.asks[0], "ask", "buy")}</div>`
          : html`<span class="warn">${words(it.state)}</span>`
      }
    </td>`;
  };

  const tools = html`<${Tabs} label="Collateral" value=${kind} set=${setKind}
      options=${[["all", "All"], ...CLASSES.map((name, index) => [name, CLASS_NAMES[index]])]} />
    <div class="tools" onKeyDown=${leaveFilter}><${Filter} placeholder="/  Bond, ISIN or basket" value=${filter} set=${setFilter} /></div>`;
  return html`<${Panel} title="Rates, % · sizes in millions · the best bid is the lowest" area="grid" tools=${tools}>
    <div class="rates" tabindex="0" role="region" aria-label="Rate grid" onKeyDown=${move}>
      <table role="grid">
        <thead><tr><th scope="col">Collateral</th>${terms.map(
          (term) =>
            html`<th scope="col">${term}<div class="pair"><small class="bid">Bid</small><small class="ask">Offer</small></div></th>`,
        )}</tr></thead>
        <tbody>${lines.map(
          (line) => html`<tr key=${line.order + line.detail}>
            <th scope="row" title=${line.name}>${line.name}<small>${line.detail}</small></th>
            ${terms.map((term) => cell(line.cells.get(term)))}
          </tr>`,
        )}</tbody>
      </table>
      ${!lines.length && html`<${Empty}>${all.length ? "No contract fits the filter." : "No contract is listed."}<//>`}
    </div>
    <${Hints} keys=${[
      ["← ↑ → ↓", "contract"],
      ["B", "buy: lend cash"],
      ["S", "sell: borrow cash"],
      ["Q", "quote"],
      ["R", "register"],
      ["M", "matches"],
      ["/", "filter"],
      ["Esc", "back to the grid"],
    ]} />
  <//>`;
}
