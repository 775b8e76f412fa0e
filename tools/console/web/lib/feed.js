// One segment's live tables.

import { address, post, sessionChanges, useGet } from "./api.js";
import { createContext, useContext, useEffect, useState } from "./dom.js";

/** The venue sends something every second, so a longer silence is a lost connection. */
const SILENCE_MS = 5000;
const RETRY_MS = 1000;

/** @typedef {{ now: Time, reset?: boolean, rows: Record<string, Record<string, object | null>> }} Update */

export class Feed {
  /** @type {Map<string, Map<string, object>>} A table that changes is replaced, so it can be compared by identity. */
  tables = new Map();
  /** @type {"connecting" | "live" | "lost"} */
  state = "connecting";
  /** The market's time at the last update, in milliseconds. */
  now = 0;
  changes = new EventTarget();
  /** @type {EventSource | undefined} */
  #source;
  #timer = 0;

  /** @param {string} segment */
  constructor(segment) {
    this.segment = segment;
    this.path = `/api/segments/${encodeURIComponent(segment)}`;
  }

  open() {
    this.#source = new EventSource(`${this.path}/stream`);
    this.#source.onmessage = (message) => this.#take(JSON.parse(message.data));
    this.#source.onerror = () => this.#lose();
    this.#after(SILENCE_MS, () => this.#lose());
  }

  close() {
    this.#source?.close();
    clearTimeout(this.#timer);
  }

  /**
   * @param {number} ms
   * @param {() => void} action
   */
  #after(ms, action) {
    clearTimeout(this.#timer);
    this.#timer = setTimeout(action, ms);
  }

  #lose() {
    this.close();
    this.#enter("lost");
    sessionChanges.dispatchEvent(new Event("change"));
    this.#after(RETRY_MS, () => this.open());
  }

  /** @param {Feed["state"]} state */
  #enter(state) {
    if (this.state === state) return;
    this.state = state;
    this.changes.dispatchEvent(new Event("state"));
  }

  /** @param {Update} update */
  #take({ now, reset, rows }) {
    this.#after(SILENCE_MS, () => this.#lose());
    const changed = new Set([...Object.keys(rows), ...(reset ? this.tables.keys() : [])]);
    for (const name of changed) {
      const table = new Map(reset ? [] : this.tables.get(name));
      for (const [key, row] of Object.entries(rows[name] ?? {})) {
        if (row) table.set(key, row);
        else table.delete(key);
      }
      this.tables.set(name, table);
    }
    const isNewSecond = Math.floor(Date.parse(now) / 1000) !== Math.floor(this.now / 1000);
    this.now = Date.parse(now);
    this.#enter("live");
    for (const name of [...changed, ...(isNewSecond ? ["now"] : [])]) this.changes.dispatchEvent(new Event(name));
  }

  /**
   * Sends a member's command.
   * @param {{ op: string, [field: string]: unknown }} command
   * @returns {Promise<Answer>}
   */
  async send(command) {
    if (this.state !== "live") throw new Error("The connection is lost, so nothing was sent.");
    return post(`${this.path}/commands`, command);
  }
}

export const Venue = createContext(/** @type {{ session: Session, feed: Feed }} */ ({}));

export const useSession = () => useContext(Venue).session;
export const useFeed = () => useContext(Venue).feed;

/**
 * Draws the component again whenever the feed announces `topic`.
 * @template T
 * @param {string} topic
 * @param {(feed: Feed) => T} read
 */
function useTopic(topic, read) {
  const feed = useFeed();
  const [, redraw] = useState(read(feed));
  useEffect(() => {
    const listener = () => redraw(read(feed));
    listener();
    feed.changes.addEventListener(topic, listener);
    return () => feed.changes.removeEventListener(topic, listener);
  }, [feed, topic]);
  return read(feed);
}

const NO_ROWS = new Map();

/**
 * @template {keyof Tables} Name
 * @param {Name} name
 * @returns {ReadonlyMap<string, Tables[Name]>}
 */
export const useTable = (name) => useTopic(name, (feed) => feed.tables.get(name) ?? NO_ROWS);

/** A page is drawn only once this is known. */
export const useSegment = () => /** @type {SegmentRow} */ (useTable("segment").get("segment"));

/** The market's time in milliseconds, once a second. */
export const useNow = () => useTopic("now", (feed) => feed.now);

export const useConnection = () => useTopic("state", (feed) => feed.state);

/**
 * The answer to a question about the segment.
 * @template T
 * @param {string} question
 * @param {import("./api.js").Query | undefined} query Nothing is asked without one.
 * @param {{ everyMs?: number, afterMs?: number }} [when]
 * @returns {{ data?: T, error?: string, reload: () => void }}
 */
export function useAsk(question, query, when) {
  const [feed, isLive] = [useFeed(), useConnection() === "live"];
  return useGet(query && isLive ? address(`${feed.path}/ask/${question}`, query) : undefined, when);
}

let lastId = 0;

/** An id for a quote, order or request, which no other tab of the firm is likely to choose. */
export function newId() {
  lastId = Math.max(lastId + 1, Date.now() % 1e10);
  return lastId;
}
