// The panel of the firm's own business. Its pane is in the address, so that a link can open one.

import { Panel, Tabs } from "../../lib/controls.js";
import { html } from "../../lib/dom.js";
import { useSegment } from "../../lib/feed.js";
import { useRoute } from "../../lib/route.js";
import { OwnQuotes, PullAll, RecentFills } from "../market/own.js";
import { Registrations } from "../market/registrations.js";

/** @param {{ requests?: Children }} props Given a list of requests, it comes first, in place of the firm's quotes. */
export function Activity({ requests }) {
  const [[wanted, choose], [, chooseInstrument]] = [useRoute("activity"), useRoute("instrument")];
  const quotes = html`<${OwnQuotes} onSelect=${chooseInstrument} />`;
  const panes = [
    requests
      ? { id: "requests", title: "Requests", body: requests }
      : { id: "quotes", title: "Own quotes", body: quotes },
    { id: "fills", title: "Fills", body: html`<${RecentFills} />` },
    ...(useSegment().methods.registration
      ? [{ id: "registrations", title: "Registrations", body: html`<${Registrations} />` }]
      : []),
  ];
  const pane = panes.find(({ id }) => id === wanted) ?? panes[0];
  const tabs = html`<${Tabs} label="Show" value=${pane.id} set=${choose} options=${panes.map(({ id, title }) => [id, title])} />`;
  return html`<${Panel} area="activity" title=${tabs} tools=${pane.id === "quotes" && html`<${PullAll} />`}>${pane.body}<//>`;
}
