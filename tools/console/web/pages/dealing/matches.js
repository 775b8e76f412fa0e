// Bilateral matches: those that wait for an answer, and how the others ended.

import { Badge, Countdown, Outcome, Panel, SideWord, useAction, useKeys } from "../../lib/controls.js";
import { html } from "../../lib/dom.js";
import { useFeed, useTable } from "../../lib/feed.js";
import { millions, price, words } from "../../lib/format.js";
import { useRoute } from "../../lib/route.js";
import { Table } from "../../lib/table.js";
import { cashRole } from "../market/figures.js";
import { Flows, focus, useNames, useValuations } from "./terms.js";

/** @param {MatchRow} it */
function stage(it) {
  if (it.stage === "pending") {
    return html`<${Badge} tone="warn">Pending<//> ${it.expires && html`<${Countdown} until=${it.expires} />`}`;
  }
  if (it.stage === "refused") return `Refused by ${it.refused_by}: ${it.reason}`;
  return it.stage === "timed_out" ? "Accepted by silence" : words(it.stage);
}

export function Matches() {
  const [feed, { name, instruments }, [wanted, choose]] = [useFeed(), useNames(), useRoute("match")];
  const { run, result, ready } = useAction();
  const rows = [...useTable("matches").values()].sort(
    (a, b) => Number(b.stage === "pending") - Number(a.stage === "pending") || b.number - a.number,
  );
  // Of those that wait, the oldest: one that arrives must not take the place of the one being answered.
  const waiting = rows.filter((it) => it.stage === "pending");
  const chosen = waiting.find((it) => String(it.number) === wanted) ?? waiting.at(-1);
  const [value] = useValuations(chosen ? [chosen] : []);
  useKeys({ m: () => focus(".matches button:enabled") });

  /** @param {string} [reason] The ground of a refusal. */
  const answer = (reason) => (/** @type {MouseEvent} */ event) =>
    chosen &&
    // The second half of a double click would answer the next match.
    event.detail < 2 &&
    run(
      () =>
        feed.send({
          op: "answer",
          to: chosen.counterparty,
          id: chosen.id,
          number: chosen.number,
          accept: !reason,
          reason,
        }),
      () => `Match ${chosen.number} ${reason ? `refused for ${reason}` : "accepted"}.`,
    );

  /** @type {import("../../lib/table.js").Column<MatchRow>[]} */
  const columns = [
    { title: "With", cell: (it) => it.counterparty, width: 6 },
    { title: "Contract", cell: (it) => name(it.instrument) },
    { title: "You", cell: (it) => html`<${SideWord} side=${it.side} />`, width: 5 },
    { title: "Size", cell: (it) => millions(it.qty), figure: true, width: 5 },
    { title: "Rate", cell: (it) => price(it.price, instruments.get(it.instrument)), figure: true, width: 5 },
    { title: "State", cell: stage, width: 16 },
  ];
  return html`<${Panel} title="Bilateral matches" area="matches"><div class="answers matches">
    <${Table} label="Matches" columns=${columns} rows=${rows} keyOf=${(/** @type {MatchRow} */ it) => it.number}
      selected=${chosen?.number} onSelect=${(/** @type {MatchRow} */ it) => choose(String(it.number))}
      onOpen=${() => focus(".matches button:enabled")}
      empty="None. A match that cannot clear through the central counterparty waits here for an answer." />
    ${
      chosen &&
      html`<div class="form" key=${chosen.number}>
        <${Flows} side=${chosen.side} value=${value} instrument=${instruments.get(chosen.instrument)} />
        <div class="row">
          <span class="grow" title="Silence accepts it">You ${cashRole(chosen.side)}</span>
          ${chosen.quote_id != null && html`<button type="button" class="primary" disabled=${!ready} onClick=${answer()}>Accept</button>`}
          <button type="button" disabled=${!ready} onClick=${answer("credit")}>Refuse: credit</button>
          <button type="button" disabled=${!ready} onClick=${answer("documentation")}>Refuse: documentation</button>
        </div>
      </div>`
    }
    ${result && html`<${Outcome} result=${result} />`}
  </div><//>`;
}
