// The HTTP API.

import { useEffect, useState } from "./dom.js";

let csrf = "";

/** Tells the application that the login may have ended, or changed. */
export const sessionChanges = new EventTarget();

/**
 * @template T
 * @param {string} path
 * @param {RequestInit} [options]
 * @returns {Promise<T>}
 */
async function call(path, options) {
  const response = await fetch(path, options).catch(() => {
    throw new Error(
      options?.method
        ? "The venue did not answer. Check the blotter before sending again."
        : "The venue did not answer.",
    );
  });
  const body = await response.json().catch(() => ({}));
  if (response.ok) return body;
  if (response.status === 401 && path !== "/api/login") sessionChanges.dispatchEvent(new Event("change"));
  throw new Error([body.error ?? `The venue answered ${response.status}.`, ...(body.problems ?? [])].join("\n"));
}

/** @typedef {Record<string, string | number | boolean | undefined>} Query */

/**
 * @param {string} path
 * @param {Query} [query] Empty values are left out.
 */
export function address(path, query = {}) {
  const given = Object.entries(query).filter(([, value]) => value !== undefined && value !== "");
  return given.length ? `${path}?${new URLSearchParams(given.map(([key, value]) => [key, String(value)]))}` : path;
}

/**
 * @template T
 * @param {string} path
 * @param {Query} [query]
 * @returns {Promise<T>}
 */
export const get = (path, query) => call(address(path, query));

/**
 * @template T
 * @param {string} path
 * @param {object | Blob} [body] A file goes as it is, and anything else as JSON.
 * @returns {Promise<T>}
 */
export function post(path, body = {}) {
  const isFile = body instanceof Blob;
  return call(path, {
    method: "POST",
    headers: { "Content-Type": isFile ? "application/octet-stream" : "application/json", "X-CSRF-Token": csrf },
    body: isFile ? body : JSON.stringify(body),
  });
}

/** @returns {Promise<Session>} */
export async function loadSession() {
  /** @type {Session} */
  const session = await get("/api/session");
  csrf = session.csrf ?? "";
  return session;
}

/** @param {unknown} error */
export const messageOf = (error) => (error instanceof Error ? error.message : String(error));

/**
 * What an address answers. An answer to an earlier address is never given.
 * @template T
 * @param {string | undefined} url Nothing is asked without one.
 * @param {{ everyMs?: number, afterMs?: number }} [when] How often to ask again, and how long to wait for typing to stop.
 * @returns {{ data?: T, error?: string, reload: () => void }}
 */
export function useGet(url, { everyMs, afterMs = 0 } = {}) {
  const [answer, setAnswer] = useState(/** @type {{ url?: string, data?: T, error?: string }} */ ({}));
  const [reloads, setReloads] = useState(0);
  useEffect(() => {
    if (!url) return;
    let isWanted = true;
    const ask = async () => {
      const next = await call(url).then(
        (data) => ({ url, data: /** @type {T} */ (data) }),
        (error) => ({ url, error: messageOf(error) }),
      );
      if (!isWanted) return;
      setAnswer(next);
      if (everyMs) timer = setTimeout(ask, everyMs);
    };
    let timer = setTimeout(ask, afterMs);
    return () => {
      isWanted = false;
      clearTimeout(timer);
    };
  }, [url, everyMs, afterMs, reloads]);
  return { ...(answer.url === url ? answer : {}), reload: () => setReloads((count) => count + 1) };
}
