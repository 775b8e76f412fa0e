// Activity and marks over time. Drag to scrub, drag with Shift or turn the wheel to zoom.

import { html, useLayoutEffect, useMemo, useRef, useState } from "../../lib/dom.js";
import { count, dateTime, time } from "../../lib/format.js";
import { useAnswer, useReview } from "./ask.js";
import { brief, exact, offsetAt } from "./clock.js";

/** @type {[MarkKind, string][]} */
const LANES = [
  ["trade", "Trades"],
  ["cancellation", "Cancelled trades"],
  ["halt", "Halts"],
  ["suspension", "Suspensions"],
  ["restart", "Restarts"],
  ["operator", "Operator"],
];
const [LEFT, RIGHT, BARS, LANE, BUCKET_PX] = [104, 14, 46, 12, 5];
const AXIS = BARS + 3 + LANES.length * LANE;
const LEAST_SPAN_MS = 2000;
const STEPS_S = [1, 2, 5, 10, 30, 60, 120, 300, 600, 1800, 3600, 7200, 21600, 86400, 604800];

/** @typedef {[number, number]} Span From and to, in milliseconds. */

/**
 * The part of the journal that is in view. It follows the cursor when that leaves it.
 * @param {ReviewOverview} overview
 * @param {Time | null | undefined} at
 */
export function useView({ first, last }, at) {
  const [zoomed, setZoomed] = useState(/** @type {Span | undefined} */ (undefined));
  const start = Date.parse(first.at ?? "") || 0;
  const end = Math.max(start + LEAST_SPAN_MS, (Date.parse(last.at ?? "") || 0) + 1);
  const [from, to] = zoomed ?? [start, end];
  const cursor = at ? Date.parse(at) : start;
  /** @param {Span} span */
  const show = ([left, right]) => {
    const length = Math.max(LEAST_SPAN_MS, right - left);
    const edge = Math.max(start, Math.min(end - length, (left + right - length) / 2));
    setZoomed(length >= end - start ? undefined : [Math.floor(edge), Math.ceil(edge + length)]);
  };
  useLayoutEffect(() => {
    if (cursor < from || cursor > to) show([cursor - (to - from) / 2, cursor + (to - from) / 2]);
  }, [cursor]);
  /**
   * @param {number} factor
   * @param {number} [around]
   */
  const zoom = (factor, around = cursor) => {
    const scale = Math.max(factor, LEAST_SPAN_MS / (to - from));
    show([around - (around - from) * scale, around + (to - around) * scale]);
  };
  return { from, to, cursor, at, isWhole: !zoomed, show, zoom, showAll: () => setZoomed(undefined) };
}

/**
 * Round times on the segment's clock, at most `most` of them.
 * @param {number} from
 * @param {number} to
 * @param {number} most
 */
function ticks(from, to, most) {
  const least = (to - from) / most / 1000;
  const step = 1000 * (STEPS_S.find((it) => it >= least) ?? Math.ceil(least / 86400) * 86400);
  const first = Math.ceil((from + offsetAt(from)) / step) * step - offsetAt(from);
  const isOneDay = dateTime(from).slice(0, 10) === dateTime(to).slice(0, 10);
  const label = (/** @type {number} */ ms) =>
    step < 60_000 ? time(ms) : dateTime(ms).slice(isOneDay ? 11 : 5, step < 86_400_000 ? 16 : 10);
  const times = Array.from({ length: Math.floor((to - first) / step) + 1 }, (_, index) => first + index * step);
  return times.map((ms) => ({ ms, text: label(ms) }));
}

