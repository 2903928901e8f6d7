// The last step: the dialog in which a customer chooses an amount, sees the quote, and orders.

import { goBackTo, view } from "./address.js";
import { getPlan } from "./api.js";
import { allowances, promotionLabel, struckPrice } from "./card.js";
import { orderLink } from "./order.js";
import { checkPurchase, isMobile } from "./purchase.js";
import { orderURL } from "./settings.js";
import { $, debounce, el, isolated, nameLines, redraw } from "./ui.js";
import { say, sayEnum } from "./words.js";

/** Shows the plan that the view names, at its price now. `phone` and `priceList` are what the page knows so far. */
export async function showCheckout({ phone, priceList }, signal) {
  if (!view.plan) return $("checkout").close();
  const plan = await getPlan(view.plan, signal);
  if (!$("checkout").open) {
    $("amount").value = plan?.minAmount ? whole(plan.minAmount) : "";
    $("phone").value = (orderURL && phone?.msisdn) || "";
  }
  const purchase = await checkPurchase(plan, { amount: $("amount").value, number: $("phone").value }, signal);

  describe(plan);
  $("phone-problem").textContent = purchase.numberProblem ?? "";
  $("phone").setAttribute("aria-invalid", Boolean(purchase.numberProblem));
  redraw($("quote"), purchase.quote ? quoteLines(plan, purchase.quote) : [el("span", { class: "error" }, purchase.problem)]);
  setOrderLink(orderURL && purchase.quote && !purchase.numberProblem && orderLink({ plan, priceList, ...purchase }));
  if (!$("checkout").open) $("checkout").showModal();
}

/** Takes the price and the order's link away, as they may no longer hold. */
export function showCheckoutProblem(text) {
  redraw($("quote"), [el("span", { class: "error" }, text)]);
  setOrderLink(null);
}

/** Calls the listener soon after the customer changes the amount or the number. `cancel` is called at once. */
export function watchCheckout(listener, cancel) {
  const soon = debounce(listener);
  $("amount").oninput = $("phone").oninput = () => {
    cancel();
    setOrderLink(null); // it holds what was there before
    soon();
  };
  $("checkout").onclose = () => {
    cancel();
    if (view.plan && !$("checkout").open) goBackTo({ ...view, plan: "" });
  };
  $("checkout").onclick = ({ target, clientX: x, clientY: y }) => {
    const box = $("checkout").getBoundingClientRect();
    if (target === $("checkout") && (x < box.left || x > box.right || y < box.top || y > box.bottom)) $("checkout").close();
  };
}

function setOrderLink(href) {
  if (!orderURL) return;
  if (href) $("order").href = href;
  else $("order").removeAttribute("href");
  $("order").setAttribute("aria-disabled", !href);
}

const whole = (money) => String(Math.ceil(money.amount));

function describe(plan) {
  redraw($("chosen"), nameLines(plan?.name ?? say("unknownPlan")));
  redraw($("details"), plan === null ? [] : [
    plan.operator && el("p", {}, isolated(plan.operator.name)),
    plan.description && el("p", { dir: "auto" }, plan.description),
    allowances(plan),
    plan.circles?.length > 0 && el("p", {}, say("soldOnlyIn", { circles: plan.circles.join(", ") })),
  ]);

  $("amount-field").hidden = plan?.kind !== "DYNAMIC";
  if (plan?.kind === "DYNAMIC") {
    $("range").textContent = say("amountRange", { min: plan.minAmount.formatted, max: plan.maxAmount.formatted });
    redraw($("suggestions"), plan.suggestedAmounts.map(({ faceValue }) => suggestion(whole(faceValue))));
  }

  $("phone-field").hidden = plan === null || !orderURL;
  $("phone-label").textContent = plan && isMobile(plan) ? say("phoneNumber") : say("accountNumber");
  $("phone").type = plan && isMobile(plan) ? "tel" : "text";
}

function suggestion(amount) {
  const onclick = () => {
    $("amount").value = amount;
    $("amount").oninput();
  };
  return el("button", { id: `amount:${amount}`, class: "chip", "aria-pressed": $("amount").value === amount, onclick }, amount);
}

const line = (label, value, kind = "") => el("span", { class: `line ${kind}` }, label, " ", el("strong", {}, value));
const moneyLine = (label, money, kind) => Number(money?.amount) > 0 && line(label, isolated(money.formatted), kind);

function quoteLines(plan, quote) {
  const total = line(say("youPay"), quote.price ? isolated(quote.price.formatted) : say("noPrice"), "total");
  if (plan.kind === "SUBSCRIPTION") {
    return [
      line(say("billing"), sayEnum("frequency", plan.frequency)),
      plan.trialDays > 0 && line(say("trial"), say("days", { count: plan.trialDays })),
      moneyLine(say("firstDebit"), plan.initialDebitAmount),
      total,
    ];
  }
  return [
    moneyLine(say("value"), quote.faceValue),
    moneyLine(say("fee"), quote.fee),
    moneyLine(say("saving"), quote.saving, "saving"),
    quote.promotion && line(promotionLabel(quote), struckPrice(quote)),
    total,
  ];
}
