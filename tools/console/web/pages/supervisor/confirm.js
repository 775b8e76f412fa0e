// The one dialog through which a supervisor changes anything.

import { useGet } from "../../lib/api.js";
import { Dialog, Facts, Field, Outcome, submits, useAction } from "../../lib/controls.js";
import { createContext, html, useContext, useLayoutEffect, useMemo, useRef, useState } from "../../lib/dom.js";
import { useConnection, useFeed, useSession } from "../../lib/feed.js";
import { Blanks, Suggestions } from "./form.js";
import { pairsOf, readForm } from "./values.js";

/** @typedef {{ forms: CommandForm[], propose: <Done extends object>(change: Change<Done>) => void }} Powers */

const Desk = createContext(/** @type {Powers} */ ({}));

/** The operator's commands, and the way to the dialog. */
export const useDesk = () => useContext(Desk);

/** False for an auditor. */
export const useMayChange = () => useSession().role === "supervisor";

/**
 * A button that leads to a change. An auditor gets none.
 * @param {{ children: Children, disabled?: boolean, [other: string]: unknown }} props
 */
export function Act({ children, disabled, ...other }) {
  const [mayChange, isLive, { forms }] = [useMayChange(), useConnection() === "live", useDesk()];
  const isOff = disabled || !isLive || !forms.length;
  return mayChange ? html`<button type="button" data-changes ...${other} disabled=${isOff}>${children}</button>` : null;
}

/** @param {{ change: Change<object>, close: () => void }} props */
function Confirm({ change, close }) {
  const [feed, { user }, { run, result, ready }] = [useFeed(), useSession(), useAction()];
  const [typed, setTyped] = useState(/** @type {Typed} */ ({}));
  const [reason, setReason] = useState("");
  const [isTried, setTried] = useState(false);
  const [answer, setAnswer] = useState(/** @type {object | undefined} */ (undefined));
  const done = useRef(/** @type {HTMLButtonElement | null} */ (null));
  useLayoutEffect(() => done.current?.focus(), [answer]);

  const form = readForm(change.blanks ?? [], typed, feed.now);
  const values = { ...change.given, ...form.values };
  const problems = [...form.problems, ...(reason.trim() ? [] : ["A reason is needed."])];
  const confirm = async () => {
    setTried(true);
    if (!problems.length) setAnswer(await run(() => change.send(values, reason.trim())));
  };
  const pairs = [["Where", change.where ?? feed.segment], ["By", user], ...pairsOf(values)];
  const summary = html`<div class="summary"><${Facts} pairs=${answer ? [...pairs, ["Reason", reason]] : pairs} /></div>`;
  return html`<${Dialog} title=${change.title} close=${close}>${
    answer
      ? html`<div class="form confirm">
          ${summary}
          <${Outcome} result=${result} />
          ${change.show?.(answer)}
          <div class="row buttons"><button type="button" class="primary" ref=${done} onClick=${close}>Done</button></div>
        </div>`
      : html`<form class="form confirm" onSubmit=${submits(confirm)}>
          <p>${change.about}</p>
          ${change.context}
          ${!!change.blanks?.length && html`<${Blanks} blanks=${change.blanks} typed=${typed} set=${setTyped} />`}
          ${summary}
          <${Field} label="Reason" value=${reason} set=${setReason} placeholder="Needed. It is recorded with your name." />
          <${Outcome} result=${isTried && problems.length ? { isGood: false, text: problems.join("\n") } : result} />
          <div class="row buttons">
            <button type="button" onClick=${close}>Go back</button>
            <button class="danger" disabled=${!ready}>Confirm</button>
          </div>
        </form>`
  }<//>`;
}

/**
 * Gives a page the dialog.
 * @param {import("preact").FunctionComponent} View
 */
export const withDesk = (View) => () => {
  const [change, propose] = useState(/** @type {Change<object> | undefined} */ (undefined));
  /** @type {{ data?: { commands: CommandForm[] } }} */
  const { data } = useGet("/api/schema", { everyMs: 60_000 });
  const desk = useMemo(() => ({ forms: data?.commands ?? [], propose }), [data]);
  return html`<${Desk.Provider} value=${desk}>
    <${View} />
    <${Suggestions} />
    ${change && html`<${Confirm} change=${change} close=${() => propose(undefined)} />`}
  <//>`;
};
