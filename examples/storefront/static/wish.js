// Works out what the customer is looking for, from what they typed and chose.

import { getOperators, readPhoneNumber } from "./api.js";
import { anyAlgerianNumberLike, isLikePhoneNumber } from "./typed.js";
import { countryName, say } from "./words.js";

/**
 * Resolves to the `phone` number if one was typed, a `notice`, and the steps to show:
 * `operators` to choose from, `plans` under a heading, or both.
 */
export async function readWish(view, signal) {
  const text = view.find?.trim() ?? "";
  const phone = /\p{Nd}/u.test(text) ? await readPhoneNumber(text, signal) : null;

  if (view.operators) {
    const operators = await getOperators(view.operators.split("\n"), signal);
    if (operators.length === 0) return { phone, notice: say("operatorGone"), operators: { heading: say("chooseOperator") } };
    const filter = { operators: operators.map(({ code }) => code), providerIds: operators.map(({ provider }) => provider.id) };
    return { phone, plans: { heading: operators[0].name, filter } };
  }
  if (view.subscriptions) return { plans: { heading: say("kind_SUBSCRIPTION"), filter: { kinds: ["SUBSCRIPTION"] } } };
  if (phone?.operator) return { phone, plans: { heading: phone.operator.name, filter: { phoneNumber: phone.msisdn } } };
  // Outside Algeria, a number tells only its country: people keep theirs when they change operator.
  if (phone) return { phone, operators: { heading: say("chooseOperatorOfNumber", { country: countryName(phone.country) }), country: phone.country } };
  if (isLikePhoneNumber(text)) return { notice: say("keepTyping"), ...(await stepsForUnfinished(text, signal)) };
  if (text) return { operators: { heading: say("operators"), search: text }, plans: { heading: say("plans"), filter: { search: text } } };
  return { operators: { heading: say("chooseOperator") } };
}

async function stepsForUnfinished(text, signal) {
  const number = anyAlgerianNumberLike(text);
  const guess = number && (await readPhoneNumber(number, signal));
  return guess?.operator ? { plans: { heading: guess.operator.name, filter: { phoneNumber: number } } } : { operators: { heading: say("chooseOperator") } };
}
