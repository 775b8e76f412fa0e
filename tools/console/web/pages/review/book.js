// One instrument's book after the chosen record, with its queue and what that record changed.

import { Badge, Choice, Empty, Panel } from "../../lib/controls.js";
import { classes, html, useMemo } from "../../lib/dom.js";
import { count, date, describe, millions, price, time, words } from "../../lib/format.js";
import { useAnswer, useReview } from "./ask.js";
import { entered, numbered } from "./prose.js";

/**
 * A row of any of the book's lists.
 * @typedef {object} Entry
 * @property {string} key
 * @property {string[]} cells
 * @property {ReviewSubject} subject
 * @property {Side} side
 * @property {number} qty
 * @property {number} [reserved]
 * @property {string} [price]
 * @property {number | null} [place]
 * @property {string} [state]
 * @property {string} [hint]
 */

/**
 * @param {Entry} now
 * @param {Entry | undefined} was
 */
function changeOf(now, was) {
  if (!was) return "new";
  const changes = [
    now.price !== was.price && (was.price ? `was ${was.price}` : "quoted"),
    now.qty !== was.qty && `${now.qty > was.qty ? "+" : "−"}${millions(Math.abs(now.qty - was.qty))}`,
    now.qty === was.qty && now.reserved !== was.reserved && `held was ${millions(was.reserved)}`,
    now.price === was.price && now.place !== was.place && `was ${was.place ? `#${was.place}` : "out"}`,
    now.price === was.price && now.state !== was.state && `was ${was.state}`,
  ];
  return changes.filter(Boolean).join(", ") || (String(now.cells) === String(was.cells) ? "" : "changed");
}

/**
 * The rows, each with its change, and among them those that have gone.
 * @param {Entry[]} now
 * @param {Entry[]} before
 */
function compared(now, before) {
  const earlier = new Map(before.map((entry) => [entry.key, entry]));
  const rows = now.map((entry) => ({ ...entry, change: changeOf(entry, earlier.get(entry.key)) }));
  let place = 0;
  for (const entry of before) {
    const kept = rows.findIndex((row) => row.key === entry.key);
    if (kept < 0) rows.splice(place++, 0, { ...entry, change: "gone" });
    else if (rows[kept].price === entry.price) place = kept + 1;
  }
  return rows;
}

/**
 * The book's lists. A heading that starts with `>` is of figures.
 * @param {ReviewBook} book
 * @param {InstrumentRow | undefined} listing
 * @returns {{ name: string, headings: string[], entries: Entry[] }[]}
 */
function listsOf(book, listing) {
  const [{ instrument }, unit] = [book, `>${words(book.quoting)}`];
  const figure = (/** @type {Decimal | null} */ text) => price(text, listing);
  /** @type {(name: string, side: Side, sides: ReviewResting[]) => ReturnType<typeof listsOf>[0]} */
  const queue = (name, side, sides) => ({
    name,
    headings: [unit, ">#", "Owner", ">Id", ">Shown", ">Hidden", ...(book.term ? [">Held"] : [])],
    entries: sides.map((it) => ({
      ...it,
      side,
      price: figure(it.price),
      key: `${it.participant}/${it.id}`,
      subject: entered("quote", it.participant, it.id, instrument),
      hint: [it.login && `Login ${it.login}`, it.ccp_only && "CCP only", it.named && "Named"]
        .filter(Boolean)
        .join(", "),
      cells: [
        figure(it.price),
        String(it.place ?? "out"),
        `${it.participant}${it.ccp_only ? " ᶜ" : ""}`,
        String(it.id),
        millions(it.displayed),
        ...[it.hidden, ...(book.term ? [it.reserved] : [])].map((qty) => millions(qty || null)),
      ],
    })),
  });
  const orders = book.mid_orders.map((it) => ({
    ...it,
    key: `${it.participant}/${it.id}`,
    subject: entered("order", it.participant, it.id, instrument),
    cells: [figure(it.price), it.side, it.participant, String(it.id), millions(it.qty), millions(it.min_fill)],
  }));
  const matches = book.matches.map((it) => ({
    ...it,
    key: String(it.number),
    subject: numbered("match", it.number),
    hint: `If it is refused, the quantity ${it.returns ? "returns to the quote" : "lapses"}`,
    cells: [figure(it.price), it.side, it.taker, it.maker, millions(it.qty), time(it.expires)],
  }));
  const indications = book.indications.map((it) => ({
    ...it,
    price: figure(it.price),
    key: `${it.participant}/${it.id}/${it.side}`,
    subject: entered("quote", it.participant, it.id, instrument),
    cells: [
      figure(it.price),
      it.side === "buy" ? "bid" : "ask",
      it.participant,
      String(it.id),
      millions(it.qty || null) || "any",
      it.to.join(" ") || "all",
    ],
  }));
  const requests = book.requests.flatMap((it) =>
    it.dealers.map(({ dealer, state, price: quoted }) => ({
      ...it,
      state,
      price: figure(quoted),
      key: `${it.requester}/${it.id}/${it.leg}/${dealer}`,
      subject: entered("rfq", it.requester, it.id),
      hint: `${words(it.kind)} ${it.id}, until ${time(it.expires)}`,
      cells: [
        quoted && it.in_yield ? `${price(quoted)}%` : figure(quoted),
        it.side,
        it.requester,
        dealer,
        millions(it.qty),
        state,
      ],
    })),
  );
  return [
    queue("Bids", "buy", book.bids),
    queue("Asks", "sell", book.asks),
    { name: "Mid-price orders", headings: [">Limit", "Side", "Owner", ">Id", ">Open", ">Least"], entries: orders },
    { name: "Pending matches", headings: [unit, "Order", "Taker", "Maker", ">Size", "Until"], entries: matches },
    { name: "Requests", headings: [">Quote", "Side", "From", "Dealer", ">Size", "State"], entries: requests },
    { name: "Indications", headings: [unit, "Side", "Owner", ">Id", ">Size", "Seen by"], entries: indications },
  ];
}

