// Checks and prices what the customer wants to buy. The server does all the arithmetic.

import { getQuotes } from "./api.js";
import { accountNumber, wholeAmount } from "./typed.js";
import { say } from "./words.js";

export const isMobile = (plan) => plan.kind === "DYNAMIC" || plan.kind === "FIXED";

/**
 * Resolves to a `quote` or the `problem` why there is none, and to the recipient's `number` or a `numberProblem`.
 * The number may be left empty, for the shop to ask.
 */
export async function checkPurchase(plan, typed, signal) {
  if (plan?.availability !== "AVAILABLE") return { problem: say("offSale") };
  const item = { planId: plan.id };
  if (plan.kind === "DYNAMIC") {
    item.amount = wholeAmount(typed.amount);
    if (item.amount === null) return { problem: say("wholeAmount") };
  }
  // The provider debits a subscription itself, and a menu has no price, so neither can be quoted.
  if (plan.kind === "SUBSCRIPTION" || !plan.price) {
    return { quote: { faceValue: plan.price, price: plan.price }, ...readAccount(typed.number) };
  }

  // The first is without the number, so that the price stays in view while the number is wrong.
  const [alone, withNumber] = await getQuotes([item, { ...item, phoneNumber: isMobile(plan) ? typed.number : null }], signal);
  if (alone.error) return { problem: explain(alone.error, plan) };
  if (withNumber.error) return { quote: alone.quote, numberProblem: explain(withNumber.error, plan) };
  if (!isMobile(plan)) return { quote: alone.quote, ...readAccount(typed.number) };
  return { quote: withNumber.quote, number: withNumber.quote.msisdn };
}

function readAccount(text) {
  const number = accountNumber(text);
  return number === null ? { numberProblem: say("badAccount") } : { number };
}

/** The server's words serve, unless the page can say it better. */
function explain({ code, message }, plan) {
  if (code === "NOT_AVAILABLE" || code === "NOT_FOUND") return say("offSale");
  if (code === "AMOUNT_OUT_OF_RANGE") return say("outOfRange", { min: plan.minAmount.formatted, max: plan.maxAmount.formatted });
  return `${message[0].toUpperCase()}${message.slice(1)}.`;
}
