// The ticket that proposes a trade for registration.

import { Choice, Field, useAction } from "../../lib/controls.js";
import { html, useState } from "../../lib/dom.js";
import { newId, useFeed, useSegment, useSession, useTable } from "../../lib/feed.js";
import { readDecimal, readMillions } from "../../lib/format.js";
import { PriceField, QtyField, SideChoice, typedPrice, typedQty, useValuation, ValuationLine } from "./fields.js";
import { cashNote } from "./figures.js";
import { problemOf, Ticket } from "./ticket.js";

/** No participant's code has a space. */
const FROM_BEST = "from best";

/**
 * @param {object} props
 * @param {InstrumentRow} props.instrument
 * @param {Side} [props.side]
 * @param {Decimal} [props.price]
 * @param {number} [props.qty]
 * @param {boolean} [props.fromBest] Whether it may go to the owner of the best quote.
 * @param {string[]} [props.counterparties] Without it, every other participant.
 * @param {() => void} [props.onSent]
 */
export function RegistrationTicket({ instrument, fromBest, counterparties, onSent, ...first }) {
  const [feed, segment, action] = [useFeed(), useSegment(), useAction()];
  const [firm, participants] = [useSession().participant, useTable("participants")];
  const [side, setSide] = useState(first.side ?? "buy");
  const [priceText, setPrice] = useState(typedPrice(first.price, instrument));
  const [qtyText, setQty] = useState(typedQty(first.qty));
  const [party, setParty] = useState("");
  const [ago, setAgo] = useState("");
  const [start, setStart] = useState("");
  const [end, setEnd] = useState("");
  const [price, qty] = [readDecimal(priceText), readMillions(qtyText)];
  const dates = { start: start || undefined, end: end || undefined };
  const valued = useValuation(instrument, price, qty, dates);
  const [isRepo, isNamed] = [instrument.quoting === "rate", party !== FROM_BEST];

  const others = counterparties ?? [...participants.keys()].filter((code) => code !== firm).sort();
  const options = [
    ["", "Choose…"],
    ...(fromBest ? [[FROM_BEST, "Owner of the best quote"]] : []),
    ...others.map((code) => [code, code]),
  ];
  const problem =
    (!party && "Choose a counterparty.") ||
    (isNamed && !/^\d{0,4}$/.test(ago) && "Give the whole minutes since you agreed, or nothing for now.") ||
    problemOf(instrument, price, qty, valued);
  const send = async () => {
    const agreed = ago ? new Date(feed.now - Number(ago) * 60_000).toISOString() : undefined;
    const named = isNamed && { counterparty: party, agreed_at: agreed };
    const command = {
      op: "register",
      instrument: instrument.instrument,
      id: newId(),
      side,
      price,
      qty,
      ...dates,
      ...named,
    };
    if (
      !(await action.run(
        () => feed.send(command),
        () => "Proposed. Follow it under Registrations.",
      ))
    )
      return;
    setQty("");
    onSent?.();
  };

  return html`<${Ticket} label="Registration" tone=${side} button=${`Propose to ${side}${cashNote(instrument, side)}`} problem=${problem} action=${action} send=${send}>
    <div class="row">
      <${SideChoice} value=${side} set=${setSide} />
      <${PriceField} instrument=${instrument} value=${priceText} set=${setPrice} />
      <${QtyField} instrument=${instrument} value=${qtyText} set=${setQty} />
    </div>
    <div class="row">
      <${Choice} label="Counterparty" value=${party} set=${setParty} options=${options} />
      <${Field} label="Agreed, minutes ago" class="figure" placeholder="0" value=${ago} set=${setAgo} disabled=${!isNamed} />
    </div>
    ${
      (isRepo || segment.rulebook === "bondvision_europe") &&
      html`<div class="row">
        <${Field} label=${isRepo ? "Own start" : "Own value date"} type="date" value=${start} set=${setStart} />
        ${isRepo && html`<${Field} label="Own end" type="date" value=${end} set=${setEnd} />`}
      </div>`
    }
    <${ValuationLine} instrument=${instrument} valued=${valued} />
  <//>`;
}
