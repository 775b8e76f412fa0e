// The life of one quote, order, request, match, registration or trade.

import { Empty, Field, Panel, submits } from "../../lib/controls.js";
import { classes, html, useLayoutEffect, useRef, useState } from "../../lib/dom.js";
import { count } from "../../lib/format.js";
import { useAnswer, useReview } from "./ask.js";
import { brief } from "./clock.js";
import { numbered } from "./prose.js";
import { Line } from "./records.js";

const EACH_SIDE = 20;

/** A step holds only its subject's part of a record, which may be on several instruments. @param {ReviewRecord} step */
const instrumentOf = ({ command, events }) =>
  [...events, ...(command.quotes ?? []), command].find((it) => it.instrument)?.instrument;

/** @param {{ subject: ReviewSubject }} props */
function Steps({ subject }) {
  const { overview, seq, go } = useReview();
  // The page of steps stays put while the reviewer walks through it.
  const [at, setAt] = useState(seq);
  const hasLater = useRef(false);
  /** @type {{ data?: ReviewLife, error?: string }} */
  const { data, error } = useAnswer(
    "life",
    { ...subject.query, at, before: EACH_SIDE, after: EACH_SIDE },
    hasLater.current || overview.last.seq,
  );
  hasLater.current = data?.later ?? false;
  const box = useRef(/** @type {HTMLOListElement | null} */ (null));
  const steps = data?.steps ?? [];
  const reached = steps.findLast((step) => step.seq <= seq)?.seq;
  useLayoutEffect(() => box.current?.querySelector(".reached")?.scrollIntoView({ block: "nearest" }), [reached]);
  if (!data) return html`<${Empty}>${error ?? "Reading…"}<//>`;

  /** @type {(text: string, step: ReviewRecord | undefined) => Children} */
  const more = (text, step) =>
    step &&
    "participant" in subject.query &&
    html`<li class="more"><button type="button" onClick=${() => setAt(step.seq)}>${text}</button></li>`;
  return html`<ol class="story" ref=${box} aria-label="Life">
    ${data.earlier && more("Earlier steps", steps[0])}
    ${steps.map(
      (step) => html`<li class=${classes("stage", step.seq === reached && "reached")}>
        <button type="button" class="jump" aria-current=${step.seq === seq && "step"} onClick=${() => go(step.seq, instrumentOf(step) ?? true)}>
          <span>Record ${count(step.seq)}</span><span>${step.by}</span><span>${brief(step.at)}</span>
        </button>
        <ol>${[step.command, ...step.events].map((item) => html`<${Line} item=${item} record=${step} except=${subject.label} />`)}</ol>
      </li>`,
    )}
    ${data.later && more("Later steps", steps.at(-1))}
    ${data.partial && html`<li class="more dim">Searching for more…</li>`}
  </ol>`;
}

/** @param {{ subject: ReviewSubject | undefined }} props */
export function Life({ subject }) {
  const { follow } = useReview();
  const [typed, setTyped] = useState("");
  const find = () => Number(typed) && follow(numbered("trade", Number(typed)));
  const tools = html`<form class="tools" onSubmit=${submits(find)}>
    <${Field} label="Trade number" placeholder="Trade no." size=${8} pattern="[0-9]{1,15}" value=${typed} set=${setTyped} />
  </form>`;
  return html`<${Panel} title=${subject ? `Life of ${subject.label}` : "Life"} area="life" tools=${tools}>
    ${
      subject
        ? html`<${Steps} key=${JSON.stringify(subject.query)} subject=${subject} />`
        : html`<${Empty}>Click a row of the book, or “Follow” beside an event, to see its whole life. Or type a trade's number above.<//>`
    }
  <//>`;
}
