// How numbers, amounts and times are written. A decimal comes from the API as text, which Intl writes digit for digit.

import { isolate, locale } from "./language.js";

const allDigits = { maximumFractionDigits: 20 };

export const number = (decimal) => new Intl.NumberFormat(locale, allDigits).format(decimal);
export const percent = (decimal) => isolate(new Intl.NumberFormat(locale, { style: "unit", unit: "percent", ...allDigits }).format(decimal));

/** Every amount goes through here, so that all have one format. History can outlive what would tell an amount's currency. */
export const money = ({ amount, currency }) =>
  (currency ? new Intl.NumberFormat(locale, { style: "currency", currency, ...allDigits }).format(amount) : number(amount));

/** A number as it stands in a field: with the language's decimal mark, and nothing between the thousands. */
export const asTyped = (decimal) => decimal.replace(".", number("0.5")[1]);

export const isZero = (decimal) => !/[1-9]/.test(decimal ?? "");

const timeFormat = new Intl.DateTimeFormat(locale, { day: "numeric", month: "short", year: "numeric", hour: "2-digit", minute: "2-digit", hourCycle: "h23" });
export const time = (instant) => timeFormat.format(new Date(instant));
export const timeZone = timeFormat.resolvedOptions().timeZone.replaceAll("_", " ");

/** The server does not know the reader's time zone, and so writes instants in UTC. */
export const withLocalTimes = (message) => message.replace(/\d{4}-\d\d-\d\dT[\d:.]+Z/g, (instant) => isolate(time(instant)));

const decimalsOf = (currency) => new Intl.NumberFormat(locale, { style: "currency", currency }).resolvedOptions().maximumFractionDigits;

/** In English the server writes "1008.00 DZD", which programs rely on. Quoted text, and a name such as "Mix 500 DZD", stay as they are. */
export const withLocalAmounts = (message) => message.replace(/"[^"]*"|(?<![\w.,])(\d+(?:\.(\d+))?) ([A-Z]{3})\b/g, (text, amount, decimals = "", currency) =>
  (amount && decimals.length === decimalsOf(currency) ? money({ amount, currency }) : text));

export const allOf = (parts) => new Intl.ListFormat(locale).format(parts);

export function languageName(tag) {
  try {
    return new Intl.DisplayNames(locale, { type: "language" }).of(tag);
  } catch {
    return tag; // the server takes some rare tags that browsers do not
  }
}
