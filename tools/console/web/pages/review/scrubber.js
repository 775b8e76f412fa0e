// The timeline with its controls: the exact record and time, the steps, and the zoom.

import { Check, Field, Panel, submits, useKeys } from "../../lib/controls.js";
import { html, useState } from "../../lib/dom.js";
import { count } from "../../lib/format.js";
import { useReview } from "./ask.js";
import { exact, readTime } from "./clock.js";
import { Timeline, useView } from "./timeline.js";

/**
 * Shows `value` until the user types. Enter gives what was typed to `take`.
 * @param {{ label: string, value: string, size: number, take: (typed: string) => void }} props
 */
function Typed({ label, value, size, take }) {
  const [typed, setTyped] = useState(/** @type {string | undefined} */ (undefined));
  const submit = () => {
    if (typed !== undefined) take(typed);
    /** @type {HTMLElement | null} */ (document.querySelector(".timeline"))?.focus();
  };
  return html`<form class="typed" onSubmit=${submits(submit)}>
    <${Field} label=${label} value=${typed ?? value} set=${setTyped} size=${size} onBlur=${() => setTyped(undefined)} />
  </form>`;
}

/** @param {{ position: ReturnType<typeof import("./position.js").usePosition> }} props */
export function Scrubber({ position: { point, record, note, setNote, step } }) {
  const { overview, seq, instrument, go } = useReview();
  const [isNarrow, setNarrow] = useState(false);
  const only = isNarrow ? instrument : undefined;
  const view = useView(overview, typeof point === "string" ? point : record.data?.at);

  /** @type {{ name: string, keys: [string, string], hint?: string, filter?: Record<string, string> }[]} */
  const steps = [
    { name: "record", keys: ["ArrowLeft", "ArrowRight"], hint: "← →" },
    { name: "record of this instrument", keys: ["[", "]"], filter: { instrument } },
    { name: "trade", keys: ["T", "t"], filter: { mark: "trade", instrument: only ?? "" } },
    { name: "mark", keys: ["M", "m"], filter: { mark: "any", instrument: only ?? "" } },
  ];
  const slide = (/** @type {number} */ share) =>
    go(new Date(view.cursor + (view.to - view.from) * share).toISOString());
  useKeys({
    ...Object.fromEntries(
      steps.flatMap(({ name, keys, filter }) =>
        keys.map((key, side) => [key, () => step(side ? 1 : -1, name, filter)]),
      ),
    ),
    ",": () => slide(-0.02),
    ".": () => slide(0.02),
    "<": () => go(1),
    ">": () => go(overview.last.seq),
    "+": () => view.zoom(0.5),
    "=": () => view.zoom(0.5),
    "-": () => view.zoom(2),
    0: view.showAll,
  });

  /** @param {string} typed */
  const toRecord = (typed) => {
    const wanted = Number(typed.replace(/[, ]/g, ""));
    if (Number.isInteger(wanted) && wanted >= 1 && wanted <= overview.last.seq) go(wanted);
    else setNote(`Type a record from 1 to ${count(overview.last.seq)}.`);
  };
  /** @param {string} typed */
  const toTime = (typed) => {
    const at = readTime(typed, record.data?.at ?? overview.first.at);
    if (at) go(at);
    else setNote("Type a time such as 10:30, 10:30:15.250 or 2027-03-01 10:30.");
  };

  const tools = html`<span class="warn note" role="status">${note}</span>
    <${Typed} label="Record" value=${count(seq)} size=${9} take=${toRecord} />
    <span class="dim">of ${count(overview.last.seq)}</span>
    <${Typed} label="Time" value=${exact(record.data?.at)} size=${26} take=${toTime} />
    <span class="dim zone">${overview.time_zone}</span>`;
  return html`<${Panel} title="Timeline" area="timeline" tools=${tools}>
    <${Timeline} view=${view} only=${only} />
    <div class="row steps">
      <button type="button" aria-label="First record" title="First record (<)" onClick=${() => go(1)}>|◀</button>
      ${steps.map(
        ({ name, keys, hint, filter }) => html`<span class="step">
          <button type="button" aria-label=${`Previous ${name}`} onClick=${() => step(-1, name, filter)}>◀</button>
          ${name.split(" ").at(-1)} <kbd>${hint ?? keys.join(" ")}</kbd>
          <button type="button" aria-label=${`Next ${name}`} onClick=${() => step(1, name, filter)}>▶</button>
        </span>`,
      )}
      <button type="button" aria-label="Last record" title="Last record (>)" onClick=${() => go(overview.last.seq)}>▶|</button>
      <${Check} label="This instrument's marks only" value=${isNarrow} set=${setNarrow} />
      <span class="dim hint">Drag or <kbd>, .</kbd> to scrub. Wheel or Shift-drag to zoom.</span>
      <button type="button" aria-label="Zoom in" title="Zoom in (+)" onClick=${() => view.zoom(0.5)}>+</button>
      <button type="button" aria-label="Zoom out" title="Zoom out (-)" disabled=${view.isWhole} onClick=${() => view.zoom(2)}>−</button>
      <button type="button" title="The whole journal (0)" disabled=${view.isWhole} onClick=${view.showAll}>All</button>
    </div>
  <//>`;
}