/** @param {{ name: string, headings: string[], rows: ReturnType<typeof compared> }} props */
function List({ name, headings, rows }) {
  const { follow } = useReview();
  const align = (/** @type {number} */ column) => headings[column].startsWith(">") && "figure";
  return html`<table class="queue">
    <caption>${name}</caption>
    <thead><tr>
      ${headings.map((text, column) => html`<th scope="col" class=${classes(align(column))}>${text.replace(">", "")}</th>`)}
      <th scope="col">This record</th>
    </tr></thead>
    <tbody>${rows.map(({ key, cells, change, subject, side, place, hint }) => {
      const link = (/** @type {string} */ text) =>
        html`<button type="button" class="link" aria-label=${`Follow ${subject.label}`}>${text}</button>`;
      return html`<tr key=${key} title=${hint} onClick=${() => follow(subject)}
        class=${classes(change && "changed", change === "gone" && "gone", place === 1 && "level")}>
        ${cells.map(
          (text, column) =>
            html`<td class=${classes(align(column), column === 0 && (side === "buy" ? "bid" : "ask"))}>${column === 2 ? link(text) : text}</td>`,
        )}
        <td class="warn" title=${change}>${change}</td>
      </tr>`;
    })}</tbody>
  </table>`;
}

/** @param {{ book: ReviewBook }} props */
function Lists({ book }) {
  const listing = useReview().listing(book.instrument);
  const before = book.before ? listsOf(book.before, listing) : [];
  const lists = listsOf(book, listing)
    .map((list, index) => ({ ...list, rows: compared(list.entries, before[index]?.entries ?? []) }))
    .filter(({ rows }) => rows.length);
  const was = book.before && book.before.state !== book.state && `, was ${book.before.state}`;
  return html`<p class="row standing">
      <${Badge} tone=${book.phase === "open" ? "good" : "warn"}>${words(book.phase)}<//>
      <${Badge} tone=${book.state === "trading" ? "good" : "bad"}>${words(book.state)}${was}<//>
      <span class="dim">${[`Ref. ${price(book.reference_price, listing)}`, book.term?.map(date).join(" to "), "sizes in m"].filter(Boolean).join(" · ")}</span>
    </p>
    <div class="lists">
      ${lists.map((list) => html`<${List} key=${list.name} ...${list} />`)}
      ${!lists.length && html`<${Empty}>Nothing rests on this instrument at this record.<//>`}
      ${book.omitted > 0 && html`<${Empty}>${count(book.omitted)} deeper rows are left out.<//>`}
      ${[...book.bids, ...book.asks].some((it) => it.ccp_only) && html`<p class="standing dim">ᶜ Only for those who clear through the CCP</p>`}
    </div>`;
}

/** @param {{ choose: (instrument: string) => void }} props */
export function Book({ choose }) {
  const { overview, seq, instrument, listing } = useReview();
  const isListed = seq >= (listing(instrument)?.listed ?? Number.POSITIVE_INFINITY);
  /** @type {{ data?: ReviewBook, error?: string }} */
  const { data, error } = useAnswer("book", isListed ? { instrument, at: seq } : undefined);
  // Hundreds of options are not drawn again at each step.
  const choice = useMemo(() => {
    const options = overview.instruments.map((it) => [
      it.instrument,
      [...new Set([describe(it), it.instrument])].join(" · "),
    ]);
    return html`<${Choice} label="Instrument" value=${instrument} set=${choose} options=${options} />`;
  }, [overview.instruments.length, instrument]);
  const book = data?.instrument === instrument ? data : undefined;
  const absence =
    error ?? (isListed ? "Reading…" : `${instrument || "An instrument"} is not listed yet at this record.`);
  return html`<${Panel} title=${`Book after ${count(book?.seq ?? seq)}`} area="book" tools=${choice}>
    ${book ? html`<${Lists} book=${book} />` : html`<${Empty}>${absence}<//>`}
  <//>`;
}
