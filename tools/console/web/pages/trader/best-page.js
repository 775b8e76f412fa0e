// The cash trader's screen: best prices, one bond's depth and ticket, and the firm's own business.

import { Check, Panel, useKeys } from "../../lib/controls.js";
import { classes, html, useEffect, useLayoutEffect, useMemo, useState } from "../../lib/dom.js";
import { useFeed, useSegment, useTable } from "../../lib/feed.js";
import { describe, time } from "../../lib/format.js";
import { link } from "../../lib/route.js";
import { BestTable } from "../market/best.js";
import { useBondFilter, useBonds } from "../market/bonds.js";
import { Curve, Intraday, isLinker } from "../market/charts.js";
import { Depth } from "../market/depth.js";
import { OwnQuotes, PullAll, RecentFills } from "../market/own.js";
import { isOwnTurn, Registrations } from "../market/registrations.js";
import { Tabbed, useWide } from "../market/tabbed.js";
import { Tape, useNewest } from "../market/tape.js";
import { awaitsOwnAnswer } from "./dispute.js";
import { useDuties } from "./making.js";
import { TicketPanel, useTicketKinds } from "./tickets.js";

const focusBonds = () => /** @type {HTMLElement | null} */ (document.querySelector(".best-page .table"))?.focus();

/** The bonds that the firm quotes, and those allocated to it. */
function useOwn() {
  const [table, duties] = [useTable("quotes"), useDuties(60_000).figures];
  const quotes = useMemo(() => Map.groupBy(table.values(), ({ instrument }) => instrument), [table]);
  const allocated = useMemo(
    () => new Set(duties?.bonds.filter((it) => it.allocated).map(({ isin }) => isin)),
    [duties],
  );
  return { quotes, allocated };
}

/**
 * The chosen bond stays chosen until it is filtered out. Then it is the first that is left.
 * @param {{ symbol: string | undefined, choose: (symbol: string) => void, onPick: import("../market/best.js").OnPick }} props
 */
function Prices({ symbol, choose, onPick }) {
  const [bonds, own] = [useBonds(), useOwn()];
  const { rows: found, tools } = useBondFilter(bonds);
  const [onlyQuoted, setOnlyQuoted] = useState(false);
  const [onlyAllocated, setOnlyAllocated] = useState(false);
  const rows = found.filter(
    ({ it }) => (!onlyQuoted || own.quotes.has(it.instrument)) && (!onlyAllocated || own.allocated.has(it.instrument)),
  );
  const fallback = rows.some(({ it }) => it.instrument === symbol) ? undefined : rows[0]?.it.instrument;
  useEffect(() => {
    // A fill can take a bond off the list, which must not change the ticket in the trader's hands.
    if (fallback && !document.activeElement?.closest(".tickets")) choose(fallback);
  }, [fallback]);
  const filters = html`${tools}
    <${Check} label="Own quotes" value=${onlyQuoted} set=${setOnlyQuoted} />
    ${(onlyAllocated || own.allocated.size > 0) && html`<${Check} label="Allocated" value=${onlyAllocated} set=${setOnlyAllocated} />`}`;
  const title = html`Best Page <span class="dim">${rows.length < bonds.length && `${rows.length} of `}${bonds.length} bonds</span>`;
  return html`<${Panel} area="best" title=${title} tools=${filters}>
    <${BestTable} rows=${rows} own=${own} selected=${symbol} onPick=${onPick} onSelect=${(/** @type {Bond} */ { it }) => choose(it.instrument)} />
  <//>`;
}

/** @param {{ choose: (symbol: string) => void }} props */
function OwnBusiness({ choose }) {
  const [quotes, registrations, { methods }] = [useTable("quotes"), useNewest("registrations"), useSegment()];
  const waiting = registrations.filter(isOwnTurn).length;
  const panes = [
    {
      id: "quotes",
      title: `Quotes (${quotes.size})`,
      body: html`<${OwnQuotes} onSelect=${choose} />`,
      tools: html`<${PullAll} />`,
    },
    {
      id: "registrations",
      title: html`Registrations${waiting > 0 && html` <b class="warn">● ${waiting} to answer</b>`}`,
      body: html`<${Registrations} />`,
    },
  ];
  return html`<${Tabbed} area="own" panes=${panes.slice(0, methods.registration ? 2 : 1)} />`;
}

