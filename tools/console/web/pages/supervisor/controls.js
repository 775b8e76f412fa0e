// Every command of the operator, each as a form made from the schema.

import { useSearch } from "../../lib/columns.js";
import { Empty, Outcome, Panel, submits } from "../../lib/controls.js";
import { html, useState } from "../../lib/dom.js";
import { useFeed } from "../../lib/feed.js";
import { useRoute } from "../../lib/route.js";
import { blanksOf, useCommand } from "./command.js";
import { Act, useDesk, useMayChange } from "./confirm.js";
import { Blanks, Meaning } from "./form.js";
import { plain, readForm, titleOf } from "./values.js";

/** A command that is in none of these is offered under "Other". */
const GROUPS = Object.entries({
  Stopping: "suspend resume kill",
  "The day": "hours holiday notice",
  Instruments: "instrument contract delist not_issued limits fixing index supply_mid profile",
  Trades: "poll amend_trade disclose cancel_trade incident ccp_confirm",
  Admission: "apply decide participant",
  Membership: "role limit_role maker_status review arrange short_code close_out exclude resign",
  "After the trade": "allocate exemption exclude_trade publication",
}).map(([title, ops]) => ({ title, ops: ops.split(" ") }));

/** @param {{ form: CommandForm }} props */
function Form({ form }) {
  const [feed, command, blanks] = [useFeed(), useCommand(), blanksOf(form)];
  const [typed, setTyped] = useState(/** @type {Typed} */ ({}));
  const [isTried, setTried] = useState(false);
  const { values, problems } = readForm(blanks, typed, feed.now);
  const review = () => {
    setTried(true);
    if (!problems.length) command({ op: form.op, given: values, ask: [] });
  };
  return html`<form class="form command-form" onSubmit=${submits(review)}>
    <p>${plain(form.doc)}</p>
    <${Blanks} blanks=${blanks} typed=${typed} set=${setTyped} />
    <div class="row submit">
      <${Act} type="submit" class="primary">Review…<//>
      <${Outcome} result=${isTried && problems.length ? { isGood: false, text: problems.join(" ") } : undefined} />
    </div>
  </form>`;
}

/** What an auditor gets in the form's place. @param {{ form: CommandForm }} props */
const Description = ({ form }) =>
  html`<div class="form command-form">
    <p>${plain(form.doc)}</p>
    <div class="blanks described">
      ${blanksOf(form).map((blank) => html`<span>${titleOf(blank.name)}</span><${Meaning} blank=${blank} />`)}
    </div>
    <p class="dim">Only a supervisor can give a command. Review shows those that were given.</p>
  </div>`;

export function Controls() {
  const [{ forms }, { segment }, [op = "suspend", setOp]] = [useDesk(), useFeed(), useRoute("op")];
  const [search, matches] = useSearch("Search commands");
  const others = forms.map((it) => it.op).filter((it) => !GROUPS.some(({ ops }) => ops.includes(it)));
  const groups = [...GROUPS, { title: "Other", ops: others }]
    .map(({ title, ops }) => ({
      title,
      found: ops
        .flatMap((name) => forms.filter((it) => it.op === name))
        .filter((it) => matches(title, it.op, titleOf(it.op), it.doc, ...it.fields.map(({ name }) => titleOf(name)))),
    }))
    .filter(({ found }) => found.length);
  const [form, View] = [forms.find((it) => it.op === op), useMayChange() ? Form : Description];
  return html`<div class="page list-first">
    <${Panel} title="Commands" tools=${search}>
      <div class="menu">${groups.map(
        ({ title, found }) =>
          html`<h3>${title}</h3>${found.map(
            (
              it,
            ) => html`<button type="button" data-op=${it.op} aria-pressed=${it.op === op} title=${plain(it.doc)} onClick=${() => setOp(it.op)}>
            <b>${titleOf(it.op)}</b><span class="dim">${plain(it.doc)}</span>
          </button>`,
          )}`,
      )}</div>
      ${groups.length === 0 && html`<${Empty}>${forms.length ? "No command fits the search." : "Loading…"}<//>`}
    <//>
    <${Panel} title=${form ? `${titleOf(op)}, on ${segment}` : "Command"}>
      ${form ? html`<${View} key=${op} form=${form} />` : html`<${Empty}>Choose a command.<//>`}
    <//>
  </div>`;
}
