// What the HTTP API sends. /openapi.json describes the same, and docs/messages.md each event's fields.

/** An exact decimal, such as "99.95". */
type Decimal = string;
/** RFC 3339. */
type Time = string;
/** Such as "2027-03-01". */
type Day = string;
type Side = "buy" | "sell";
type Role = "public" | "trader" | "supervisor" | "auditor";
type SegmentKind = "cash" | "repo" | "bondvision" | "gcm";
type Children = import("preact").ComponentChildren;

interface Session {
  mode: "venue" | "review";
  role: Role;
  user?: string;
  participant?: string;
  csrf?: string;
  expires?: Time;
  segments: { name: string; kind: SegmentKind }[];
}

/** Any event, as JSON. */
interface VenueEvent {
  event: string;
  at: Time;
  [field: string]: unknown;
}

interface Answer {
  accepted: boolean;
  reason?: string;
  explanation?: string;
  events: VenueEvent[];
}

interface SegmentRow {
  name: string;
  kind: SegmentKind;
  rulebook: string;
  time_zone: string;
  phase: string;
  until: Time;
  trade_date: Day;
  settlement: Day;
  suspended: boolean;
  delayed: boolean;
  methods: Record<"book" | "mid_price" | "registration" | "rfq" | "execution_phase" | "click", boolean>;
}

interface InstrumentRow {
  instrument: string;
  class: string;
  coupon?: Decimal;
  maturity: Day;
  quoting: "price" | "yield" | "rate";
  state: string;
  expected_until?: Time;
  reference_price: Decimal;
  currency: string;
  liquid: boolean;
  ccp: boolean;
  tick?: Decimal;
  increment?: number;
  min_quote?: number;
  min_trade?: number;
  min_mid?: number;
  min_registration?: number;
  isin?: string;
  basket?: string;
  term?: string;
  form?: string;
  start?: Day;
  cut_off?: Time;
}

interface Level {
  price: Decimal;
  qty: number;
  yield_pct?: Decimal;
  clean_price?: Decimal;
}

interface DayStatistics {
  trades: number;
  min: Decimal;
  max: Decimal;
  average: Decimal;
  volume: number;
}

interface BookRow {
  instrument: string;
  bids: Level[];
  asks: Level[];
  mid?: Decimal;
  mid_yield?: Decimal;
  last?: Level & { at: Time };
  today?: DayStatistics;
  previous?: DayStatistics;
}

interface TapeRow {
  at: Time;
  instrument: string;
  trade: number;
  price: Decimal;
  qty?: number;
  traded_at: Time;
  method: string;
  cancelled: boolean;
}

interface NoticeRow {
  at: Time;
  kind: string;
  text: string;
  instrument?: string;
}

interface ParticipantRow {
  participant: string;
  role: string;
  suspended: boolean;
}

interface MeRow extends ParticipantRow {
  ccp: boolean;
  rights: ("quote" | "order" | "request" | "provide")[];
}

interface Valuation {
  settlement: Day;
  price: Decimal;
  yield_pct?: Decimal;
  accrued?: Decimal;
  cash?: Decimal;
  end?: Day;
  end_cash?: Decimal;
  unvalued?: string;
}

/** The row of each table. The pages' own `types.d.ts` add theirs. */
interface Tables {
  segment: SegmentRow;
  instruments: InstrumentRow;
  books: BookRow;
  tape: TapeRow;
  notices: NoticeRow;
  participants: ParticipantRow;
  me: MeRow;
}

interface Page {
  /** Its part of the address. */
  id: string;
  title: string;
  view: import("preact").FunctionComponent;
  /** Whether it is offered. `me` is a trader's own row. */
  when?: (segment: SegmentRow, me: MeRow | undefined) => boolean;
}
