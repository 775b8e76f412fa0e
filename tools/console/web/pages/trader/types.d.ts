type TicketKind = "order" | "quote" | "mid" | "register";

/** What a ticket opens with. */
interface TicketDraft {
  kind: TicketKind;
  side: Side;
  /** The level that was clicked. Without one the ticket starts from the best price. */
  level?: Level;
  /** The bond that it was opened on, by a key or a click. */
  symbol?: string;
  /** Each opening is a new ticket. */
  serial: number;
}

/** One bond of a market maker's day. */
interface DutyRow {
  isin: string;
  class: string;
  allocated: boolean;
  quoted_seconds: Decimal;
  average_spread?: Decimal;
  score?: Decimal;
  maximum_spread: Decimal;
  exempt_seconds: Decimal;
  needed_seconds: Decimal;
  market_seconds?: Decimal;
  market_spread?: Decimal;
}

interface DutyFigures {
  date: Day;
  is_over: boolean;
  seconds_left: number;
  totals: { scope: string; bonds: number; score?: Decimal; market_score?: Decimal }[];
  bonds: DutyRow[];
}

interface InstrumentRow {
  /** The least mid-price order and registration while the bond is liquid. */
  pre_trade_lis?: number;
}
