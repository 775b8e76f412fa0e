// The small parts that every page is made of.

import { messageOf } from "./api.js";
import { classes, html, useLayoutEffect, useRef, useState } from "./dom.js";
import { useConnection, useNow } from "./feed.js";
import { countdown } from "./format.js";

/** @param {{ title: Children, tools?: Children, area?: string, children: Children }} props `area` is its grid area. */
export const Panel = ({ title, tools, area, children }) =>
  html`<section class="panel" style=${area && { gridArea: area }}>
    <header><h2>${title}</h2><div class="tools">${tools}</div></header>
    ${children}
  </section>`;

/** @param {{ children: Children }} props */
export const Empty = ({ children }) => html`<p class="empty">${children}</p>`;

/** A state in words. @param {{ tone?: "good" | "warn" | "bad", children: Children }} props */
export const Badge = ({ tone, children }) => html`<span class=${classes("badge", tone)}>${children}</span>`;

/** @param {{ side: Side }} props */
export const SideWord = ({ side }) => html`<span class=${side === "buy" ? "bid" : "ask"}>${side.toUpperCase()}</span>`;

/** @param {{ until: Time }} props */
export function Countdown({ until }) {
  const now = useNow();
  return html`<span class=${classes("figure", Date.parse(until) - now <= 15_000 && "warn")}>${countdown(until, now)}</span>`;
}

/**
 * A labelled input. Any other property goes to the input.
 * @param {{ label: string, value: string, set: (value: string) => void, hint?: string, [other: string]: unknown }} props
 */
export const Field = ({ label, value, set, hint, ...other }) =>
  html`<label class="field" title=${hint}><span>${label}</span>
    <input autocomplete="off" spellcheck=${false} value=${value} ...${other}
      onInput=${(/** @type {InputEvent} */ event) => set(/** @type {HTMLInputElement} */ (event.target).value)} />
  </label>`;

/** @param {{ label: string, value: string, set: (value: string) => void, options: [string, string][] }} props */
export const Choice = ({ label, value, set, options }) =>
  html`<label class="field"><span>${label}</span>
    <select aria-label=${label} value=${value}
      onChange=${(/** @type {Event} */ event) => set(/** @type {HTMLSelectElement} */ (event.target).value)}>
      ${options.map(([option, text]) => html`<option value=${option}>${text}</option>`)}
    </select>
  </label>`;

/** @param {{ label: string, value: boolean, set: (value: boolean) => void }} props */
export const Check = ({ label, value, set }) =>
  html`<label class="check"><input type="checkbox" checked=${value} onChange=${() => set(!value)} />${label}</label>`;

/** @param {{ label: string, value: string, set: (value: string) => void, options: [string, string][] }} props */
export const Tabs = ({ label, value, set, options }) =>
  html`<div class="tabs" role="group" aria-label=${label}>
    ${options.map(
      ([option, text]) =>
        html`<button type="button" aria-pressed=${option === value} data-value=${option} onClick=${() => set(option)}>${text}</button>`,
    )}
  </div>`;

/** Names and values, in two columns. A pair with no value is left out. @param {{ pairs: [string, Children][] }} props */
export const Facts = ({ pairs }) =>
  html`<dl class="facts">${pairs.map(([name, value]) => (value || value === 0) && html`<dt>${name}</dt><dd>${value}</dd>`)}</dl>`;

/** Modal while it is drawn. Escape closes it. @param {{ title: string, close: () => void, children: Children }} props */
export function Dialog({ title, close, children }) {
  const dialog = useRef(/** @type {HTMLDialogElement | null} */ (null));
  useLayoutEffect(() => {
    const opener = document.activeElement;
    dialog.current?.showModal();
    /** @type {HTMLElement | null | undefined} */ (dialog.current?.querySelector("input, select, textarea"))?.focus();
    return () => queueMicrotask(() => opener instanceof HTMLElement && opener.focus());
  }, []);
  return html`<dialog ref=${dialog} aria-label=${title} onClose=${close}>
    <header><h2>${title}</h2><button type="button" aria-label="Close" onClick=${close}>✕</button></header>
    ${children}
  </dialog>`;
}

/** @typedef {{ isGood: boolean, text: string }} Result */

/**
 * Runs one action at a time, and keeps how the last went. `ready` is false meanwhile, and without a connection.
 * `run` gives the answer if it was accepted; `say` puts that in words.
 */
export function useAction() {
  const [result, setResult] = useState(/** @type {Result | undefined} */ (undefined));
  const [isBusy, setBusy] = useState(false);
  const running = useRef(false);
  /**
   * @template {object} T
   * @param {() => Promise<T & Partial<Answer>>} action
   * @param {(answer: T) => string} [say]
   * @returns {Promise<T | undefined>}
   */
  const run = async (action, say = () => "Done.") => {
    if (running.current) return;
    running.current = true;
    setBusy(true);
    try {
      const answer = await action();
      const isGood = answer.accepted !== false;
      setResult({ isGood, text: isGood ? say(answer) : `Refused. ${answer.explanation ?? answer.reason}` });
      return isGood ? answer : undefined;
    } catch (error) {
      setResult({ isGood: false, text: messageOf(error) });
    } finally {
      running.current = false;
      setBusy(false);
    }
  };
  return { run, result, clear: () => setResult(undefined), ready: useConnection() === "live" && !isBusy };
}

/** @param {{ result: Result | undefined }} props */
export const Outcome = ({ result }) =>
  html`<p role="status" class=${classes("outcome", result && (result.isGood ? "good" : "bad"))}>
    ${result && `${result.isGood ? "✓" : "✕"} ${result.text}`}
  </p>`;

/** For a form's `onSubmit`. @param {() => unknown} action */
export const submits = (action) => (/** @type {Event} */ event) => {
  event.preventDefault();
  action();
};

/**
 * Single keys, which do nothing while the user types or a dialog is open.
 * @param {Record<string, () => void>} keys
 */
export function useKeys(keys) {
  const latest = useRef(keys);
  latest.current = keys;
  useLayoutEffect(() => {
    /** @param {KeyboardEvent} event */
    const listener = (event) => {
      const isTyping = /** @type {Element} */ (event.target).closest(
        "input:not([type=checkbox]), select, textarea, dialog",
      );
      const action = latest.current[event.key];
      if (!action || isTyping || event.ctrlKey || event.metaKey || event.altKey) return;
      event.preventDefault();
      action();
    };
    addEventListener("keydown", listener);
    return () => removeEventListener("keydown", listener);
  }, []);
}
