// Questions about the journal, asked as fast as they can be answered and no faster.

import { address, get, messageOf } from "../../lib/api.js";
import { createContext, useContext, useEffect, useRef, useState } from "../../lib/dom.js";
import { useFeed } from "../../lib/feed.js";

export const Shared = createContext(/** @type {Reviewing} */ ({}));
export const useReview = () => useContext(Shared);

export const usePath = () => `/api/review/${encodeURIComponent(useFeed().segment)}`;

/**
 * The latest answer to a question that keeps changing. One request is out at a time, and the next is for whatever is
 * wanted by then, so an older answer never replaces a newer one. An unfinished answer is shown, and asked again.
 * @template {object} T
 * @param {string} question
 * @param {import("../../lib/api.js").Query | undefined} query Nothing is asked without one.
 * @param {unknown} [version] It asks again when this changes.
 * @returns {{ data?: T, error?: string, isCurrent: boolean }}
 */
export function useAnswer(question, query, version) {
  const path = usePath();
  const url = query && address(`${path}/${question}`, query);
  const [answer, setAnswer] = useState(/** @type {{ url?: string, data?: T, error?: string }} */ ({}));
  const state = useRef({ url, isDue: false, isBusy: false }).current;
  useEffect(() => {
    const work = async () => {
      state.isBusy = true;
      while (state.isDue && state.url) {
        const asked = state.url;
        state.isDue = false;
        try {
          const data = /** @type {T & { partial?: boolean, complete?: boolean }} */ (await get(asked));
          state.isDue ||= data.partial === true || data.complete === false;
          setAnswer({ url: asked, data });
        } catch (error) {
          setAnswer({ url: asked, error: messageOf(error) });
        }
      }
      state.isBusy = false;
    };
    Object.assign(state, { url, isDue: true });
    if (!state.isBusy) work();
    return () => {
      state.url = undefined;
    };
  }, [url, version]);
  return url ? { ...answer, isCurrent: answer.url === url } : { isCurrent: false };
}
