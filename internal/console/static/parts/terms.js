// Finds the rules and commissions that apply to targets, and where a commission is wanted.

import { ask } from "../api.js";
import { currencyOf, kindOf, lineOf } from "./targets.js";

export const ruleFields = "base percent fee roundUpTo fixedPrice capAtFaceValue";

/** Reads what up to 250 targets have of their own, with the checkpoint on which an edit of it is based. */
export function findTerms(targets, signal) {
  const query = `query Terms($targets: [ID!]!) {
    checkpoint
    rules: priceRulesOf(targets: $targets) { target { id } priceList { code } ${ruleFields} fixedForFaceValue { amount currency } }
    commissions: commissionsOf(targets: $targets) { target { id } percent flat }
  }`;
  return ask(query, { targets: targets.map((target) => target.id) }, { signal });
}

/** Finds a target's own rule on a list, and the one that would apply without it: any of the list's rules comes before the public ones. */
export function rulesFor(target, listCode, { rules }) {
  const [own, ...others] = [...new Set([listCode, "public"])].flatMap((code) =>
    lineOf(target).map(({ id }) => rules.find((rule) => rule.target.id === id && rule.priceList.code === code)));
  return { own, inherited: others.find((rule) => rule && !isSuspended(rule, target)) };
}

/** A fixed price does not apply while its plan has another face value than the one it was set for. */
export const isSuspended = ({ fixedForFaceValue }, plan) => Boolean(fixedForFaceValue) && fixedForFaceValue.amount !== plan.faceValue?.amount;

export function commissionsFor(target, { commissions }) {
  const [own, ...others] = lineOf(target).map(({ id }) => commissions.find((commission) => commission.target.id === id));
  return { own, inherited: others.find(Boolean) };
}

function plansOf(target) {
  const operator = kindOf(target) === "operator" ? target : target.operator;
  return {
    providerIds: [(target.provider ?? target).id],
    operators: operator && [operator.code],
    codes: kindOf(target) === "plan" ? [target.code] : null,
    price: { currency: currencyOf(target), gte: "0" }, // leaves out menus and subscriptions
    kinds: ["DYNAMIC", "FIXED", "BILLER"],
  };
}

/** Each target takes two of the 300 aliases that a request may have. */
const targetsPerRequest = 100;

/** Counts, by each target's ID, its plans on sale whose cost is unknown. A margin is known with the cost, and is at most 100%. */
export async function countUnknownCosts(allTargets, signal) {
  if (allTargets.length === 0) return {};
  const targets = allTargets.slice(0, targetsPerRequest);
  const filters = targets.flatMap((target, i) => [[`all${i}`, plansOf(target)], [`known${i}`, { ...plansOf(target), marginBelow: "101" }]]);
  const query = `query UnknownCosts(${filters.map(([name]) => `$${name}: PlanFilter`)}) {
    ${filters.map(([name]) => `${name}: plans(filter: $${name}, first: 0) { totalCount }`)} }`;
  const found = await ask(query, Object.fromEntries(filters), { signal });
  return {
    ...Object.fromEntries(targets.map(({ id }, i) => [id, found[`all${i}`].totalCount - found[`known${i}`].totalCount])),
    ...(await countUnknownCosts(allTargets.slice(targetsPerRequest), signal)),
  };
}
