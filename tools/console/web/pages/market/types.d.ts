interface QuoteSideRow {
  price: Decimal;
  qty: number;
  displayed: number;
}

/** A quote, a stored mid-price order or an indication. */
interface QuoteRow {
  instrument: string;
  id: number;
  method: string;
  bid?: QuoteSideRow;
  ask?: QuoteSideRow;
}

interface DisputeRow {
  trade: number;
  stage: string;
  asked_by: Side;
  price?: Decimal;
  in_time: boolean;
  decide_by: Time;
  counterparty?: string;
  reply_by?: Time;
}

/** The arithmetic of a unilateral test: by two-way quotes, by rate or by basis point value. */
interface PollOutcome {
  trade: number;
  instrument: string;
  price: Decimal;
  cancelled: boolean;
}

interface QuotePollOutcome extends PollOutcome {
  event: "poll_result";
  asked_by: Side;
  polled: number;
  counted: number;
  highest_bid: Decimal;
  lowest_ask: Decimal;
  fair_bid: Decimal;
  fair_ask: Decimal;
  sale_limit: Decimal;
  purchase_limit: Decimal;
}

interface RatePollOutcome extends PollOutcome {
  event: "rate_poll_result";
  asked_by: Side;
  from_trade?: number;
  polled: number;
  fair: Decimal;
  against: Decimal;
  tolerance: Decimal;
  loss: Decimal;
  least_loss: Decimal;
}

interface ValuePollOutcome extends PollOutcome {
  event: "value_poll_result";
  fair: Decimal;
  bpv: Decimal;
  multiple: number;
  ticks: number;
}

type AnyPollOutcome = QuotePollOutcome | RatePollOutcome | ValuePollOutcome;

interface FillRow extends Valuation {
  at: Time;
  instrument: string;
  id: number;
  trade: number;
  side: Side;
  qty: number;
  counterparty?: string;
  method: string;
  awaits_ccp: boolean;
  cancelled: boolean;
  cause?: string;
  dispute?: DisputeRow;
  poll?: AnyPollOutcome;
}

interface RegistrationRow {
  instrument: string;
  registration: number;
  stage: string;
  side: Side;
  price: Decimal;
  qty: number;
  counterparty?: string;
  expires: Time;
  start?: Day;
  end?: Day;
}

/** An instrument with its prices. */
interface Bond {
  it: InstrumentRow;
  book?: BookRow;
}

interface Tables {
  quotes: QuoteRow;
  fills: FillRow;
  registrations: RegistrationRow;
}