/** @param {{ view: ReturnType<typeof useView>, only: string | undefined }} props `only` narrows the marks to an instrument. */
export function Timeline({ view, only }) {
  const { overview, seq, go } = useReview();
  const box = useRef(/** @type {HTMLDivElement | null} */ (null));
  const [width, setWidth] = useState(0);
  const [brush, setBrush] = useState(/** @type {Span | undefined} */ (undefined));
  useLayoutEffect(() => {
    const observer = new ResizeObserver(() => setWidth(box.current?.clientWidth ?? 0));
    if (box.current) observer.observe(box.current);
    return () => observer.disconnect();
  }, []);

  const [{ from, to }, plot] = [view, Math.max(100, width - LEFT - RIGHT)];
  const iso = (/** @type {number} */ ms) => new Date(ms).toISOString();
  const query = {
    from: iso(from),
    to: iso(to),
    buckets: Math.min(1000, Math.floor(plot / BUCKET_PX)),
    instrument: only,
  };
  /** @type {{ data?: ReviewTimeline, error?: string }} */
  const { data, error } = useAnswer(
    "timeline",
    width && from ? query : undefined,
    to >= Date.parse(overview.last.at ?? "") && overview.last.seq,
  );
  const x = (/** @type {number} */ ms) => LEFT + Math.max(0, Math.min(1, (ms - from) / (to - from))) * plot;
  /** @param {MouseEvent} event */
  const timeUnder = ({ clientX }) => {
    const share = (clientX - (box.current?.getBoundingClientRect().left ?? 0) - LEFT) / plot;
    return Math.max(from, Math.min(to, Math.round(from + share * (to - from))));
  };

  const drawing = useMemo(() => {
    if (!data?.from) return;
    const [start, peak] = [Date.parse(data.from), Math.max(1, ...data.records)];
    const bar = (/** @type {number} */ records, /** @type {number} */ bucket) => {
      const [left, right] = [x(start + bucket * data.bucket_ms), x(start + (bucket + 1) * data.bucket_ms)];
      // By the root, so that one burst does not flatten the day.
      const height = Math.max(2, Math.sqrt(records / peak) * (BARS - 4));
      return records ? `M${left},${BARS}v${-height}H${Math.max(left + 1, right - 1)}V${BARS}z` : "";
    };
    const marks = data.marks.filter(({ at }) => Date.parse(at) >= from && Date.parse(at) <= to);
    return html`<text x=${LEFT - 8} y="32" text-anchor="end">peak ${count(peak)}</text>
      <text x=${LEFT - 8} y="44" text-anchor="end">in ${count(data.bucket_ms / 1000)} s</text>
      <path class="bars" d=${data.records.map(bar).join("")} />
      ${ticks(from, to, plot / 110).map(
        ({ ms, text }) => html`<line x1=${x(ms)} x2=${x(ms)} y1=${BARS} y2=${AXIS + 3} />
          <text x=${Math.min(x(ms), width - 26)} y=${AXIS + 14} text-anchor="middle">${text}</text>`,
      )}
      ${marks.map(({ kind, at, seq, count: many }) => {
        const lane = LANES.findIndex(([own]) => own === kind);
        return html`<rect class=${`flag ${kind}`} data-seq=${seq} x=${x(Date.parse(at)) - 2} y=${BARS + 4 + lane * LANE} width="4" height=${LANE - 3}>
          <title>${LANES[lane][1]}: ${many > 1 ? `${count(many)} records from ` : ""}record ${count(seq)}, ${brief(at)}</title>
        </rect>`;
      })}`;
  }, [data, from, to, plot]);

  /** @param {PointerEvent} event */
  const press = (event) => {
    if (event.button || !from) return;
    const marked = Number(/** @type {SVGElement} */ (event.target).dataset.seq);
    if (marked && !event.shiftKey) return go(marked, !only);
    box.current?.setPointerCapture(event.pointerId);
    if (event.shiftKey) setBrush([timeUnder(event), timeUnder(event)]);
    else go(iso(timeUnder(event)));
  };
  /** @param {PointerEvent} event */
  const drag = (event) => {
    if (!box.current?.hasPointerCapture(event.pointerId)) return;
    if (brush) setBrush([brush[0], timeUnder(event)]);
    else go(iso(timeUnder(event)));
  };
  const release = () => {
    if (brush && brush[0] !== brush[1]) view.show([Math.min(...brush), Math.max(...brush)]);
    setBrush(undefined);
  };
  /** @param {WheelEvent} event */
  const wheel = (event) => {
    event.preventDefault();
    const shift = ((to - from) * event.deltaX) / plot;
    if (Math.abs(event.deltaX) > Math.abs(event.deltaY)) view.show([from + shift, to + shift]);
    else view.zoom(2 ** Math.max(-1, Math.min(1, event.deltaY / 200)), timeUnder(event));
  };

  const cursor = x(view.cursor);
  return html`<div class="timeline" ref=${box} tabindex="0" role="slider" aria-label="Timeline"
    aria-valuemin="1" aria-valuemax=${overview.last.seq} aria-valuenow=${seq} aria-valuetext=${`Record ${seq} ${exact(view.at)}`}
    onPointerDown=${press} onPointerMove=${drag} onLostPointerCapture=${release} onWheel=${wheel}>
    <svg width="100%" height=${AXIS + 18} aria-hidden="true">
      <text class="name" x=${LEFT - 8} y="18" text-anchor="end">Records</text>
      ${LANES.map(([, name], lane) => {
        const y = BARS + 2.5 + (lane + 0.5) * LANE;
        return html`<text x=${LEFT - 8} y=${y + 4} text-anchor="end">${name}</text><line x1=${LEFT} x2=${LEFT + plot} y1=${y} y2=${y} />`;
      })}
      ${drawing}
      ${(error || !from) && html`<text x=${LEFT + 8} y="24">${error ?? "No record has a time yet. Step through them instead."}</text>`}
      ${brush && html`<rect class="brush" x=${x(Math.min(...brush))} width=${Math.abs(x(brush[1]) - x(brush[0]))} height=${AXIS} />`}
      ${view.cursor >= from && view.cursor <= to && html`<path class="cursor" d=${`M${cursor},${AXIS}V6l-5,-6h10l-5,6`} />`}
    </svg>
  </div>`;
}
