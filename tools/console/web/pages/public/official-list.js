// The official list of a day.

import { decimal, emptyText, figure, text, useSearch } from "../../lib/columns.js";
import { Field, Panel } from "../../lib/controls.js";
import { html } from "../../lib/dom.js";
import { useAsk, useNow, useTable } from "../../lib/feed.js";
import { date, dateTime, describe, fixed, millions, words } from "../../lib/format.js";
import { useRoute } from "../../lib/route.js";
import { Table } from "../../lib/table.js";
import { aligned } from "../market/figures.js";

/**
 * @typedef {DayStatistics & { isin: string, class: string, currency: string, quoting: string, collateral?: string }} Row
 */

export function OfficialList() {
  const [[day = "", setDay], [search, matches]] = [useRoute("date"), useSearch("Search instruments")];
  const [instruments, today] = [useTable("instruments"), dateTime(useNow()).slice(0, 10)];
  // Today's list is asked for as the latest, since it may not be due yet.
  const isPast = day !== "" && day < today;
  /** @type {{ data?: { date?: Day, rows: Row[] }, error?: string }} */
  const asked = useAsk("official-list", { date: isPast ? day : undefined }, { everyMs: 30_000, afterMs: 200 });
  const isDue = !day || isPast || asked.data?.date === day;
  const { date: shown, rows: all = [] } = (isDue && asked.data) || {};
  /** @param {Row} it */
  const nameOf = (it) => it.collateral || describe(instruments.get(it.isin)) || it.class;
  /** @type {import("../../lib/table.js").Column<Row>[]} */
  const columns = [
    text("Instrument", 24, (it) => it.isin),
    text("Description", 24, nameOf),
    text("Currency", 9, (it) => it.currency),
    text("Quoted in", 10, (it) => words(it.quoting)),
    decimal("Lowest", 12, (it) => it.min, aligned),
    decimal("Highest", 12, (it) => it.max, aligned),
    decimal(
      "Weighted average",
      17,
      (it) => it.average,
      (value) => fixed(value, 5),
    ),
    figure("Volume, m", 12, (it) => it.volume, millions),
    figure("Trades", 9, (it) => it.trades),
  ];
  const none = all.length
    ? "No instrument fits the search."
    : shown
      ? `No trade counts for the list of ${date(shown)}.`
      : `No list has been published yet${day ? ` for ${date(day)}` : ""}. Each day's appears 15 minutes after its close.`;
  const tools = html`${search}<${Field} label="Date" type="date" max=${today} value=${day || (shown ?? "")} set=${setDay} />
    <button type="button" disabled=${!day} onClick=${() => setDay("")}>Latest</button>`;
  return html`<div class="page">
    <${Panel} title=${shown ? `Official list of ${date(shown)}` : "Official list"} tools=${tools}>
      <${Table} label="Official list" columns=${columns} rows=${all.filter((it) => matches(it.isin, nameOf(it)))}
        keyOf=${(/** @type {Row} */ it) => it.isin} empty=${emptyText(asked, none)} />
    <//>
  </div>`;
}
