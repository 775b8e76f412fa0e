// The firm's registrations, and its answers to them.

import { Countdown, Dialog, SideWord, useAction } from "../../lib/controls.js";
import { html, useState } from "../../lib/dom.js";
import { useFeed, useTable } from "../../lib/feed.js";
import { describe, millions, readDecimal, readMillions, words } from "../../lib/format.js";
import { Table } from "../../lib/table.js";
import { PriceField, QtyField, typedQty, useValuation, ValuationLine } from "./fields.js";
import { cashNote, quoted } from "./figures.js";
import { Trouble } from "./own.js";
import { nameOf, useNewest } from "./tape.js";
import { problemOf, Ticket } from "./ticket.js";

/** @param {RegistrationRow} row */
export const isOwnTurn = (row) => row.stage === "your_turn";

/** @param {RegistrationRow} row */
const isOpen = (row) => isOwnTurn(row) || row.stage === "waiting";

/**
 * The terms as they are accept it, and any others counter it.
 * @param {{ row: RegistrationRow, instrument: InstrumentRow, close: () => void }} props
 */
function Reply({ row, instrument, close }) {
  const [feed, action] = [useFeed(), useAction()];
  const [priceText, setPrice] = useState(row.price);
  const [qtyText, setQty] = useState(typedQty(row.qty));
  const [price, qty] = [readDecimal(priceText), readMillions(qtyText)];
  const valued = useValuation(instrument, price, qty, row);
  const isSame = Number(price) === Number(row.price) && qty === row.qty;
  const terms = isSame ? { reply: "accept" } : { reply: "counter", price, qty };
  const send = async () =>
    (await action.run(() => feed.send({ op: "reply", registration: row.registration, ...terms }))) && close();
  return html`<${Dialog} title=${`Registration ${row.registration}`} close=${close}>
    <${Ticket} label="Reply" tone=${isSame ? row.side : "primary"} button=${isSame ? `Accept and ${row.side}${cashNote(instrument, row.side)}` : "Send counter-offer"}
      problem=${problemOf(instrument, price, qty, valued)} action=${action} send=${send}>
      <p>You would <${SideWord} side=${row.side} /> <b>${describe(instrument)}</b> ${row.side === "buy" ? "from " : "to "}
        ${row.counterparty ?? "an unnamed participant"}. Change the terms to counter.</p>
      <div class="row">
        <${PriceField} instrument=${instrument} value=${priceText} set=${setPrice} />
        <${QtyField} instrument=${instrument} value=${qtyText} set=${setQty} />
      </div>
      <${ValuationLine} instrument=${instrument} valued=${valued} />
    <//>
  <//>`;
}

export function Registrations() {
  const [feed, action, instruments, rows] = [
    useFeed(),
    useAction(),
    useTable("instruments"),
    useNewest("registrations"),
  ];
  const [opened, open] = useState(/** @type {RegistrationRow | undefined} */ (undefined));
  // The dialog goes if the registration moves on, so that nobody answers terms that they have not seen.
  const answering = rows.find(
    (row) => row.registration === opened?.registration && row.expires === opened.expires && isOwnTurn(row),
  );
  const instrument = instruments.get(answering?.instrument ?? "");

  /** @param {RegistrationRow} row */
  const state = (row) => {
    if (!isOpen(row)) return words(row.stage);
    const reject = () => action.run(() => feed.send({ op: "reply", registration: row.registration, reply: "reject" }));
    return html`${isOwnTurn(row) && html`<button type="button" class="primary" onClick=${() => open(row)}>Answer</button>`}
      <button type="button" disabled=${!action.ready} onClick=${reject}>${isOwnTurn(row) ? "Reject" : "Withdraw"}</button>`;
  };
  /** @type {import("../../lib/table.js").Column<RegistrationRow>[]} */
  const columns = [
    { title: "Side", width: 4.8, cell: (row) => html`<${SideWord} side=${row.side} />` },
    { title: "Instrument", cell: (row) => nameOf(instruments, row.instrument) },
    { title: "m", width: 4, figure: true, cell: (row) => millions(row.qty) },
    {
      title: "Price",
      width: 8,
      figure: true,
      tone: "marked",
      cell: (row) => quoted(row.price, instruments.get(row.instrument)),
    },
    { title: "With", width: 5, cell: (row) => row.counterparty ?? "Best" },
    {
      title: "Left",
      width: 4.6,
      figure: true,
      cell: (row) => isOpen(row) && html`<${Countdown} until=${row.expires} />`,
    },
    { title: "State", width: 15.5, cell: state },
  ];
  return html`<${Trouble} action=${action} />
    <${Table} label="Registrations" columns=${columns} rows=${rows} empty="No registrations. Those that you propose or receive appear here."
      keyOf=${(/** @type {RegistrationRow} */ row) => row.registration} toneOf=${(/** @type {RegistrationRow} */ row) => !isOpen(row) && "dim"} />
    ${answering && instrument && html`<${Reply} row=${answering} instrument=${instrument} close=${() => open(undefined)} />`}`;
}
