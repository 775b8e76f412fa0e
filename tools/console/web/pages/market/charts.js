// One bond's day, and the segment's yield curve.

import { axis, Chart, colour, uPlot } from "../../lib/chart.js";
import { Empty } from "../../lib/controls.js";
import { html, useMemo } from "../../lib/dom.js";
import { useAsk, useFeed, useNow, useSegment } from "../../lib/feed.js";
import { describe, time } from "../../lib/format.js";
import { useBonds } from "./bonds.js";
import { numeric, yieldOf } from "./figures.js";

const REDRAW_MS = 3000;
const DELAY_MS = 15 * 60_000;
const YEAR_MS = 365.25 * 86_400_000;
const CLASS_COLOURS = ["bid", "good", "ask", "bad", "dim"];

/** @typedef {{ points: [Time, Decimal | null, Decimal | null][], trades: [Time, Decimal, number][] }} History */

/** @type {uPlot.Series.Value} */
const threePlaces = (_, value) => value?.toFixed(3) ?? "";

/**
 * @param {string} label
 * @param {string} tone
 * @param {number} size
 * @returns {uPlot.Series}
 */
const dots = (label, tone, size) => ({
  label,
  value: threePlaces,
  stroke: colour(tone),
  paths: () => null,
  points: { show: true, size, fill: colour(tone) },
});

/** @returns {Omit<uPlot.Options, "width" | "height">} */
function intradayOptions() {
  /** @param {"Bid" | "Ask"} label */
  const line = (label) => ({
    label,
    value: threePlaces,
    stroke: colour(label.toLowerCase()),
    paths: uPlot.paths.stepped?.({ align: 1 }),
    points: { show: false },
  });
  /** @type {uPlot.Axis.DynamicValues} */
  const times = (_, ticks, _axis, _space, step) => ticks.map((at) => time(at * 1000).slice(0, step < 60 ? 8 : 5));
  return {
    padding: [8, 16, 0, 0],
    cursor: { drag: { x: false }, y: false },
    axes: [
      axis({ size: 26, space: 64, values: times }),
      axis({ size: 64, space: 24, values: (_, ticks) => ticks.map((it) => it.toFixed(3)) }),
    ],
    series: [{ label: "Time", value: (_, at) => time(at * 1000) }, line("Bid"), line("Ask"), dots("Trade", "text", 5)],
  };
}

/** @param {{ instrument: InstrumentRow | undefined }} props */
export function Intraday({ instrument }) {
  const [query, isDelayed] = [instrument && { instrument: instrument.instrument }, useSegment().delayed];
  const feed = useFeed();
  /** @type {{ data?: History, error?: string }} */
  const { data: history, error } = useAsk("chart", query, { everyMs: 5000, afterMs: 150 });
  const data = useMemo(() => {
    const { points: moves = [], trades = [] } = history ?? {};
    // The venue gives a point only when a price moves, so the last is carried on to now.
    const last = moves.at(-1);
    const upTo = feed.now - (isDelayed ? DELAY_MS : 0);
    /** @type {History["points"]} */
    const points =
      last && Date.parse(last[0]) < upTo ? [...moves, [new Date(upTo).toISOString(), last[1], last[2]]] : moves;
    /** @param {[Time, ...unknown[]]} row */
    const seconds = ([at]) => Date.parse(at) / 1000;
    /** @param {1 | 2} place */
    const side = (place) => points.map((point) => numeric(point[place]) ?? null);
    return uPlot.join([
      [points.map(seconds), side(1), side(2)],
      [trades.map(seconds), trades.map(([, price]) => Number(price))],
    ]);
  }, [history]);
  if (!instrument) return html`<${Empty}>Choose a bond to see its day.<//>`;
  if (!history) return html`<${Empty}>${error ?? "Loading…"}<//>`;
  if (data[0].length < 2) return html`<${Empty}>Too few prices to draw yet${isDelayed && ": they are delayed"}.<//>`;
  return html`<${Chart} key=${instrument.instrument} label=${`Today's prices of ${describe(instrument)}`} options=${intradayOptions} data=${data} />`;
}

/** Its yield is real, so it has no place on the nominal curve. @param {InstrumentRow | undefined} it */
export const isLinker = (it) => /ei$|^Linker$/.test(it?.class ?? "");

/** Halfway between the best yields, or else what there is. @param {Bond} bond */
function midYield({ it, book }) {
  const [bid, ask, last] = [book?.bids[0], book?.asks[0], book?.last].map((level) => numeric(yieldOf(level, it)));
  return bid !== undefined && ask !== undefined ? (bid + ask) / 2 : (numeric(book?.mid_yield) ?? bid ?? ask ?? last);
}

/**
 * @param {string[]} kinds
 * @returns {Omit<uPlot.Options, "width" | "height">}
 */
const curveOptions = (kinds) => ({
  padding: [8, 16, 0, 0],
  cursor: { drag: { x: false }, y: false },
  scales: { x: { time: false, range: (_, _least, most) => [0, Math.ceil(most + 0.5)] } },
  axes: [
    axis({ size: 26, space: 36, values: (_, ticks) => ticks.map((years) => `${years}y`) }),
    axis({ size: 58, space: 24, values: (_, ticks) => ticks.map((it) => `${it.toFixed(2)}%`) }),
  ],
  series: [
    { label: "Years", value: (_, years) => years?.toFixed(1) ?? "" },
    ...kinds.map((kind, index) => dots(kind, CLASS_COLOURS[index % CLASS_COLOURS.length], 4)),
    { ...dots("Chosen", "accent", 11), points: { show: true, size: 11, width: 2, fill: "transparent" } },
  ],
});

/** The nominal curve, or the real one while a linker is chosen. @param {{ instrument?: InstrumentRow }} props */
export function Curve({ instrument }) {
  const [bonds, now, isReal] = [useBonds(), useNow(), isLinker(instrument)];
  const { kinds, data } = useMemo(() => {
    const points = bonds
      .filter(({ it }) => isLinker(it) === isReal && it.quoting !== "rate")
      .map((bond) => ({ it: bond.it, years: (Date.parse(bond.it.maturity) - now) / YEAR_MS, mid: midYield(bond) }))
      .filter(({ mid }) => mid !== undefined)
      .sort((one, other) => one.years - other.years);
    const kinds = [...new Set(points.map(({ it }) => it.class))].sort();
    /** @param {(it: InstrumentRow) => boolean} isWanted */
    const series = (isWanted) => points.map(({ it, mid }) => (isWanted(it) ? mid : null));
    const chosen = series((it) => it.instrument === instrument?.instrument);
    return {
      kinds,
      data: [points.map(({ years }) => years), ...kinds.map((kind) => series((it) => it.class === kind)), chosen],
    };
  }, [Math.floor(now / REDRAW_MS), instrument]);
  if (!kinds.length) return html`<${Empty}>The curve appears once bonds are quoted.<//>`;
  return html`<${Chart} key=${kinds.join()} label=${`${isReal ? "Real" : "Nominal"} mid yields by years to maturity`}
    options=${() => curveOptions(kinds)} data=${data} />`;
}
