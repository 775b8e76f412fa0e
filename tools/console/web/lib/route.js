// The address after the #: a segment, a page, and what is chosen on it.

import { useLayoutEffect, useState } from "./dom.js";

const read = () => new URLSearchParams(location.hash.slice(1));

/**
 * One value of the address, so that a reload or a link keeps it. Setting it adds nothing to the browser's history.
 * @param {string} name
 * @returns {[string | undefined, (value: string) => void]}
 */
export function useRoute(name) {
  const [, redraw] = useState(location.hash);
  useLayoutEffect(() => {
    const listener = () => redraw(location.hash);
    addEventListener("hashchange", listener);
    return () => removeEventListener("hashchange", listener);
  }, []);
  /** @param {string} value */
  const set = (value) => {
    const values = read();
    values.set(name, value);
    location.replace(`#${values}`);
    redraw(location.hash);
  };
  return [read().get(name) ?? undefined, set];
}

/** @param {Record<string, string>} values Such as `segment`, `page` and `instrument`. */
export const link = (values) => `#${new URLSearchParams(values)}`;
