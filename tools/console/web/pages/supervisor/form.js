// A form drawn from a description of its fields.

import { html } from "../../lib/dom.js";
import { useSegment, useTable } from "../../lib/feed.js";
import { describe, words } from "../../lib/format.js";
import { boxLabel, boxOf, isOneLine, plain, readerOf, rowsOf, titleOf } from "./values.js";

const LEAST_ROWS = 5;

/** @type {[string, string][]} */
const YES_OR_NO = [
  ["true", "Yes"],
  ["false", "No"],
];

/** @typedef {{ typed: Typed, set: (update: (typed: Typed) => Typed) => void }} Typing */

/** @param {Typing & { blank: Blank, box: string, label: string }} props */
function Box({ blank, box, label, typed, set }) {
  const { kind, type, words: choices = [] } = blank.takes;
  /** @param {Event} event */
  const onInput = (event) => {
    const { value } = /** @type {HTMLInputElement} */ (event.target);
    set((before) => ({ ...before, [box]: value }));
  };
  const shared = { "aria-label": label, "aria-required": blank.required, value: typed[box] ?? "", onInput };
  if (kind === "text") return html`<textarea rows="4" ...${shared} />`;
  if (kind === "flag" || kind === "word") {
    const options = kind === "flag" ? YES_OR_NO : choices.map(([word]) => [word, words(word)]);
    const usual = options.find(([option]) => option === blank.default)?.[1];
    return html`<select ...${shared}>
      <option value="">${blank.required ? "Choose…" : usual ? `Default: ${usual}` : "Not given"}</option>
      ${options.map(([option, text]) => html`<option value=${option}>${text}</option>`)}
    </select>`;
  }
  const example = kind === "list" ? "parted by commas or spaces" : readerOf(blank).example;
  return html`<input autocomplete="off" spellcheck=${false} list=${type && `known-${type}`} ...${shared}
    placeholder=${blank.default ? `Default: ${blank.default}` : example} />`;
}

/** A list with a row of boxes for each entry, and always a row to spare. @param {Typing & { list: Blank }} props */
function Rows({ list, typed, set }) {
  const columns = list.takes.fields ?? [];
  const length = Math.max(LEAST_ROWS, (rowsOf(list, typed).at(-1) ?? 0) + 2);
  return html`<div class="entries" style=${{ gridTemplateColumns: `repeat(${columns.length}, minmax(0, 1fr))` }}>
    ${columns.length > 1 && columns.map(({ name }) => html`<span class="dim">${words(name)}</span>`)}
    ${Array.from({ length }, (_, row) =>
      columns.map(
        (column) => html`<${Box} blank=${column} box=${boxOf(list, row, column)} label=${boxLabel(list, row, column)}
          typed=${typed} set=${set} />`,
      ),
    )}
  </div>`;
}

/** @param {{ blank: Blank, chosen?: string }} props */
export function Meaning({ blank: { meaning, takes }, chosen }) {
  const zone = useSegment().time_zone;
  const columns = takes.fields?.length === 1 ? [] : (takes.fields ?? []);
  return html`<small class="dim">
    ${plain(meaning)} ${takes.type === "Timestamp" && `On the clock of ${zone}.`}
    ${plain(takes.words?.find(([word]) => word === chosen)?.[1] ?? "")}
    ${columns.map((column) => html`<br />${words(column.name)}: ${plain(column.meaning)}`)}
  </small>`;
}

/** @param {Typing & { blanks: Blank[] }} props */
export const Blanks = ({ blanks, typed, set }) =>
  html`<div class="blanks">${blanks.map((blank) => {
    const label = titleOf(blank.name);
    return html`<span>${label}${blank.required && html`<b class="warn" title="Needed"> *</b>`}</span>
      ${
        blank.takes.kind === "list" && !isOneLine(blank)
          ? html`<${Rows} list=${blank} typed=${typed} set=${set} />`
          : html`<${Box} key=${blank.name} blank=${blank} box=${blank.name} label=${label} typed=${typed} set=${set} />`
      }
      <${Meaning} blank=${blank} chosen=${typed[blank.name]} />`;
  })}</div>`;

/** What the boxes for a symbol, a participant and a class suggest. */
export function Suggestions() {
  const [instruments, members] = [[...useTable("instruments").values()], [...useTable("members").keys()]];
  return html`<datalist id="known-Symbol">${instruments.map((it) => html`<option value=${it.instrument} label=${describe(it)} />`)}</datalist>
    <datalist id="known-Code">${members.map((code) => html`<option value=${code} />`)}</datalist>
    <datalist id="known-Class">${[...new Set(instruments.map((it) => it.class))].map((name) => html`<option value=${name} />`)}</datalist>`;
}
