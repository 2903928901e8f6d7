// The link that hands an order to the reseller.

import { orderURL } from "./settings.js";
import { nameParts } from "./ui.js";
import { isRightToLeft, sayPlainly } from "./words.js";

/** `priceList` is given for an agent. The link never holds the key. */
export function orderLink({ plan, quote, number, priceList }) {
  const values = {
    text: orderText(plan, quote, number, priceList),
    plan: plan.id,
    amount: quote.faceValue?.amount ?? "",
    price: quote.price?.amount ?? "",
    phone: number ?? "",
  };
  // In one pass, so that a name which holds "{price}" stays as it is.
  return orderURL.replace(/\{(text|plan|amount|price|phone)\}/g, (_, name) => encodeURIComponent(values[name]));
}

function orderText(plan, { faceValue, price }, number, priceList) {
  // Without this mark, a right-to-left line would show the + at the wrong end.
  const mark = isRightToLeft && number?.startsWith("+") ? "\u200e" : "";
  return [
    sayPlainly("orderPlan", { plan: nameParts(plan.name).join(" | ") }),
    plan.operator && sayPlainly("orderOperator", { operator: plan.operator.name }),
    number && sayPlainly("orderNumber", { number: mark + number }),
    faceValue && sayPlainly("orderAmount", { amount: faceValue.formatted }),
    price && sayPlainly("orderPrice", { price: price.formatted }),
    priceList && sayPlainly("orderPriceList", { list: priceList.name }),
    plan.id,
  ].filter(Boolean).join("\n");
}
