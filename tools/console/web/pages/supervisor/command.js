// An operator's command, on its way to the dialog, and what it did.

import { post } from "../../lib/api.js";
import { html } from "../../lib/dom.js";
import { useFeed } from "../../lib/feed.js";
import { Arithmetic } from "../market/arithmetic.js";
import { Act, useDesk } from "./confirm.js";
import { plain, titleOf } from "./values.js";

/** The fields to fill in. The reason becomes the note. @param {CommandForm} form */
export const blanksOf = (form) => form.fields.filter(({ name }) => name !== "note");

/** @param {{ events: VenueEvent[] }} props */
function Effects({ events }) {
  const poll = events.find(({ event }) => event.endsWith("poll_result"));
  const cancelled = events.filter(({ event }) => event === "trade_cancelled").map(({ trade }) => trade);
  const kinds = [...Map.groupBy(events, ({ event }) => event)].map(([name, all]) => `${titleOf(name)} × ${all.length}`);
  return html`${poll && html`<${Arithmetic} poll=${poll} />`}
    ${cancelled.length > 0 && html`<p class="summary">Trades cancelled: ${cancelled.join(", ")}</p>`}
    ${kinds.length > 0 && html`<p class="dim">Events: ${kinds.join(", ")}</p>`}`;
}

/**
 * @typedef {object} Order
 * @property {string} op
 * @property {Values} [given]
 * @property {string[]} [ask] The fields that the dialog asks for. By default, all that are not given.
 * @property {Children} [context]
 */

/** @returns {(order: Order) => void} */
export function useCommand() {
  const [{ forms, propose }, { segment }] = [useDesk(), useFeed()];
  return ({ op, given = {}, ask, context }) => {
    const form = /** @type {CommandForm} */ (forms.find((it) => it.op === op));
    propose({
      title: titleOf(op),
      about: plain(form.doc),
      given,
      context,
      blanks: blanksOf(form).filter(({ name }) => ask?.includes(name) ?? !(name in given)),
      send: (values, reason) => post("/api/supervision/commands", { segment, reason, command: { op, ...values } }),
      show: (/** @type {Answer} */ { events }) => html`<${Effects} events=${events} />`,
    });
  };
}

/** A button for a command. @param {Order & { children: Children, disabled?: boolean }} props */
export function Command({ children, disabled, ...order }) {
  const command = useCommand();
  return html`<${Act} disabled=${disabled} onClick=${() => command(order)}>${children}<//>`;
}
