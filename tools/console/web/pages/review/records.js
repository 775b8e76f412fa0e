// The records around the chosen one, and that one in full.

import { Choice, Empty, Panel } from "../../lib/controls.js";
import { classes, html, useLayoutEffect, useRef, useState } from "../../lib/dom.js";
import { count, describe, words } from "../../lib/format.js";
import { Table } from "../../lib/table.js";
import { useAnswer, useReview } from "./ask.js";
import { brief, exact } from "./clock.js";
import { fields, outcomeOf, reasonOf, say, subjectOf, toneOf } from "./prose.js";

const EACH_SIDE = 15;

/** @param {ReviewRecord} record */
function story(record) {
  const [outcome, command] = [outcomeOf(record), say(record.command)];
  return outcome
    ? html`<span title=${`${command}\n${say(outcome)}`}><span class=${classes("strong", toneOf(outcome))}>${say(outcome)}</span> ← ${command}</span>`
    : command;
}

export function Records() {
  const { overview, seq, instrument, go, listing } = useReview();
  const [[scope, setScope], [participant, setParticipant], [kind, setKind]] = [
    useState(""),
    useState(""),
    useState(""),
  ];
  const query = { at: seq, before: EACH_SIDE, after: EACH_SIDE, instrument: scope && instrument, participant, kind };
  const hasLater = useRef(false);
  /** @type {{ data?: ReviewPage, error?: string }} */
  const { data, error } = useAnswer("records", query, hasLater.current || overview.last.seq);
  hasLater.current = data?.later ?? false;

  const box = useRef(/** @type {HTMLDivElement | null} */ (null));
  useLayoutEffect(() => {
    const [table, rows] = [box.current?.firstElementChild, data?.records ?? []];
    const share = rows.filter((row) => row.seq <= (data?.seq ?? 0)).length / (rows.length + 1);
    if (table) table.scrollTop = share * table.scrollHeight - table.clientHeight / 2;
  }, [data?.seq, data?.records[0]?.seq]);

  /** @type {import("../../lib/table.js").Column<ReviewRecord>[]} */
  const columns = [
    {
      title: "Record",
      figure: true,
      width: Math.max(7, count(overview.last.seq).length),
      cell: (row) => count(row.seq),
    },
    { title: "Time", width: 11, cell: (row) => brief(row.at) },
    { title: "By", width: 7, cell: (row) => row.by ?? "" },
    { title: "Instrument", width: 19, tone: "wide", cell: (row) => describe(listing(row.instrument)) },
    { title: "What happened", cell: story },
  ];
  /** @type {(all: string, names: string[], text?: (name: string) => string) => [string, string][]} */
  const options = (all, names, text = String) => [
    ["", all],
    ...names.map((name) => /** @type {[string, string]} */ ([name, text(name)])),
  ];
  const tools = html`${data?.partial && html`<span class="dim">Searching…</span>`}
    <${Choice} label="Instruments" value=${scope} set=${setScope} options=${options("All instruments", ["This instrument"])} />
    <${Choice} label="Participant" value=${participant} set=${setParticipant} options=${options("Anyone", overview.participants)} />
    <${Choice} label="Kind" value=${kind} set=${setKind} options=${options("Any kind", overview.kinds, words)} />`;
  return html`<${Panel} title="Records" area="records" tools=${tools}>
    <div class="fill" ref=${box}>
      <${Table} label="Records" columns=${columns} rows=${data?.records ?? []} keyOf=${(/** @type {ReviewRecord} */ row) => row.seq}
        empty=${error ?? (data && !data.partial ? "No record passes these filters." : "Reading…")} selected=${data?.seq}
        toneOf=${(/** @type {ReviewRecord} */ row) => row.seq > (data?.seq ?? 0) && "dim"}
        onSelect=${(/** @type {ReviewRecord} */ row) => go(row.seq, !scope)} />
    </div>
  <//>`;
}

/** @param {{ subject: ReviewSubject | undefined }} props */
function Follow({ subject }) {
  const { follow } = useReview();
  return (
    subject &&
    html`<button type="button" class="link" aria-label=${`Follow ${subject.label}`} onClick=${() => follow(subject)}>
      Follow ${subject.label.split(" of ")[0]}
    </button>`
  );
}

/**
 * A command or an event in words, with its reason and a way to follow it.
 * @param {{ item: ReviewItem, record: ReviewRecord, except?: string }} props `except` is being followed already.
 */
export function Line({ item, record, except }) {
  const subject = subjectOf(item, record.by);
  const isEarlier = item.at && record.at && item.at !== record.at;
  return html`<li class=${classes("line", item.op ? "strong" : toneOf(item))}>
    <span title=${fields(item)}>${isEarlier && `${brief(item.at)} `}${say(item)}
      ${item.why && html`<small>${reasonOf(item)}</small>`}
    </span>
    <${Follow} subject=${subject?.label === except ? undefined : subject} />
  </li>`;
}

/** @param {{ record: ReviewRecord | undefined, error: string | undefined }} props */
export function Detail({ record, error }) {
  const { listing } = useReview();
  if (!record) return html`<${Panel} title="Record" area="record"><${Empty}>${error ?? "Reading…"}<//><//>`;
  const { seq, at, by, command, events, omitted } = record;
  const entries = command.op === "mass_quote" && command.quotes?.length !== 1 ? (command.quotes ?? []) : [];
  const facts = [exact(at).slice(11), by, command.user !== by && command.user, describe(listing(record.instrument))];
  return html`<${Panel} title=${`Record ${count(seq)}`} area="record" tools=${html`<span class="dim">${facts.filter(Boolean).join(" · ")}</span>`}>
    <ol class="story" aria-label="This record" tabindex="0">
      <${Line} item=${command} record=${record} />
      ${entries.map((entry) => html`<${Line} item=${{ op: "entry", ...entry }} record=${record} />`)}
      ${events.map((event) => html`<${Line} item=${event} record=${record} />`)}
      ${omitted > 0 && html`<li class="line dim">and ${count(omitted)} more events</li>`}
    </ol>
  <//>`;
}
