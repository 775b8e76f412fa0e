// The frame around every page: who is logged in, which segment is shown, and whether it is live.

import { loadSession, sessionChanges } from "./lib/api.js";
import { Badge, Choice, Empty } from "./lib/controls.js";
import { html, render, useEffect, useMemo, useState } from "./lib/dom.js";
import { Feed, useConnection, useFeed, useNow, useSegment, useSession, useTable, Venue } from "./lib/feed.js";
import { date, dateTime, setTimeZone, time, words } from "./lib/format.js";
import { guardKeys } from "./lib/keyboard.js";
import { link, useRoute } from "./lib/route.js";
import { Account } from "./login.js";
import { Attention } from "./pages/dealing/attention.js";
import { PAGES } from "./pages/index.js";
import { Review } from "./pages/review/index.js";

const RETRY_MS = 2000;

function Status() {
  const [segment, now, connection] = [useSegment(), useNow(), useConnection()];
  return html`${segment?.delayed && html`<${Badge} tone="warn">Delayed 15 min<//>`}
    ${segment?.suspended && html`<${Badge} tone="bad">Suspended<//>`}
    ${
      segment &&
      html`<${Badge} tone=${segment.phase === "open" ? "good" : "warn"}>${words(segment.phase)}<//>
      <span class="dim">${date(dateTime(now).slice(0, 10))}</span>`
    }
    <span class="figure clock" title="The market's clock">${time(now)}</span>
    <span class=${connection === "live" ? "good" : "bad"}>${connection === "live" ? "● Connected" : "○ Offline"}</span>`;
}

function Market() {
  const [session, feed, connection] = [useSession(), useFeed(), useConnection()];
  const [segment, me, [wanted]] = [useSegment(), useTable("me").get("me"), useRoute("page")];
  if (segment) setTimeZone(segment.time_zone);
  const pages = segment ? PAGES[session.role].filter((page) => page.when?.(segment, me) ?? true) : [];
  const page = pages.find(({ id }) => id === wanted) ?? pages[0];
  /** @param {string} name */
  const go = (name) => location.assign(link({ segment: name, page: page?.id ?? "" }));
  return html`<header class="top">
      <h1>Cedola</h1>
      <${Choice} label="Segment" value=${feed.segment} set=${go} options=${session.segments.map(({ name }) => [name, name])} />
      <nav>${pages.map(
        ({ id, title }) =>
          html`<a href=${link({ segment: feed.segment, page: id })} aria-current=${id === page?.id && "page"}>${title}</a>`,
      )}</nav>
      <${Status} />
      <${Account} />
    </header>
    ${
      connection === "lost" &&
      html`<p class="lost" role="alert">Connection lost. Prices are stale and trading is disabled. Reconnecting…</p>`
    }
    <main class=${connection === "lost" ? "stale" : undefined}>
      ${page ? html`<${page.view} key=${page.id} />` : html`<${Empty}>Connecting to ${feed.segment}…<//>`}
    </main>
    ${me && segment && segment.kind !== "cash" && html`<${Attention} />`}`;
}

/** @param {{ session: Session, segment: string }} props */
function Segment({ session, segment }) {
  const venue = useMemo(() => ({ session, feed: new Feed(segment) }), []);
  useEffect(() => {
    if (session.mode === "venue") venue.feed.open();
    return () => venue.feed.close();
  }, []);
  const review = html`<header class="top"><h1>Cedola</h1><nav><span>Incident review: ${segment}</span></nav><${Account} /></header>
    <main><${Review} /></main>`;
  return html`<${Venue.Provider} value=${venue}>${session.mode === "review" ? review : html`<${Market} />`}<//>`;
}

function App() {
  const [session, setSession] = useState(/** @type {Session | undefined} */ (undefined));
  const [wanted] = useRoute("segment");
  useEffect(() => {
    const load = () => loadSession().then(setSession, () => {});
    /** @returns {Promise<unknown>} */
    const first = () => loadSession().then(setSession, () => setTimeout(first, RETRY_MS));
    sessionChanges.addEventListener("change", load);
    first();
  }, []);
  if (!session) return html`<${Empty}>Connecting to the venue…<//>`;
  const segment = (session.segments.find(({ name }) => name === wanted) ?? session.segments[0])?.name;
  if (segment) return html`<${Segment} key=${`${session.csrf}/${segment}`} session=${session} segment=${segment} />`;
  const why =
    session.mode === "review" ? "Open the address that the command printed." : "No segment has admitted your firm.";
  return html`<${Venue.Provider} value=${{ session }}>
    <header class="top"><h1>Cedola</h1><nav />${session.mode === "venue" && html`<${Account} />`}</header>
    <${Empty}>${why}<//>
  <//>`;
}

guardKeys();
render(html`<${App} />`, /** @type {HTMLElement} */ (document.getElementById("app")));
