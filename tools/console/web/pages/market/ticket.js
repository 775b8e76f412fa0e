// The form of every ticket.

import { Outcome, submits } from "../../lib/controls.js";
import { html, useState } from "../../lib/dom.js";
import { useConnection } from "../../lib/feed.js";
import { quotedName } from "./figures.js";

/**
 * Why these terms cannot be sent yet.
 * @param {InstrumentRow} instrument
 * @param {Decimal | undefined} price
 * @param {number | undefined} qty
 * @param {import("./fields.js").Valued} valued
 */
export function problemOf(instrument, price, qty, valued) {
  if (!price) return `Type a ${quotedName(instrument).toLowerCase()}.`;
  if (!qty) return "Type a size in millions, such as 2.5, or 500k.";
  if (valued.error) return "These terms cannot be valued.";
  return valued.data ? undefined : "Check the cash amount, then send again.";
}

/**
 * Enter sends it, once for each press. While there is a `problem`, Enter says it, and nothing is sent then or later.
 * @param {object} props
 * @param {string} props.label
 * @param {string} props.button
 * @param {string} [props.tone]
 * @param {string} [props.problem]
 * @param {ReturnType<typeof import("../../lib/controls.js").useAction>} props.action
 * @param {() => unknown} props.send
 * @param {Children} props.children
 */
export function Ticket({ label, button, tone = "primary", problem, action, send, children }) {
  const [held, setHeld] = useState(/** @type {string | undefined} */ (undefined));
  const obstacle = useConnection() === "live" ? problem : "The connection is lost.";
  const attempt = () => {
    setHeld(obstacle);
    if (!obstacle) send();
  };
  /** @param {KeyboardEvent} event */
  const onKey = (event) => {
    if (event.key !== "Enter" || (event.target instanceof HTMLButtonElement && !event.repeat)) return;
    event.preventDefault();
    if (!event.repeat) attempt();
  };
  const edited = () => {
    setHeld(undefined);
    action.clear();
  };
  return html`<form class="form ticket" aria-label=${label} onSubmit=${submits(attempt)} onKeyDown=${onKey} onInput=${edited}>
    ${children}
    <button type="submit" class=${tone} disabled=${Boolean(obstacle) || !action.ready}>${button}</button>
    <${Outcome} result=${held ? { isGood: false, text: `Not sent. ${held}` } : action.result} />
  </form>`;
}
