// What /api/review sends.

type MarkKind = "trade" | "cancellation" | "halt" | "suspension" | "restart" | "operator";

/** A record's number, or a time. */
type ReviewPoint = number | Time;

interface ReviewListing extends InstrumentRow {
  /** The record that first listed it. */
  listed: number;
}

interface ReviewOverview {
  first: { seq: number; at: Time | null };
  last: { seq: number; at: Time | null };
  complete: boolean;
  damage: string | null;
  unreplayable: string | null;
  time_zone: string;
  last_traded: string | null;
  instruments: ReviewListing[];
  participants: string[];
  kinds: string[];
}

interface ReviewTimeline {
  from: Time | null;
  bucket_ms: number;
  records: number[];
  marks: { kind: MarkKind; bucket: number; count: number; seq: number; at: Time }[];
}

interface ReviewOffer {
  price: Decimal;
  qty: number;
  show?: number;
}

/** A command, which has `op`, or an event. */
interface ReviewItem {
  op?: string;
  event?: string;
  at?: Time;
  instrument?: string;
  participant?: string;
  requester?: string;
  to?: string | string[];
  id?: number;
  quote_id?: number;
  quote?: boolean;
  trade?: number;
  number?: number;
  registration?: number;
  method?: string;
  side?: Side;
  price?: Decimal;
  qty?: number;
  bid?: ReviewOffer;
  ask?: ReviewOffer;
  quotes?: ReviewItem[];
  legs?: ReviewItem[];
  bids?: Level[];
  asks?: Level[];
  prices?: (Decimal | null)[];
  /** Entries of its groups that are left out. */
  omitted?: number;
  why?: { rule: string; numbers: Record<string, string | number> };
  [field: string]: unknown;
}

interface ReviewRecord {
  seq: number;
  at: Time | null;
  by: string | null;
  instrument: string | null;
  marks: MarkKind[];
  command: ReviewItem;
  events: ReviewItem[];
  omitted: number;
}

interface ReviewPaged {
  earlier: boolean;
  later: boolean;
  partial: boolean;
}

interface ReviewPage extends ReviewPaged {
  seq: number;
  records: ReviewRecord[];
}

interface ReviewLife extends ReviewPaged {
  subject: string;
  steps: ReviewRecord[];
}

/** Something with a life, as the `life` question names it. */
interface ReviewSubject {
  label: string;
  query: Record<string, string | number | undefined>;
}

interface ReviewResting {
  price: Decimal;
  place: number | null;
  participant: string;
  login: string | null;
  id: number;
  qty: number;
  displayed: number;
  hidden: number;
  reserved: number;
  ccp_only: boolean;
  named: boolean;
}

interface ReviewBook {
  instrument: string;
  seq: number;
  phase: string;
  state: string;
  quoting: string;
  reference_price: Decimal;
  term: [Day, Day] | null;
  bids: ReviewResting[];
  asks: ReviewResting[];
  mid_orders: { side: Side; price: Decimal; participant: string; id: number; qty: number; min_fill: number | null }[];
  matches: {
    number: number;
    side: Side;
    price: Decimal;
    qty: number;
    taker: string;
    maker: string;
    expires: Time | null;
    returns: boolean;
  }[];
  indications: { side: Side; price: Decimal; participant: string; id: number; qty: number; to: string[] }[];
  requests: {
    requester: string;
    id: number;
    kind: string;
    leg: number;
    side: Side;
    qty: number;
    expires: Time;
    in_yield: boolean;
    dealers: { dealer: string; price: Decimal | null; state: string }[];
  }[];
  omitted: number;
  before?: ReviewBook | null;
}

/** What the panels share. */
interface Reviewing {
  overview: ReviewOverview;
  /** The record that is chosen. */
  seq: number;
  instrument: string;
  /** Moves there. `turn` is the instrument whose book to show, or true for one that the record names. */
  go: (point: ReviewPoint, turn?: boolean | string) => void;
  follow: (subject: ReviewSubject) => void;
  listing: (instrument: string | null | undefined) => ReviewListing | undefined;
}
