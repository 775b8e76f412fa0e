// Asking to cancel a trade or to change its price, and answering the other party.

import { Facts, Outcome, useAction } from "../../lib/controls.js";
import { html, useState } from "../../lib/dom.js";
import { useFeed, useTable } from "../../lib/feed.js";
import { dateTime, readDecimal, words } from "../../lib/format.js";
import { Arithmetic } from "../market/arithmetic.js";
import { PriceField, useValuation, ValuationLine } from "../market/fields.js";
import { aligned, quotedName } from "../market/figures.js";
import { problemOf, Ticket } from "../market/ticket.js";

const STAGES = {
  asked: "Waiting for an answer",
  declined: "Declined; the request stays open",
  withdrawn: "Withdrawn",
  price_agreed: "Agreed; the operator has yet to amend it",
  disclosed: "The operator has named the parties",
  overdue: "The operator's decision is overdue",
  stands: "Ended; the trade stands",
  unanswered: "Not answered in time",
};

/** The trade's dispute, while it is open. @param {FillRow} fill */
export function openDispute({ dispute, cancelled, cause, price }) {
  const isAmended = cause === "amended" && Number(dispute?.price) === Number(price);
  return dispute && !cancelled && !isAmended && !["withdrawn", "stands"].includes(dispute.stage) ? dispute : undefined;
}

/** @param {FillRow} fill */
export function awaitsOwnAnswer(fill) {
  const dispute = openDispute(fill);
  return Boolean(dispute && dispute.asked_by !== fill.side && !["declined", "price_agreed"].includes(dispute.stage));
}

/** @param {{ fill: FillRow, dispute: DisputeRow }} props */
function DisputeFacts({ fill, dispute }) {
  const isOpen = Boolean(openDispute(fill));
  const ending = fill.cancelled
    ? "Ended; the trade is cancelled"
    : dispute.stage === "price_agreed" && "Ended; the trade is amended";
  const pairs = [
    ["Asked by", dispute.asked_by === fill.side ? "Your firm" : "The other party"],
    ["Asks for", dispute.price ? aligned(dispute.price) : "Cancellation"],
    [
      "State",
      (!isOpen && ending) || STAGES[/** @type {keyof typeof STAGES} */ (dispute.stage)] || words(dispute.stage),
    ],
    ["Other party", dispute.counterparty],
    ["In time for a poll", isOpen && !dispute.price && (dispute.in_time ? "Yes" : "No: only by agreement")],
    ["Reply due", isOpen && dateTime(dispute.reply_by)],
    ["Decision due", isOpen && dateTime(dispute.decide_by)],
  ];
  return html`<${Facts} pairs=${pairs} />`;
}

/** @param {{ fill: FillRow, instrument: InstrumentRow, asked: Decimal | undefined }} props `asked` is the other party's price. */
function OtherPrice({ fill, instrument, asked }) {
  const [feed, action] = [useFeed(), useAction()];
  const [text, setText] = useState(asked ?? "");
  const [price, name] = [readDecimal(text), quotedName(instrument).toLowerCase()];
  const valued = useValuation(instrument, price, fill.qty, { start: fill.settlement, end: fill.end });
  const agrees = Number(price) === Number(asked ?? Number.NaN);
  const send = () =>
    action.run(
      () => feed.send({ op: "dispute", trade: fill.trade, price }),
      () => (agrees ? "Agreed." : "Asked."),
    );
  return html`<${Ticket} label="Another price" button=${`${agrees ? "Agree to" : "Ask for"} this ${name}`}
    problem=${problemOf(instrument, price, fill.qty, valued)} action=${action} send=${send}>
    <${PriceField} label=${`Another ${name}`} instrument=${instrument} value=${text} set=${setText} />
    <${ValuationLine} instrument=${instrument} valued=${valued} />
  <//>`;
}

/** @param {{ fill: FillRow }} props */
export function Dispute({ fill }) {
  const [feed, action, instrument] = [useFeed(), useAction(), useTable("instruments").get(fill.instrument)];
  const open = openDispute(fill);
  const theirs = open?.asked_by === fill.side ? undefined : open;
  /**
   * @param {string} title
   * @param {string} done
   * @param {boolean} decline
   */
  const button = (title, done, decline) =>
    html`<button key=${title} type="button" class=${decline ? undefined : "danger"} disabled=${!action.ready}
      onClick=${() =>
        action.run(
          () => feed.send({ op: "dispute", trade: fill.trade, decline }),
          () => done,
        )}>${title}</button>`;
  const buttons = [
    theirs && !theirs.price && button("Agree to cancel", "Agreed.", false),
    (!open || open.price) && button("Ask to cancel", "Asked. The other party has been told.", false),
    theirs && theirs.stage !== "declined" && button("Decline", "Declined.", true),
    open && !theirs && button("Withdraw request", "Withdrawn.", true),
  ];
  return html`<div class="form">
      <h3>Dispute</h3>
      ${
        fill.dispute
          ? html`<${DisputeFacts} fill=${fill} dispute=${fill.dispute} />`
          : html`<p class="dim">${fill.cancelled ? "None." : "If it was a mistake, ask at once: the operator can poll the market only on a prompt request."}</p>`
      }
      ${fill.poll && html`<h3>The operator's poll</h3><${Arithmetic} poll=${fill.poll} />`}
      ${!fill.cancelled && html`<div class="row">${buttons}</div><${Outcome} result=${action.result} />`}
    </div>
    ${!fill.cancelled && instrument && html`<${OtherPrice} key=${theirs?.price} fill=${fill} instrument=${instrument} asked=${theirs?.price} />`}`;
}
