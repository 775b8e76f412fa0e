// What the supervisor's routes and tables send.

/** One field of a form. */
interface Blank {
  name: string;
  meaning: string;
  required?: boolean;
  default?: string | null;
  takes: {
    kind: "flag" | "word" | "value" | "text" | "list";
    words?: [string, string][];
    type?: string;
    fields?: Blank[];
  };
}

interface CommandForm {
  op: string;
  doc: string;
  fields: Blank[];
}

type Typed = Record<string, string>;
type Values = Record<string, unknown>;

/** Something that a supervisor is about to do. */
interface Change<Done = never> {
  title: string;
  /** What it does, in words. */
  about: string;
  /** Where, unless it is the chosen segment. */
  where?: string;
  /** What is settled already. */
  given: Values;
  /** What the dialog still asks for. */
  blanks?: Blank[];
  /** What it concerns, to be seen before confirming. */
  context?: Children;
  send(values: Values, reason: string): Promise<Done>;
  /** What it did. */
  show?(answer: Done): Children;
}

interface RegisterRow {
  at: Time;
  seq: number;
  trade: number;
  instrument: string;
  buyer: string;
  seller: string;
  price: Decimal;
  qty: number;
  settlement: Day;
  ccp: boolean;
  method: string;
  yield_pct?: Decimal;
  cash?: Decimal;
  end?: Day;
  end_cash?: Decimal;
  awaits_ccp?: boolean;
  deferred?: boolean;
  late?: boolean;
  cancelled: boolean;
  cause?: string;
  excluded: boolean;
}

interface DisputedTrade {
  trade: RegisterRow;
  open: boolean;
  poll?: AnyPollOutcome;
  dispute: { stage: string; asked_by: Side; price?: Decimal; in_time: boolean; decide_by: Time; reply_by?: Time };
}

interface MemberRow extends ParticipantRow {
  standing: string;
  maker_suspended: boolean;
  ccp: boolean;
  capital?: number;
  clearing_member?: string;
  settlement_account?: string;
  max_qty?: number;
  max_value?: number;
  decide_by?: Day;
  review_by?: Day;
  recapitalise_by?: Day;
  suspended_on?: Day;
  restore_by?: Day;
  leaves_register_on?: Day;
  leaves_on?: Day;
}

interface Tables {
  members: MemberRow;
  register: RegisterRow;
  disputes: DisputedTrade;
}

interface OperatorAlert {
  kind: string;
  text: string;
}

interface IncidentStatus {
  from: Time;
  until: Time;
  cancelled: number;
  note?: string;
}

interface SegmentStatus {
  name: string;
  phase: string;
  until: Time;
  instruments: number;
  participants: number;
  quotes: number;
  pending_matches: number;
  open_requests: number;
  trades: number;
  records: number;
  low_on_space: boolean;
  suspended: boolean;
  stopped_instruments: [string, string][];
  suspended_participants: string[];
  suspended_classes: string[];
  disputes: { trade: number; decide_by: Time }[];
  incidents: IncidentStatus[];
  alerts: OperatorAlert[];
}

interface GatewayLogin {
  user: string;
  segment: string;
  participant: string;
  connected: boolean;
  protocol?: string;
  since?: Time;
}

interface ConsoleUser {
  user: string;
  role: Role;
  participant?: string;
}

interface VenueStatus {
  segments: SegmentStatus[];
  logins: GatewayLogin[];
  users: ConsoleUser[];
  health: { ok: boolean; causes: string[] };
}

interface Finding {
  line: number;
  subject: string;
  effect: "added" | "changed" | "unchanged" | "left_out" | "refused";
  detail: string;
  warning?: string;
}

interface LoadReport {
  loaded: boolean;
  findings: Finding[];
  warnings?: string[];
  /** In place of the rest, for a file that cannot be read. */
  error?: string;
  problems?: string[];
}

interface ScoredBond {
  isin: string;
  allocated: boolean;
  quoted_seconds: Decimal;
  needed_seconds: Decimal;
  average_spread?: Decimal;
  maximum_spread: Decimal;
  market_spread?: Decimal;
  score?: Decimal;
}

interface ScoredMaker {
  participant: string;
  date: Day;
  totals: { scope: string; bonds: number; score: Decimal; market_score: Decimal }[];
  bonds: ScoredBond[];
}

interface SurveillanceAlert {
  pattern: string;
  participant: string;
  counterparty?: string;
  instrument?: string;
  occurrences: number;
  first_at: Time;
  last_at: Time;
  detail: string;
  records: number[];
}

interface OrderRatio {
  participant: string;
  instrument: string;
  orders: number;
  trades: number;
  rejected: number;
  by_number?: Decimal;
  by_volume?: Decimal;
  above_limit: boolean;
}

interface MessageRate {
  participant: string;
  login?: string;
  messages: number;
  peak: number;
  peak_record: number;
  limit: number;
  breaches: number;
}

interface RepoRefusals {
  participant: string;
  counterparty: string;
  ground: string;
  refusals: number;
  matches: number;
  records: number[];
}

interface Surveillance {
  refusals: RepoRefusals[];
  alerts: SurveillanceAlert[];
  ratios: OrderRatio[];
  message_rates: MessageRate[];
}

interface DisciplinaryCase {
  number: number;
  segment: string;
  participant: string;
  breach: string;
  occurred: Day;
  stage: string;
  deadline?: { step: string; day: Day; overdue: boolean; rule: string };
  notice_by: Day;
  defence_by?: Day;
  hearing_on?: Day;
  further_brief_by?: Day;
  decision_by?: Day;
  appeal_by?: Day;
  appeal_decision_by?: Day;
  arbitration_by?: Day;
  publish_on?: Day;
  from?: Day;
  until?: Day;
  measure?: { kind: string; euros?: Decimal; days?: number };
  costs?: Decimal;
  needs_readmission: boolean;
  steps: ({ record: number; at: Time; by: string; step: string; records?: number[] } & Values)[];
}

interface Instruction {
  reference: string;
  trade: number;
  leg: string;
  participant: string;
  direction: string;
  counterparty: string;
  security: string;
  nominal: number;
  currency: string;
  cash?: Decimal;
  settlement_date: Day;
  state: string;
  remaining: Decimal;
  reasons: string;
  recycled_until: Day;
  grace_until?: Day;
  due?: string;
  fail: boolean;
}

interface ReportFile {
  path: string;
  date: Day;
  kind: string;
  bytes: number;
  requested: boolean;
}
