// The rows and answers of repo and of requests for quote.

interface MatchRow {
  at: Time;
  instrument: string;
  number: number;
  stage: "pending" | "accepted" | "timed_out" | "refused" | "cancelled";
  counterparty: string;
  id: number;
  quote_id?: number;
  side: Side;
  price: Decimal;
  qty: number;
  start: Day;
  end: Day;
  expires?: Time;
  refused_by?: string;
  reason?: string;
}

interface CollateralRow {
  instrument: string;
  trade: number;
  stage: "due" | "reminder" | "breach" | "disclosed";
  side: Side;
  due: Time;
  cut_off?: Time;
  most: number;
  counterparty?: string;
  qty: number;
  securities?: { isin: string; qty: number; nominal: number; end_cash: Decimal }[];
}

interface CreditRow {
  counterparty: string;
  limit?: number;
  blocked: boolean;
}

interface Exposure extends CreditRow {
  pending: number;
  open: number;
}

type Rung = Level & Record<"firm" | "bilateral" | "limited" | "own", number>;

interface LadderAnswer {
  bids: Rung[];
  asks: Rung[];
  names: { participant: string; side: Side; price: Decimal }[];
}

interface Interest {
  price: Decimal;
  qty: number;
  dealer?: string;
  axe: boolean;
  min_qty?: number;
}

interface AxeRow {
  instrument: string;
  dealer?: string;
}

interface RequestLeg {
  instrument: string;
  side: Side;
  qty: number;
  start?: Day;
  end?: Day;
}

interface RequestQuote {
  at: Time;
  dealer: string;
  live_until: Time;
  prices: (Decimal | null)[];
}

interface RequestRow {
  at: Time;
  requester: string;
  id: number;
  kind: "outright" | "switch" | "butterfly" | "list" | "click";
  asked: number;
  expires: Time;
  in_yield: boolean;
  collecting: boolean;
  legs: RequestLeg[];
  quotes: Record<string, RequestQuote>;
  news: { at: Time; stage: string; leg?: number; dealer?: string; until?: Time }[];
  open: boolean;
}

/** A request with its news applied. */
interface Negotiation extends RequestRow {
  key: string;
  /** The dealer of each leg that has traded. A dealer is not told a rival's name. */
  traded: Map<number, string | undefined>;
  /** By dealer. */
  looks: Map<string, { until: Time; legs: number[] }>;
  /** Why a dealer has no quote any more. */
  gone: Map<string, string>;
  /** The stage that it ended with. */
  ending?: string;
}

/** What a click or a key puts into a ticket. */
interface Seed {
  side?: Side;
  price?: Decimal;
  qty?: number;
}

interface Tables {
  matches: MatchRow;
  collateral: CollateralRow;
  credit: CreditRow;
  requests: RequestRow;
  axes: AxeRow;
}
