// What the shop says about one plan.

import { el, isolated, nameLines } from "./ui.js";
import { dayOf, say, sayEnum } from "./words.js";

const size = (megabytes) => (megabytes < 1024 ? say("megabytes", { number: megabytes }) : say("gigabytes", { number: megabytes / 1024 }));

function allowance(included, unlimited, spell) {
  if (included?.isUnlimited) return unlimited;
  if (included?.perDay) return say("perDay", { amount: spell(included.perDay) });
  return included?.total ? spell(included.total) : included?.text;
}

/** Lists what a plan includes. Most top-ups and subscriptions state nothing. */
export function allowances({ data, calls, sms, talkTime, receives }) {
  const lines = [
    allowance(data, say("unlimitedData"), size),
    allowance(calls, say("unlimitedCalls"), (count) => say("minutes", { count })),
    allowance(sms, say("unlimitedSMS"), (count) => say("sms", { count })),
    talkTime && say("talkTime", { amount: talkTime.formatted }),
    receives && say("receives", { amount: receives.formatted }),
  ].filter(Boolean);
  return lines.length > 0 && el("span", { class: "allowances" }, ...lines.map((line) => el("span", {}, line)));
}

function unitPrices({ pricePerDay, pricePerGB, frequency }) {
  const prices = [
    pricePerDay && say("perDay", { amount: pricePerDay.formatted }),
    pricePerGB && say("perGB", { amount: pricePerGB.formatted }),
    frequency && sayEnum("frequency", frequency),
  ].filter(Boolean);
  return prices.length > 0 && el("small", { class: "unit-prices" }, ...prices.map((price) => el("span", {}, price)));
}

/** Names a running promotion with its last day. `endsAt` is the first instant at which it no longer runs. */
export const promotionLabel = ({ promotion }) =>
  promotion && el("small", { class: "promotion" }, say("promotion", { name: promotion.name, day: dayOf(Date.parse(promotion.endsAt) - 1) }));

export const struckPrice = ({ regularPrice }) => regularPrice && el("s", {}, isolated(regularPrice.formatted));

export function card(plan, { showsOperator, onclick }) {
  return el("li", {},
    el("button", { id: plan.id, class: "card", onclick },
      el("span", { class: "what" },
        showsOperator && plan.operator && el("small", {}, isolated(plan.operator.name)),
        el("span", { class: "name" }, ...nameLines(plan.name)),
        allowances(plan),
        promotionLabel(plan),
      ),
      el("span", { class: "price" },
        plan.kind === "DYNAMIC" && el("small", {}, say("from")),
        plan.price ? el("strong", {}, isolated(plan.price.formatted)) : el("small", {}, say("noPrice")),
        struckPrice(plan),
        unitPrices(plan),
      ),
    ),
  );
}
