// The page's language. Its words are in internal/message/catalog/shop.<language>.yaml.

import { words } from "./settings.js";

/** Picks the names of plans, and the way in which amounts are written. */
export const locale = words.locale.other;
export const isRightToLeft = document.dir === "rtl";

const plurals = new Intl.PluralRules(locale);
const numbers = new Intl.NumberFormat(locale, { maximumFractionDigits: 2 });
const days = new Intl.DateTimeFormat(locale, { day: "numeric", month: "short" });
const countries = new Intl.DisplayNames(locale, { type: "region" });

function fill(key, values, spellText) {
  const forms = words[key];
  const wording = ("count" in values && forms[plurals.select(values.count)]) || forms.other;
  return wording.replace(/\{(\w+)\}/g, (_, name) => (typeof values[name] === "number" ? numbers.format(values[name]) : spellText(values[name])));
}

/** Says something on the page. In a right-to-left sentence, each value keeps a direction of its own. */
export const say = (key, values = {}) => fill(key, values, (text) => (isRightToLeft ? `\u2068${text}\u2069` : text));

/** Is `say` for text that leaves the page, where invisible marks would be copied along with a number. */
export const sayPlainly = (key, values = {}) => fill(key, values, (text) => text);

/** Names a value of an enum, which may be newer than the page. */
export const sayEnum = (type, value) => words[`${type}_${value}`]?.other ?? value;

export const dayOf = (instant) => days.format(instant);
export const countryName = (code) => (/^[A-Z]{2}$/.test(code) ? countries.of(code) : code);

export function switchLanguage(code) {
  const aYear = 365 * 24 * 60 * 60;
  document.cookie = `plangraph_language=${code}; max-age=${aYear}; samesite=lax`;
  const url = new URL(location);
  url.searchParams.set("lang", code);
  location.replace(url);
}
