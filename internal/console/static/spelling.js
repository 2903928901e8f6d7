// Reads a number as people type it, by the rules of price sheets. It stays text, so that no amount passes through a float.

const units = new Map(Object.entries({
  "%": ["%", "٪"],
  DZD: ["da", "dinar", "dinars", "دج", "د.ج", "د.ج.", "دينار"],
  INR: ["₹", "rs", "rs.", "rupee", "rupees"],
  EUR: ["€"],
  GBP: ["£"],
  USD: ["$", "us$", "$us"],
}).flatMap(([unit, spellings]) => spellings.map((spelling) => [spelling, unit])));
const currencyCodes = new Set(Intl.supportedValuesOf("currency"));

// Arabic, Persian and Devanagari.
const otherDigits = "٠١٢٣٤٥٦٧٨٩" + "۰۱۲۳۴۵۶۷۸۹" + "०१२३४५६७८९";

/** Narrower than Unicode's normalisation, which would turn a 5 with a footnote, 5¹, into 51. */
const plainCharacters = (text) => text
  .replace(/\p{Cf}/gu, "")
  .replace(/[！-～]/g, (wide) => wide.normalize("NFKC"))
  .replace(/\p{Nd}/gu, (digit) => (otherDigits.includes(digit) ? otherDigits.indexOf(digit) % 10 : digit))
  .replace(/\p{Dash}/gu, "-")
  .replaceAll("،", ",")
  .replace(/[\s'’٬]+/g, " ")
  .trim()
  .toLowerCase()
  .replace(/\/-$/, "") // as India ends a round amount
  .replace(/^\((.*)\)$/, "-$1"); // as accountants write a loss

// A sign, a unit, a sign, the digits with their marks, and a unit.
const numberParts = /^([-+]?) ?(rs\.|د\.ج\.?|[^-+0-9.,٫ ]*) ?([-+]?) ?([0-9.,٫ ]*[0-9])[.,٫]? ?([^0-9]*)$/;
// Digits are grouped in threes, or as in India: 1,00,000.
const wholePart = /^(\d*|[1-9]\d{0,2}(_\d{3})+|[1-9]\d?(_\d{2})+_\d{3})$/;

/** Gives the digits in plain form, or null if they cannot be read with these marks. A space may also group digits. */
function readWith(digits, decimalMark, groupMark) {
  const [whole, fraction = "", ...more] = digits.split(decimalMark);
  const grouped = whole.replaceAll(whole.includes(groupMark) ? groupMark : " ", "_");
  if (more.length > 0 || !wholePart.test(grouped) || !/^\d*$/.test(fraction)) return null;
  return `${BigInt(grouped.replaceAll("_", ""))}.${fraction}`.replace(/\.?0*$/, "");
}

/**
 * Gives `readings`, the plain decimals that a text can mean, and its `unit`: "%", a currency's code, or "".
 * There is no reading if it is no number. "1,000" has two, the smaller first: it is one in France and a thousand in India.
 */
export function readSpelling(text) {
  const [, signBefore = "", unitBefore = "", signAfter = "", digits, unitAfter = ""] = numberParts.exec(plainCharacters(text)) ?? [];
  const [sign, unitText] = [signBefore + signAfter, unitBefore + unitAfter];
  const unit = units.get(unitText) ?? unitText.toUpperCase();
  if (!digits || sign.length > 1 || !(unit === "" || unit === "%" || currencyCodes.has(unit))) return { readings: [], unit: "" };

  const marks = digits.includes("٫") ? [["٫", ","]] : [[".", ","], [",", "."]]; // Arabic's decimal mark is never anything else
  const sizes = new Set(marks.map((pair) => readWith(digits, ...pair)).filter((size) => size !== null));
  return { readings: [...sizes].sort((a, b) => a - b).map((size) => (sign === "-" && size !== "0" ? `-${size}` : size)), unit };
}