/** The keys, and whatever most needs the trader's eye. @param {{ keys: string[][] }} props */
function Legend({ keys }) {
  const [{ segment }, [notice], fills] = [useFeed(), useNewest("notices"), useNewest("fills")];
  const disputed = fills.find(awaitsOwnAnswer);
  const news = disputed
    ? html`<a class="warn strong" href=${link({ segment, page: "blotter", trade: String(disputed.trade) })}>● Trade ${disputed.trade} is disputed: answer it</a>`
    : notice && html`<a href=${link({ segment, page: "notices" })}>${time(notice.at)} ${notice.text}</a>`;
  return html`<footer class="legend">
    ${keys.map(([key, meaning]) => html`<span><kbd>${key}</kbd> ${meaning}</span>`)}
    <span><b class="own">●</b> at best <b class="own">Q</b> quoted <b class="own">A</b> allocated</span>
    ${news}
  </footer>`;
}

/** @type {[key: string, meaning: string, kind: TicketKind, side?: Side][]} */
const OPENERS = [
  ["B", "Buy", "order", "buy"],
  ["S", "Sell", "order", "sell"],
  ["Q", "Quote", "quote"],
  ["M", "Mid", "mid"],
  ["R", "Register", "register"],
];

export function BestPage() {
  const [symbol, setSymbol] = useState(/** @type {string | undefined} */ (undefined));
  const [draft, setDraft] = useState(/** @type {TicketDraft} */ ({ kind: "order", side: "buy", serial: 0 }));
  const [instrument, kinds, isWide] = [useTable("instruments").get(symbol ?? ""), useTicketKinds(), useWide()];
  useLayoutEffect(focusBonds, []);

  /** @param {string} next */
  const choose = (next) => {
    setSymbol(next);
    setDraft((it) => (it.symbol === next ? it : { kind: it.kind, side: it.side, serial: it.serial }));
  };
  /** @param {Partial<TicketDraft>} terms */
  const open = (terms) => setDraft(({ kind, side, serial }) => ({ kind, side, symbol, ...terms, serial: serial + 1 }));
  /**
   * @param {string | undefined} symbol
   * @param {Side} side
   * @param {Level} level
   */
  const take = (symbol, side, level) =>
    open({ kind: draft.kind === "register" ? "register" : "order", symbol, side, level });

  const openers = OPENERS.filter(([, , kind]) => kinds.includes(kind));
  /** @type {Record<string, () => void>} */
  const keys = { Escape: focusBonds };
  for (const [key, , kind, side = draft.side] of openers)
    keys[key] = keys[key.toLowerCase()] = () => open({ kind, side });
  useKeys(keys);

  const panes = {
    intraday: { id: "intraday", title: "Intraday", body: html`<${Intraday} instrument=${instrument} />` },
    curve: {
      id: "curve",
      title: isLinker(instrument) ? "Real yield curve" : "Yield curve",
      body: html`<${Curve} instrument=${instrument} />`,
    },
    fills: { id: "fills", title: "Own fills", body: html`<${RecentFills} />` },
    tape: { id: "tape", title: "Market trades", body: html`<${Tape} />` },
  };
  const groups = isWide
    ? Object.values(panes).map((pane) => [pane])
    : [
        [panes.intraday, panes.curve],
        [panes.fills, panes.tape],
      ];
  return html`<div class=${classes("page best-page", isWide && "roomy")}>
    <${Prices} symbol=${symbol} choose=${choose}
      onPick=${(/** @type {Bond} */ { it }, /** @type {Side} */ side, /** @type {Level} */ level) => take(it.instrument, side, level)} />
    <${Panel} area="depth" title=${describe(instrument) || "Depth"} tools=${html`<span class="dim">${symbol}</span>`}>
      <${Depth} instrument=${instrument} onPick=${(/** @type {Side} */ side, /** @type {Level} */ level) => take(symbol, side, level)} />
    <//>
    <${TicketPanel} instrument=${instrument} draft=${draft} open=${open} leave=${focusBonds} />
    <${OwnBusiness} choose=${choose} />
    ${groups.map((group) => html`<${Tabbed} key=${group[0].id} area=${group[0].id} panes=${group} />`)}
    <${Legend} keys=${[...openers, ["/", "Filter"], ["↑↓", "Bond, or a tick"], ["Enter", "Send"], ["Esc", "Leave"]]} />
  </div>`;
}
