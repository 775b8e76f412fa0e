// The client's ticket: what to ask for, and whom.

import { Check, Choice, Field, useAction } from "../../lib/controls.js";
import { html, useState } from "../../lib/dom.js";
import { newId, useFeed, useSegment, useSession, useTable } from "../../lib/feed.js";
import { readMillions, words } from "../../lib/format.js";
import { QtyField } from "../market/fields.js";
import { Ticket } from "../market/ticket.js";
import { Flows, isRepo, netCash, netWords, sides, useNames, useValuations } from "./terms.js";

/** @typedef {{ instrument: string, side: Side, size: string, start?: Day, end?: Day }} DraftLeg */
/** @typedef {{ kind: string, legs: DraftLeg[], dealers: string[] }} Draft */

/** @type {Record<string, { least: number, most: number, shape?: string }>} */
export const KINDS = {
  outright: { least: 1, most: 1 },
  switch: { least: 2, most: 2, shape: "A switch is a purchase and a sale, with one dealer." },
  butterfly: { least: 3, most: 3, shape: "A butterfly has two legs opposite the third, with one dealer." },
  list: { least: 1, most: 100, shape: "Each leg of a list trades on its own, with any dealer." },
};

/** The participants that a client can ask. */
export function useDealers() {
  const firm = useSession().participant;
  return [...useTable("participants").values()]
    .filter(({ participant, suspended, role }) => participant !== firm && !suspended && /dealer|provider/.test(role))
    .map(({ participant }) => participant)
    .sort();
}

/** @param {{ draft: Draft, set: (draft: Draft) => void, add: (side: Side) => void, sent: (id: number) => void }} props */
export function RequestTicket({ draft, set, add, sent }) {
  const [feed, segment, askable, books] = [useFeed(), useSegment(), useDealers(), useTable("books")];
  const [action, { name, instruments }] = [useAction(), useNames()];
  const [[inYield, setInYield], [completes, setCompletes]] = [useState(false), useState("")];
  const { kind, dealers } = draft;
  const { least, most, shape } = KINDS[kind];
  const legs = draft.legs.map(({ size, ...leg }) => ({ ...leg, qty: readMillions(size) }));
  const values = useValuations(
    legs.map((leg) => ({
      ...leg,
      price: books.get(leg.instrument)?.mid ?? instruments.get(leg.instrument)?.reference_price,
    })),
  );
  const asked = dealers.filter((it) => askable.includes(it));
  const canComplete = segment.rulebook === "bondvision_italia" && kind === "outright";
  const problem =
    (legs.length < least && shape) ||
    (legs.some(({ qty }) => !qty) && "Type a size in millions, such as 2.5, or 500k.") ||
    (canComplete && !/^\d{0,15}$/.test(completes) && "Type the number of the trade that it completes, or nothing.");

  const send = async () => {
    const id = newId();
    const completed = canComplete && completes ? Number(completes) : undefined;
    const request = { op: "rfq", id, kind, legs, dealers: asked, in_yield: inYield, completes: completed };
    if (
      await action.run(
        () => feed.send(request),
        () => "Sent. The quotes appear below.",
      )
    )
      sent(id);
  };
  /** @type {(leg: DraftLeg, index: number) => Children} */
  const line = (leg, index) => {
    /** @param {Partial<DraftLeg>} change */
    const edit = (change) => set({ ...draft, legs: draft.legs.with(index, { ...leg, ...change }) });
    /** @type {(label: string, key: "start" | "end") => Children} */
    const day = (label, key) =>
      html`<${Field} label=${label} type="date" value=${leg[key] ?? ""} hint="Leave it empty for the standard date"
        set=${(/** @type {string} */ typed) => edit({ [key]: typed || undefined })} />`;
    const remove = () => set({ ...draft, legs: draft.legs.toSpliced(index, 1) });
    return html`<fieldset class="leg" aria-label=${`Leg ${index + 1}`}>
      <div class="row"><b class="grow">${most > 1 && `${index + 1}. `}${name(leg.instrument)}</b>
        ${most > 1 && html`<button type="button" onClick=${remove}>Remove</button>`}</div>
      <div class="row">
        <${Choice} label="Side" value=${leg.side} set=${(/** @type {Side} */ side) => edit({ side })} options=${sides(segment)} />
        <${QtyField} label="Size m" instrument=${instruments.get(leg.instrument)} value=${leg.size}
          set=${(/** @type {string} */ size) => edit({ size })} />
        ${isRepo(segment) ? [day("Own start", "start"), day("Own end", "end")] : day("Own value date", "start")}
      </div>
      <${Flows} side=${leg.side} value=${values[index]} instrument=${instruments.get(leg.instrument)} />
    </fieldset>`;
  };
  const kinds = isRepo(segment) ? ["outright", "list"] : Object.keys(KINDS);
  /** @param {string} next */
  const setKind = (next) => set({ ...draft, kind: next, legs: draft.legs.slice(0, KINDS[next].most) });
  /** @param {string} dealer */
  const toggle = (dealer) =>
    set({ ...draft, dealers: asked.includes(dealer) ? asked.filter((it) => it !== dealer) : [...asked, dealer] });
  const whom = asked.length
    ? `${asked.length} ${asked.length === 1 ? "dealer" : "dealers"}`
    : "the dealers with the best indications";
  return html`<${Ticket} label="Request" button=${`Ask ${whom}`} problem=${problem} action=${action} send=${send}>
    <div class="scrolls">
      <div class="row">
        <${Choice} label="Kind" value=${kind} set=${setKind} options=${kinds.map((it) => [it, words(it)])} />
        ${canComplete && html`<${Field} label="Completes trade no." placeholder="None" value=${completes} set=${setCompletes} />`}
        ${!isRepo(segment) && html`<${Check} label="Quotes in yield" value=${inYield} set=${setInYield} />`}
      </div>
      ${draft.legs.map(line)}
      ${
        shape &&
        legs.length < most &&
        html`<div class="row"><span class="dim grow">${shape} Choose the next in the list.</span>
          <button type="button" onClick=${() => add("buy")}>Add buy</button>
          <button type="button" onClick=${() => add("sell")}>Add sell</button></div>`
      }
      <p class="dim">Cash is an estimate, at the ${segment.methods.click ? "mid or the " : ""}reference.
        ${legs.length > 1 && kind !== "list" && html` Net: <b>${netWords(netCash(legs, values))}</b>`}</p>
    </div>
    <div class="dealers" role="group" aria-label="Dealers">
      ${askable.map((it) => html`<${Check} label=${it} value=${asked.includes(it)} set=${() => toggle(it)} />`)}
    </div>
  <//>`;
}
