// A file of reference data: tried first, and then loaded.

import { address, post } from "../../lib/api.js";
import { figure, text } from "../../lib/columns.js";
import { Badge, Choice, Empty, Outcome, Panel, submits, useAction } from "../../lib/controls.js";
import { html, useState } from "../../lib/dom.js";
import { useFeed } from "../../lib/feed.js";
import { count, words } from "../../lib/format.js";
import { Table } from "../../lib/table.js";
import { Act, useDesk, useMayChange } from "./confirm.js";

const KINDS = {
  instruments: "isin, class, maturity, reference_price",
  contracts: "symbol; isin or basket; term or end",
  participants: "code, role",
  holidays: "date",
  fixings: "instrument, date, rate",
  indices: "index, month, value",
  thresholds: "instrument, class or all, and the limits that change",
};

/** In the order in which they need attention. */
const TONES = { refused: "bad", left_out: "warn", changed: "warn", added: "good", unchanged: undefined };

/** @param {Finding} it */
const detailOf = (it) => [it.detail, it.warning && `Warning: ${it.warning}`].filter(Boolean).join(" · ");

/** @type {import("../../lib/table.js").Column<Finding>[]} */
const COLUMNS = [
  figure("Line", 6, (it) => it.line, String),
  text("Subject", 24, (it) => it.subject),
  {
    ...text("Effect", 13, (it) => it.effect),
    cell: (it) => html`<${Badge} tone=${TONES[it.effect]}>${words(it.effect)}<//>`,
  },
  text("Detail", undefined, detailOf),
];

/** Such as "2 added, 1 unchanged". @param {Finding[]} findings */
const tally = (findings) =>
  Object.keys(TONES)
    .map((effect) => /** @type {const} */ ([effect, findings.filter((it) => it.effect === effect).length]))
    .filter(([, rows]) => rows)
    .map(([effect, rows]) => `${count(rows)} ${words(effect).toLowerCase()}`)
    .join(", ") || "no rows";

/** @param {Finding} it */
const isRefused = (it) => it.effect === "refused";

/** @typedef {{ bytes: Blob, name: string, kind: string, report: LoadReport }} Trial */

export function Upload() {
  const [{ segment }, { propose }, { run, result, clear, ready }] = [useFeed(), useDesk(), useAction()];
  const [kind, setKind] = useState("instruments");
  const [file, setFile] = useState(/** @type {File | undefined} */ (undefined));
  const [trial, setTrial] = useState(/** @type {Trial | undefined} */ (undefined));
  if (!useMayChange())
    return html`<div class="page"><${Panel} title="Reference data">
      <${Empty}>Only a supervisor can load a file. Review shows each row that was loaded, with who gave it and why.<//>
    <//></div>`;

  /** @param {Omit<Trial, "report">} what @param {string} reason @param {boolean} isDry */
  const send = async ({ bytes, name, kind }, reason, isDry) => {
    /** @type {LoadReport} */
    const report = await post(address("/api/supervision/load", { segment, kind, name, reason, dry_run: isDry }), bytes);
    if (report.error) throw new Error([report.error, ...(report.problems ?? [])].join("\n"));
    setTrial({ bytes, name, kind, report });
    if (!isDry && !report.loaded) throw new Error("Nothing was loaded, because a row is now refused.");
    return report;
  };
  const forget = () => {
    setTrial(undefined);
    clear();
  };
  const tryFile = async () => {
    forget();
    // The bytes are kept, so that what is loaded is what was tried.
    const read = (/** @type {File} */ it) =>
      it.arrayBuffer().catch(() => Promise.reject(new Error("The file has changed or gone. Choose it again.")));
    if (file)
      await run(async () => send({ bytes: new Blob([await read(file)]), name: file.name, kind }, "dry run", true));
  };
  /** @param {Trial} it */
  const load = (it) =>
    propose({
      title: "Load reference data",
      about: "Loads the file that was tried. Each row that changes something is journaled as a command.",
      given: { file: it.name, kind: it.kind, rows: tally(it.report.findings) },
      send: (_, reason) => send(it, reason, false),
      show: (report) => html`<p>Loaded: ${tally(report.findings)}.</p>`,
    });
  /** @param {Event} event */
  const choose = (event) => {
    setFile(/** @type {HTMLInputElement} */ (event.target).files?.[0]);
    forget();
  };
  /** @param {string} chosen */
  const chooseKind = (chosen) => {
    setKind(chosen);
    forget();
  };

  const { findings = [], loaded, warnings = [] } = trial?.report ?? {};
  const rows = findings.toSorted((a, b) => Number(isRefused(b)) - Number(isRefused(a)));
  const canLoad = trial && !loaded && !rows.some(isRefused);
  return html`<div class="page list-first">
    <${Panel} title=${`A file for ${segment}`}>
      <form class="form" onSubmit=${submits(tryFile)}>
        <${Choice} label="Kind" value=${kind} set=${chooseKind} options=${Object.keys(KINDS).map((it) => [it, words(it)])} />
        <p class="dim">Columns needed: ${KINDS[/** @type {keyof typeof KINDS} */ (kind)]}.</p>
        <label class="field"><span>File, as CSV or xlsx</span><input type="file" onChange=${choose} /></label>
        <div class="row">
          <button class=${canLoad ? undefined : "primary"} disabled=${!file || !ready}>Dry run</button>
          <${Act} class="primary" disabled=${!canLoad} onClick=${() => trial && load(trial)}>Load…<//>
        </div>
        <p class="dim">A dry run tries every row on a copy of the segment, and changes nothing.</p>
        ${rows.some(isRefused) && html`<p class="bad">✕ A row is refused, so nothing can be loaded. Mend the file and choose it again.</p>`}
        ${warnings.map((warning) => html`<p class="warn">Warning: ${warning}</p>`)}
      </form>
    <//>
    <${Panel} title=${trial ? `${loaded ? "Loaded" : "Dry run of"} ${trial.name}: ${tally(findings)}` : "Dry run"}>
      ${
        result?.isGood === false
          ? html`<div class="form"><${Outcome} result=${result} /></div>`
          : html`<${Table} label="Rows of the file" columns=${COLUMNS} rows=${rows} keyOf=${(/** @type {Finding} */ it) => `${it.line} ${it.subject}`}
              empty=${trial ? "The file has no rows." : "Choose a file and press Dry run to see what each row would do."} />`
      }
    <//>
  </div>`;
}
