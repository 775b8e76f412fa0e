// The client's page: find an instrument, ask for prices, and choose among the answers.

import { Empty, Panel, Tabs, useKeys } from "../../lib/controls.js";
import { html, useState } from "../../lib/dom.js";
import { useSegment } from "../../lib/feed.js";
import { useRoute } from "../../lib/route.js";
import { typedQty } from "../market/fields.js";
import { RegistrationTicket } from "../market/register.js";
import { Activity } from "./activity.js";
import { Competing } from "./competing.js";
import { Indications, Instruments, useListed } from "./instruments.js";
import { useNegotiations } from "./negotiation.js";
import { RequestList, useChosenRequest } from "./request-list.js";
import { KINDS, RequestTicket, useDealers } from "./request-ticket.js";
import { focus, useMainList, useNames } from "./terms.js";
import { ClickTicket } from "./tickets.js";

/** @typedef {import("./request-ticket.js").Draft} Draft */
/** @typedef {import("./instruments.js").Indication} Indication */

const LIST = ".listed .table";

export function Requests() {
  const [segment, listing, { firm, sent }, { name }] = [useSegment(), useListed(), useNegotiations(), useNames()];
  const [[request, chooseRequest], [, setActivity]] = [useChosenRequest(sent), useRoute("activity")];
  const [[tab, setTab], dealers] = [useState("request"), useDealers()];
  const [click, setClick] = useState(
    /** @type {{ instrument: InstrumentRow, quote: Indication } | undefined} */ (undefined),
  );
  const [kept, setDraft] = useState(/** @type {Draft} */ ({ kind: "outright", legs: [], dealers: [] }));
  const { chosen } = listing;
  const instrument = chosen?.instrument ?? "";
  // An outright is always for the instrument that is chosen in the list.
  /** @type {Draft} */
  const draft =
    kept.kind === "outright"
      ? { ...kept, legs: [{ ...(kept.legs[0] ?? { side: "buy", size: "" }), instrument }] }
      : kept;

  /** @type {(side: Side, from?: Indication) => void} */
  const add = (side, from) => {
    const size = typedQty(from?.qty || undefined) || (draft.legs.at(-1)?.size ?? "");
    const legs = [...draft.legs.slice(0, KINDS[draft.kind].most - 1), { instrument, side, size }];
    setDraft({ ...draft, legs, dealers: [...new Set([...draft.dealers, ...(from?.dealer ? [from.dealer] : [])])] });
    setTab("request");
    focus(".leg:last-of-type input");
  };
  /** @param {Indication} quote */
  const take = (quote) => {
    if (!segment.methods.click || !chosen) return add(quote.side, quote);
    setClick({ instrument: chosen, quote });
    setTab("click");
    focus("[aria-label='Click to trade'] input");
  };
  /** @param {number} id */
  const follow = (id) => {
    chooseRequest(`${firm}/${id}`);
    setActivity("requests");
    focus(".answers .table");
  };
  const register = () => {
    if (segment.methods.registration) setTab("register");
    focus("[aria-label=Registration] input");
  };
  useKeys({ b: () => add("buy"), s: () => add("sell"), r: register, q: () => focus(".competing .table") });
  useMainList(LIST);
  if (!chosen) return html`<${Empty}>Nothing is listed on this segment.<//>`;

  const tabs = [
    ["request", "Request"],
    segment.methods.registration && ["register", "Register"],
    click && ["click", "Click"],
  ];
  const subject = { register: name(instrument), click: name(click?.instrument.instrument ?? "") }[tab];
  const list = html`<${RequestList} rows=${sent} chosen=${request} choose=${chooseRequest} open=${() => focus(".competing .table")} />`;
  return html`<div class="page dealing client">
    <${Instruments} ...${listing} open=${() => add(draft.legs[0]?.side ?? "buy")} keys=${[
      ["B", "buy"],
      ["S", "sell"],
      ["I", "indications"],
      ["Q", "quotes"],
    ]} />
    <${Indications} instrument=${chosen} take=${take} />
    <${Panel} title=${subject ?? "Ask for prices"} area="ticket"
      tools=${html`<${Tabs} label="Ticket" value=${tab} set=${setTab} options=${tabs.filter(Boolean)} />`}>
      ${tab === "request" && html`<${RequestTicket} draft=${draft} set=${setDraft} add=${add} sent=${follow} />`}
      ${tab === "register" && html`<${RegistrationTicket} key=${instrument} instrument=${chosen} counterparties=${dealers} />`}
      ${tab === "click" && html`<${ClickTicket} key=${JSON.stringify(click)} ...${click} sent=${follow} />`}
    <//>
    <${Activity} requests=${list} />
    ${
      request
        ? html`<${Competing} key=${request.key} request=${request} />`
        : html`<${Panel} title="Competing quotes" area="quotes"><${Empty}>Send a request, or choose one, to see the dealers' prices side by side.<//><//>`
    }
  </div>`;
}
