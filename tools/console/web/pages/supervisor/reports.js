// Reports: written on demand, and downloaded.

import { address, post, useGet } from "../../lib/api.js";
import { emptyText, figure, text, useSearch } from "../../lib/columns.js";
import { Panel } from "../../lib/controls.js";
import { html, useState } from "../../lib/dom.js";
import { useSegment } from "../../lib/feed.js";
import { count, date } from "../../lib/format.js";
import { Table } from "../../lib/table.js";
import { Act, useDesk } from "./confirm.js";
import { SELDOM } from "./parts.js";
import { blank } from "./values.js";

/** @typedef {{ kind: string, about: string }} Kind */
/** @typedef {{ files: string[], notes: string[] }} Written */

const LINKS_SHOWN = 12;

/** A link to a file, by its name within its report. @param {string} path */
const download = (path) =>
  html`<a href=${address("/api/supervision/reports/file", { path })} download>${path.replace(/^.*?\/\d{4}-\d\d-\d\d\/[^/]+\//, "")}</a>`;

/** @type {import("../../lib/table.js").Column<ReportFile>[]} */
const FILE_COLUMNS = [
  text("Date", 10, (it) => it.date, date),
  text("Report", 18, (it) => it.kind),
  text("File", undefined, (it) => it.path, download),
  text("Written", 11, (it) => (it.requested ? "On request" : "On schedule")),
  figure("Bytes", 11, (it) => it.bytes),
];

/** @param {Written} written */
const showWritten = ({ files, notes }) =>
  html`<p class="records">${files.slice(0, LINKS_SHOWN).map(download)}</p>
    ${files.length > LINKS_SHOWN && html`<p>${count(files.length - LINKS_SHOWN)} more files were written.</p>`}
    ${notes.map((note) => html`<p class="warn">${note}</p>`)}`;

export function Reports() {
  const [{ name: segment, trade_date: today }, { propose }] = [useSegment(), useDesk()];
  /** @type {{ data?: { kinds: Kind[], files: ReportFile[], total: number }, error?: string, reload: () => void }} */
  const asked = useGet(address("/api/supervision/reports", { segment }), SELDOM);
  const [[only, setOnly], [search, matches]] = [useState(""), useSearch("Date, report or file")];
  const { kinds = [], files = [], total = 0 } = asked.data ?? {};
  /** @param {Kind} it */
  const write = ({ kind, about }) =>
    propose({
      title: "Write a report",
      about: `${about.replace(/\.$/, "")}. The files that were written on schedule stay as they are.`,
      given: { kind, date: today },
      blanks: [{ ...blank("date?", "Date", "For a month or a quarter, any day in it."), default: today }],
      send: (values, reason) =>
        /** @type {Promise<Written>} */ (post("/api/supervision/reports", { segment, reason, ...values })).finally(
          asked.reload,
        ),
      show: showWritten,
    });
  /** @type {import("../../lib/table.js").Column<Kind>[]} */
  const columns = [
    text("Report", 20, (it) => it.kind),
    text("Holds", undefined, (it) => it.about),
    { title: "", width: 7, cell: (it) => html`<${Act} onClick=${() => write(it)}>Write<//>` },
  ];
  const rows = files.filter((it) => (!only || it.kind === only) && matches(it.path, date(it.date)));
  const tools = html`${only && html`<button type="button" onClick=${() => setOnly("")}>Show all</button>`}${search}`;
  const title = `Files of ${only || "every report"}${total > files.length ? `, among the newest ${count(files.length)}` : ""}`;
  return html`<div class="page halves">
    <${Panel} title=${`Reports of ${segment}`}>
      <${Table} label="Reports" columns=${columns} rows=${kinds} keyOf=${(/** @type {Kind} */ it) => it.kind} selected=${only}
        onSelect=${(/** @type {Kind} */ it) => setOnly(it.kind)} empty=${emptyText(asked, "None.")} />
    <//>
    <${Panel} title=${title} tools=${tools}>
      <${Table} label="Files" columns=${FILE_COLUMNS} rows=${rows} keyOf=${(/** @type {ReportFile} */ it) => it.path}
        empty=${emptyText(asked, "No such file yet. Reports are written on schedule, or when a supervisor presses Write.")} />
    <//>
  </div>`;
}
