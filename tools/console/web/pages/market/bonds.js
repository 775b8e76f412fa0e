// A segment's bonds, and the filter over them.

import { Choice, Field, useKeys } from "../../lib/controls.js";
import { html, useMemo, useState } from "../../lib/dom.js";
import { useTable } from "../../lib/feed.js";
import { describe } from "../../lib/format.js";

const UNLISTED = ["matured", "removed", "collateral"];

/** @returns {Bond[]} By class, and then by maturity. */
export function useBonds() {
  const [instruments, books] = [useTable("instruments"), useTable("books")];
  const listed = useMemo(() => {
    /** @param {InstrumentRow} it */
    const place = (it) => `${it.class} ${it.maturity} ${it.instrument}`;
    return [...instruments.values()]
      .filter(({ state }) => !UNLISTED.includes(state))
      .sort((one, other) => (place(one) < place(other) ? -1 : 1));
  }, [instruments]);
  return useMemo(() => listed.map((it) => ({ it, book: books.get(it.instrument) })), [listed, books]);
}

/**
 * Whether `text` has every word that was typed.
 * @param {string} text
 * @param {string} typed
 */
export function matches(text, typed) {
  const lower = text.toLowerCase();
  return typed
    .toLowerCase()
    .split(/\s+/)
    .every((word) => lower.includes(word));
}

/**
 * A filter for a panel's table. "/" goes to it, and Enter, Escape or the down arrow goes on to the table.
 * @param {{ value: string, set: (value: string) => void, placeholder: string }} props
 */
export function Filter({ value, set, placeholder }) {
  useKeys({ "/": () => /** @type {HTMLInputElement | null} */ (document.querySelector("input.filter"))?.select() });
  /** @param {KeyboardEvent} event */
  const leave = (event) => {
    if (!["Enter", "Escape", "ArrowDown"].includes(event.key)) return;
    event.preventDefault();
    if (event.key === "Escape") set("");
    const panel = /** @type {Element} */ (event.target).closest(".panel");
    /** @type {HTMLElement | null | undefined} */ (panel?.querySelector(".table"))?.focus();
  };
  return html`<${Field} label="Filter" class="filter" value=${value} set=${set} placeholder=${placeholder} onKeyDown=${leave} />`;
}

/** @param {Bond[]} bonds */
export function useBondFilter(bonds) {
  const instruments = useTable("instruments");
  const [text, setText] = useState("");
  const [kind, setKind] = useState("");
  const kinds = useMemo(() => [...new Set(bonds.map(({ it }) => it.class))], [instruments]);
  const wanted = useMemo(() => {
    const ofKind = bonds.map(({ it }) => it).filter((it) => !kind || it.class === kind);
    return new Set(ofKind.filter((it) => matches(`${describe(it)} ${it.instrument} ${it.maturity.slice(0, 4)}`, text)));
  }, [instruments, text, kind]);
  const rows = useMemo(() => bonds.filter(({ it }) => wanted.has(it)), [bonds, wanted]);
  const tools = html`<${Filter} value=${text} set=${setText} placeholder="/  Bond, ISIN or year" />
    <${Choice} label="Class" value=${kind} set=${setKind} options=${[["", "All classes"], ...kinds.map((it) => [it, it])]} />`;
  return { rows, tools };
}
