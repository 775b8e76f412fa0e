// The register of disciplinary cases.

import { useGet } from "../../lib/api.js";
import { emptyText, figure, text } from "../../lib/columns.js";
import { Badge, Empty, Facts, Panel } from "../../lib/controls.js";
import { html } from "../../lib/dom.js";
import { cash, date, dateTime, words } from "../../lib/format.js";
import { useRoute } from "../../lib/route.js";
import { Table } from "../../lib/table.js";
import { NextSteps, OpenCase } from "./case-steps.js";
import { Records, SELDOM } from "./parts.js";
import { pairsOf } from "./values.js";

/** @param {DisciplinaryCase} it */
const measureOf = ({ measure }) =>
  measure &&
  `${words(measure.kind)}${measure.euros ? ` of €${cash(measure.euros)}` : measure.days ? ` for ${measure.days} days` : ""}`;

/** @param {DisciplinaryCase} it */
const dueOf = ({ deadline }) =>
  deadline && html`${date(deadline.day)} ${deadline.overdue && html`<${Badge} tone="bad">Overdue<//>`}`;

/** @type {import("../../lib/table.js").Column<DisciplinaryCase>[]} */
const COLUMNS = [
  figure("Case", 5, (it) => it.number, String),
  text("Segment", 14, (it) => it.segment),
  text("Participant", 10, (it) => it.participant),
  text("Breach", undefined, (it) => it.breach),
  text("Stage", 12, (it) => words(it.stage)),
  { ...text("Measure", 24, measureOf), tone: "wide" },
  text("Next step", 14, (it) => words(it.deadline?.step)),
  { ...text("By", 19, (it) => it.deadline?.day), cell: dueOf },
];

/** @param {{ it: DisciplinaryCase, reload: () => void }} props */
const Case = ({ it, reload }) =>
  html`<div class="form">
    <div class="row actions"><${NextSteps} of=${it} after=${reload} /></div>
    <${Facts} pairs=${[
      ["Stage", words(it.stage)],
      ["Next step", it.deadline && html`${words(it.deadline.step)} (${it.deadline.rule}), ${dueOf(it)}`],
      ["Notice by", date(it.notice_by)],
      ["Defence by", date(it.defence_by)],
      ["Hearing on", date(it.hearing_on)],
      ["Further brief by", date(it.further_brief_by)],
      ["Decision by", date(it.decision_by)],
      ["Appeal by", date(it.appeal_by)],
      ["The Board's decision by", date(it.appeal_decision_by)],
      ["Arbitration by", date(it.arbitration_by)],
      ["Measure", measureOf(it)],
      ["From", date(it.from)],
      ["Until", date(it.until)],
      ["Costs, €", cash(it.costs)],
      ["Publication on", date(it.publish_on)],
      ["Readmission", it.needs_readmission && "It must apply again"],
    ]} />
    ${it.steps.map(
      ({ record, at, by, step, records, ...fields }) => html`<div class="case-step" key=${record}>
        <h3>${words(step)} <span class="dim">${dateTime(at)}, by ${by}</span></h3>
        <${Facts} pairs=${[...pairsOf(fields), ["Records", !!records?.length && html`<${Records} records=${records} segment=${it.segment} />`]]} />
      </div>`,
    )}
  </div>`;

export function Cases() {
  /** @type {{ data?: { cases: DisciplinaryCase[] }, error?: string, reload: () => void }} */
  const asked = useGet("/api/supervision/cases", SELDOM);
  const [number, setNumber] = useRoute("case");
  const rows = asked.data?.cases.toReversed() ?? [];
  const chosen = rows.find((it) => String(it.number) === number) ?? rows.at(0);
  return html`<div class="page with-detail roomy">
    <${Panel} title="Disciplinary cases of every segment" tools=${html`<${OpenCase} after=${asked.reload} />`}>
      <${Table} label="Cases" columns=${COLUMNS} rows=${rows} selected=${chosen?.number} empty=${emptyText(asked, "No case has been opened.")}
        keyOf=${(/** @type {DisciplinaryCase} */ it) => it.number} onSelect=${(/** @type {DisciplinaryCase} */ it) => setNumber(String(it.number))} />
    <//>
    <${Panel} title=${chosen ? `Case ${chosen.number}, against ${chosen.participant}` : "Case"}>
      ${chosen ? html`<${Case} it=${chosen} reload=${asked.reload} />` : html`<${Empty}>A case's deadlines and steps are shown here.<//>`}
    <//>
  </div>`;
}
