// Figures and times as a trader reads and types them. Decimals are handled as text, never as floats.

const grouping = new Intl.NumberFormat("en-GB");
let zone = "Europe/Rome";
let clock = clockIn(zone);

/** @param {string} timeZone */
function clockIn(timeZone) {
  return new Intl.DateTimeFormat("sv-SE", { timeZone, dateStyle: "short", timeStyle: "medium" });
}

/** Times are shown on the segment's own clock. @param {string} timeZone */
export function setTimeZone(timeZone) {
  if (timeZone !== zone) [zone, clock] = [timeZone, clockIn(timeZone)];
}

/**
 * Rounded half away from zero, with thousands grouped.
 * @param {Decimal | null | undefined} text
 * @param {number} places
 */
export function fixed(text, places) {
  const [, sign, whole, fraction = ""] = /^(-?)(\d+)(?:\.(\d+))?$/.exec(text ?? "") ?? [];
  if (!whole) return "";
  const scaled = (BigInt(whole + fraction.padEnd(places + 1, "0").slice(0, places + 1)) + 5n) / 10n;
  const unit = 10n ** BigInt(places);
  const decimals = places ? `.${String(scaled % unit).padStart(places, "0")}` : "";
  return `${scaled && sign ? "−" : ""}${grouping.format(scaled / unit)}${decimals}`;
}

/** @param {Decimal | undefined} text */
const placesOf = (text) => text?.split(".")[1]?.replace(/0+$/, "").length ?? 0;

/**
 * A quoted number with its instrument's decimals, or with up to five if it is off the tick.
 * @param {Decimal | null | undefined} text
 * @param {InstrumentRow} [instrument]
 */
export const price = (text, instrument) =>
  fixed(text, Math.max(2, placesOf(instrument?.tick), Math.min(5, placesOf(text ?? undefined))));

/** A yield or a rate. @param {Decimal | null | undefined} text */
export const percent = (text) => fixed(text, 3);

/** @param {Decimal | null | undefined} text */
export const cash = (text) => fixed(text, 2);

/** @param {number | null | undefined} number */
export const count = (number) => (number == null ? "" : grouping.format(number));

/** A quantity in millions, with one decimal or as many as it needs. @param {number | null | undefined} qty */
export function millions(qty) {
  if (qty == null) return "";
  const text = `${Math.floor(qty / 1e6)}.${String(qty % 1e6).padStart(6, "0")}`;
  return fixed(text, Math.max(1, placesOf(text)));
}

/**
 * A typed price or rate, with a point or a comma. Undefined if it is no number.
 * @param {string} typed
 */
export function readDecimal(typed) {
  const text = typed
    .trim()
    .replace("−", "-")
    .replace(",", ".")
    .replace(/^(-?)\./, "$10.");
  return /^-?\d{1,9}(\.\d{1,9})?$/.test(text) ? text : undefined;
}

/**
 * A quantity typed in millions, such as 2.5, or 500k. Undefined if it is none, or if a comma may be grouping thousands.
 * @param {string} typed
 */
export function readMillions(typed) {
  const [, number = "", unit] = /^([\d.,]+)\s*(k|mm?|)$/i.exec(typed.trim()) ?? [];
  const [whole, fraction = ""] = (/,\d{3}$/.test(number) ? undefined : readDecimal(number))?.split(".") ?? [];
  const places = unit?.toLowerCase() === "k" ? 3 : 6;
  return (whole && fraction.length <= places && Number(whole + fraction.padEnd(places, "0"))) || undefined;
}

/**
 * A decimal moved by a number of ticks.
 * @param {Decimal} text
 * @param {Decimal} tick
 * @param {number} ticks
 */
export function stepped(text, tick, ticks) {
  const places = Math.max(2, placesOf(text), placesOf(tick));
  /** @param {Decimal} it */
  const scaled = (it) => BigInt(fixed(it, places).replace("−", "-").replace(/[.,]/g, ""));
  const sum = scaled(text) + scaled(tick) * BigInt(ticks);
  const digits = String(sum < 0n ? -sum : sum).padStart(places + 1, "0");
  return `${sum < 0n ? "-" : ""}${digits.slice(0, -places)}.${digits.slice(-places)}`;
}

/** Such as 2027-03-01 09:00:00. @param {Time | number | null | undefined} at */
export const dateTime = (at) => (at ? clock.format(new Date(at)) : "");

/** Such as 09:00:00. @param {Time | number | null | undefined} at */
export const time = (at) => dateTime(at).slice(11);

/** Such as 01 Feb 35. @param {Day | null | undefined} day */
export function date(day) {
  const [year, month, number] = day?.split("-") ?? [];
  return year
    ? `${number} ${"JanFebMarAprMayJunJulAugSepOctNovDec".substr(Number(month) * 3 - 3, 3)} ${year.slice(2)}`
    : "";
}

/**
 * The time left, such as 1:45.
 * @param {Time} until
 * @param {number} now
 */
export function countdown(until, now) {
  const left = Math.max(0, Math.ceil((Date.parse(until) - now) / 1000));
  const parts = [Math.floor(left / 3600), Math.floor(left / 60) % 60, left % 60].slice(left < 3600 ? 1 : 0);
  return parts.map((part, index) => String(part).padStart(index ? 2 : 1, "0")).join(":");
}

/** Such as "Market maker" for market_maker. @param {string | null | undefined} name */
export const words = (name) => (name ?? "").replaceAll("_", " ").replace(/^./, (first) => first.toUpperCase());

/**
 * Such as BTP 3.85 01 Feb 35. A repo contract goes by its symbol.
 * @param {InstrumentRow | undefined} it
 */
export function describe(it) {
  if (!it || it.quoting === "rate") return it?.instrument ?? "";
  return [it.class, Number(it.coupon) ? price(it.coupon) : "", date(it.maturity)].filter(Boolean).join(" ");
}
