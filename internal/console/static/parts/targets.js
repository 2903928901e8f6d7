// A target is a plan, an operator or a provider: whatever a rule, a commission or a promotion can apply to, and whatever can be hidden.

import { localized, say } from "../language.js";

// A provider's name takes no locale. GraphQL lets that differ between object types, but not between one and an interface.
const planNames = ["DynamicPlan", "FixedPlan", "BillerPlan", "SubscriptionPlan"].map((type) => `... on ${type} { name${localized} }`).join(" ");

export const targetFragment = `fragment Target on Node {
  id
  ... on Provider { name ruleCurrency }
  ... on Operator { code name${localized} provider { id name ruleCurrency } }
  ... on Plan { code ${planNames} kind faceValue { amount currency } operator { id code name${localized} } provider { id name ruleCurrency } }
}`;

export const kindOf = (target) => target.id.split(":")[0];
export const currencyOf = (target) => (target.provider ?? target).ruleCurrency;

/** The currency of some targets, or null if they have several. */
export function sharedCurrency(targets) {
  const [currency, another] = new Set(targets.map(currencyOf));
  return another ? null : currency;
}

/** Menus and subscriptions take no rule, no commission and no promotion. */
export const isPriceable = (target) => Boolean(currencyOf(target)) && target.faceValue !== null;

/** The target and those that it belongs to, in the order in which their rules apply. */
export const lineOf = (target) => [target, target.operator, target.provider].filter(Boolean);

/** Says whose plan or operator it is, since their names repeat. */
export const ownerOf = (target) => (target.operator ?? target.provider)?.name ?? say("targets.wholeProvider");
