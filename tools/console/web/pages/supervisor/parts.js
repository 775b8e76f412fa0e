// What several of the supervisor's pages share.

import { useGet } from "../../lib/api.js";
import { Tabs } from "../../lib/controls.js";
import { html } from "../../lib/dom.js";
import { useFeed } from "../../lib/feed.js";
import { link, useRoute } from "../../lib/route.js";

/** How often what is not streamed is asked for again. */
export const OFTEN = { everyMs: 2000 };
export const SELDOM = { everyMs: 10_000 };

/** @returns {{ data?: VenueStatus, error?: string, reload: () => void }} */
export const useStatus = () => useGet("/api/supervision/status", OFTEN);

/** Links to records of the journal, in Review. @param {{ records: number[], segment?: string }} props */
export function Records({ records, segment: given }) {
  const feed = useFeed();
  const segment = given ?? feed.segment;
  return html`<span class="records">${records.map(
    (seq) =>
      html`<a href=${link({ segment, page: "review", seq: String(seq) })} title="Open this record in Review">${seq}</a>`,
  )}</span>`;
}

/**
 * A page of several parts, of which the address names one.
 * @param {[id: string, title: string, view: import("preact").FunctionComponent][]} parts
 */
export const tabbed = (parts) => () => {
  const [wanted, set] = useRoute("tab");
  const [id, , View] = parts.find(([it]) => it === wanted) ?? parts[0];
  return html`<div class="tabbed">
    <${Tabs} label="Part of the page" value=${id} set=${set} options=${parts.map(([it, title]) => [it, title])} />
    <${View} key=${id} />
  </div>`;
};
