// Incident review: a segment's journal on a timeline. It needs no running venue, and no stream.

import { Empty } from "../../lib/controls.js";
import { html, useEffect, useMemo, useRef, useState } from "../../lib/dom.js";
import { count, setTimeZone } from "../../lib/format.js";
import { Shared, useAnswer } from "./ask.js";
import { Book } from "./book.js";
import { Life } from "./life.js";
import { usePosition } from "./position.js";
import { Detail, Records } from "./records.js";
import { Scrubber } from "./scrubber.js";

/** How often to look whether the journal has grown. */
const POLL_MS = 3000;

/** @param {{ overview: ReviewOverview, fault: string | undefined }} props */
function Journal({ overview, fault }) {
  const position = usePosition(overview);
  const { seq, record, go, setInstrument } = position;
  const [subject, follow] = useState(/** @type {ReviewSubject | undefined} */ (undefined));
  const listings = useMemo(() => new Map(overview.instruments.map((it) => [it.instrument, it])), [overview]);
  const listing = (/** @type {string | null | undefined} */ name) => listings.get(name ?? "");

  // With none chosen, the book is that of the record in view.
  const instrument = listing(position.instrument)?.instrument ?? "";
  useEffect(() => {
    const named = listing(record.data?.instrument) ?? listing(overview.last_traded) ?? overview.instruments[0];
    if (!instrument && record.isCurrent && named) setInstrument(named.instrument);
  }, [instrument, record.isCurrent, listings]);

  const warnings = [
    fault,
    overview.damage && `The journal cannot be read past record ${count(overview.last.seq)}: ${overview.damage}`,
    overview.unreplayable && `Some books cannot be rebuilt: ${overview.unreplayable}`,
  ];
  return html`<${Shared.Provider} value=${{ overview, seq, instrument, go, follow, listing }}>
    <div class="reviewing">
      ${warnings.filter(Boolean).map((text) => html`<p class="lost" role="alert">${text}</p>`)}
      <div class="page review">
        <${Scrubber} position=${position} />
        <${Records} />
        <${Detail} record=${record.data} error=${record.error} />
        <${Book} choose=${setInstrument} />
        <${Life} subject=${subject} />
      </div>
    </div>
  <//>`;
}

export function Review() {
  const [polls, setPolls] = useState(0);
  useEffect(() => {
    const timer = setInterval(() => setPolls((done) => done + 1), POLL_MS);
    return () => clearInterval(timer);
  }, []);
  /** @type {{ data?: ReviewOverview, error?: string }} */
  const { data, error } = useAnswer("overview", {}, polls);
  const whole = useRef(/** @type {ReviewOverview | undefined} */ (undefined));
  if (data?.complete) whole.current = data;
  const overview = whole.current;
  if (!overview)
    return html`<${Empty}>${error ?? `Reading the journal… ${data ? `${count(data.last.seq)} records` : ""}`}<//>`;
  if (!overview.last.seq) return html`<${Empty}>The journal has no record yet.<//>`;
  setTimeZone(overview.time_zone);
  return html`<${Journal} overview=${overview} fault=${error} />`;
}
