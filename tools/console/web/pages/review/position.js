// Where the reviewer is in the journal, and the ways to move.

import { get, messageOf } from "../../lib/api.js";
import { useEffect, useRef, useState } from "../../lib/dom.js";
import { useRoute } from "../../lib/route.js";
import { useAnswer, usePath } from "./ask.js";

/** A browser limits how often the address may change. */
const SETTLE_MS = 200;

/** @param {ReviewOverview} overview */
export function usePosition(overview) {
  const [path, [linked, setLinked], [instrument, setInstrument]] = [usePath(), useRoute("seq"), useRoute("instrument")];
  const last = overview.last.seq;
  const within = (/** @type {number} */ seq) => Math.max(1, Math.min(last, Math.round(seq) || 1));
  const [point, setPoint] = useState(/** @type {ReviewPoint} */ (within(Number(linked) || last)));
  const [note, setNote] = useState(Number(linked) > last ? `There is no record ${linked}, so this is the last.` : "");
  // Ahead of the state, so that keys pressed in a row each start where the last one ended.
  const live = useRef({ point, turns: false, jumps: 0, moves: Promise.resolve(), written: linked }).current;

  /** @type {{ data?: ReviewRecord, error?: string, isCurrent: boolean }} */
  const record = useAnswer("record", { at: point });
  const seq = typeof point === "number" ? point : (record.data?.seq ?? last);

  /** @param {string | null} named A refused command may name one that was never listed. */
  const show = (named) => {
    if (named && overview.instruments.some((it) => it.instrument === named)) setInstrument(named);
  };
  /** @type {Reviewing["go"]} */
  const arrive = (to, turn = false) => {
    live.point = typeof to === "number" ? within(to) : to;
    setPoint(live.point);
    setNote("");
    live.turns = turn === true;
    if (typeof turn === "string") show(turn);
  };
  /** @type {Reviewing["go"]} */
  const go = (to, turn = false) => {
    live.jumps += 1;
    arrive(to, turn);
  };

  useEffect(() => {
    if (!live.turns || !record.data || record.data.seq !== live.point) return;
    live.turns = false;
    const { command, events } = record.data;
    const items = [command, ...(command.quotes ?? []), ...(command.legs ?? []), ...events];
    if (!items.some((it) => it.instrument === instrument)) show(record.data.instrument);
  }, [record.data, live.jumps]);
  useEffect(() => {
    if (linked !== live.written && Number(linked)) go(Number(linked));
    live.written = linked;
  }, [linked]);
  useEffect(() => {
    const timer = setTimeout(() => {
      live.written = String(seq);
      setLinked(live.written);
    }, SETTLE_MS);
    return () => clearTimeout(timer);
  }, [seq]);

  /**
   * Moves to the nearest record that passes `filter`, unless the reviewer has jumped elsewhere by then.
   * @param {1 | -1} direction
   * @param {string} what
   * @param {Record<string, string>} [filter]
   */
  const step = (direction, what, filter) => {
    const jumps = live.jumps;
    const move = async () => {
      if (jumps !== live.jumps) return;
      if (!filter && typeof live.point === "number") return arrive(live.point + direction);
      const sides = direction > 0 ? { before: 0, after: 1 } : { before: 2, after: 0 };
      /** @type {ReviewPage} */
      const page = await get(`${path}/records`, { ...filter, ...sides, at: live.point });
      if (jumps !== live.jumps) return;
      const found = page.records.findLast((it) => it.seq !== page.seq);
      if (found) return arrive(found.seq, Boolean(filter?.mark && !filter.instrument));
      setNote(page.partial ? "Searching…" : `There is no ${direction > 0 ? "later" : "earlier"} ${what}.`);
      if (page.partial) await move();
    };
    live.moves = live.moves.then(move).catch((error) => setNote(messageOf(error)));
  };

  return { point, seq, record, instrument, setInstrument, note, setNote, go, step };
}
