// Rules, commissions, promotions and history's entries, in words.

import { isZero, languageName, money, number, percent, time, withLocalTimes } from "../format.js";
import { hasMessage, isolate, localized, say } from "../language.js";
import { fromTo, joined, name } from "../ui.js";
import { listNameOf } from "./list-names.js";
import { currencyOf } from "./targets.js";

const amountIn = (currency) => (amount) => isolate(money({ amount, currency }));
const signed = (decimal, write) => (decimal.startsWith("-") ? `− ${write(decimal.slice(1))}` : `+ ${write(decimal)}`);

/** Takes a rule, or the input that history keeps of one. */
export function describeRule(rule, currency) {
  if (!rule) return say("rule.base.FACE_VALUE");
  const amount = amountIn(currency);
  const formula = rule.fixedPrice
    ? [say("rule.fixedAt", { price: amount(rule.fixedPrice) })]
    : [say(`rule.base.${rule.base}`), !isZero(rule.percent) && signed(rule.percent, percent), !isZero(rule.fee) && signed(rule.fee, amount)];
  return [
    formula.filter(Boolean).join(" "),
    rule.roundUpTo && say("rule.roundedUpTo", { step: amount(rule.roundUpTo) }),
    rule.capAtFaceValue && say("rule.capped"),
  ].filter(Boolean).join(say("comma"));
}

export function describeCommission(commission, currency) {
  const amount = amountIn(currency);
  if (isZero(commission.flat)) return percent(commission.percent ?? "0");
  return isZero(commission.percent) ? amount(commission.flat) : `${percent(commission.percent)} ${signed(commission.flat, amount)}`;
}

export const describeDiscount = ({ percentOff, amountOff }, currency) =>
  say("promotions.off", { discount: percentOff ? percent(percentOff) : money({ amount: amountOff, currency }) });

export const describePeriod = ({ startsAt, endsAt }) =>
  (startsAt ? say("promotions.period", { start: time(startsAt), end: time(endsAt) }) : say("promotions.until", { end: time(endsAt) }));

const amountFields = ["price", "maxPrice", "faceValue", "maxAmount", "costFlat", "maxLimitAmount", "initialDebitAmount"];

const describeNothing = (field) => say({ rule: "history.noRule", commission: "history.noCommission" }[field] ?? "history.nothing");

/** `field` is "rule" or "commission". `terms` is null where a target has none of its own. */
export function describeTerms(field, terms, currency) {
  if (!terms) return describeNothing(field);
  return field === "rule" ? describeRule(terms, currency) : describeCommission(terms, currency);
}

/** Takes a value as history keeps it, which is always text. */
export function describeValue(field, value, currency) {
  if (!value) return describeNothing(field);
  if (amountFields.includes(field)) return money({ amount: value, currency });
  switch (field) {
    case "rule": case "commission":
      return describeTerms(field, JSON.parse(value), currency);
    case "promotion": {
      const promotion = JSON.parse(value);
      return joined([name(promotion.name), describeDiscount(promotion, currency), describePeriod(promotion)]);
    }
    case "priceList":
      return name(JSON.parse(value).name);
    case "priceListKey":
      return name(JSON.parse(value).label);
    case "staffMember": case "staffKey": {
      const member = JSON.parse(value);
      return joined([name(member.name), say(`role.${member.role}`)]);
    }
    case "costMultiplier": case "assumedCostMultiplier":
      return number(value);
    case "isHidden":
      return say(value === "true" ? "history.hidden" : "history.shown");
    case "isEnabled":
      return say(value === "true" ? "history.switchedOn" : "history.switchedOff");
    default:
      return isolate(withLocalTimes(value).replace(/^(.{120}).+/su, "$1…"));
  }
}

/** A query that uses these needs `targetFragment`. */
export const entryFields = `id at cause field priceList locale before after subject { ...Target } changeset { author${localized} }`;

export function describeChange({ field, before, after, subject }) {
  const describe = (value) => describeValue(field, value, subject && (subject.faceValue?.currency ?? currencyOf(subject)));
  switch (field) {
    case "availability":
      return say(after === "WITHDRAWN" ? "history.withdrawn" : before ? "history.listedAgain" : "history.added");
    case "isEnabled": case "isHidden": case "staffKey":
      return describe(after);
    case "promotion": case "priceList": case "priceListKey": case "staffMember":
      return [say(!after ? "history.removed" : before ? "history.changed" : "history.made"), " ", describe(after ?? before)];
    default:
      return fromTo(describe(before), describe(after));
  }
}

/** Says which value an entry is about, as in "Rule · Agents". */
export function describeField({ field, priceList, locale }, lists) {
  const where = priceList && lists.length > 1 ? listNameOf(lists, priceList) : locale && languageName(locale);
  return joined([hasMessage(`field.${field}`) ? say(`field.${field}`) : field, where && name(where)]);
}
