// A plan's price, step by step: from face value through cost, rule and promotion. Every amount is the server's.

import { money, number, percent, time } from "../format.js";
import { say } from "../language.js";
import { mayEdit } from "../session.js";
import { button, el, small } from "../ui.js";
import { openCommissionEditor } from "./commission-editor.js";
import { describeCommission, describeRule } from "./describe.js";
import { listName } from "./list-names.js";
import { currencyOf, kindOf, lineOf } from "./targets.js";
import { ruleFields } from "./terms.js";

/** What the steps need of a plan, beside `planFragment`. */
export const stepFields = `
  promotion { endsAt }
  breakdown { costMultiplier costSource commission { target { id } percent flat } rule { ${ruleFields} target { id } priceList { code name } } }`;

export function priceSteps(plan) {
  const { faceValue, maxAmount, price, regularPrice, promotion, breakdown } = plan;
  const step = (title, amount, ...reasons) =>
    el("li", {}, el("strong", {}, title), el("span", { className: "amount" }, amount ? money(amount) : say("steps.unknown")), reasons);
  return el("ol", { className: "steps" },
    step(say("column.faceValue"), faceValue, maxAmount && small(say("steps.smallestAmount", { largest: money(maxAmount) }))),
    step(say("column.cost"), breakdown.cost, costReason(plan)),
    step(say("field.rule"), regularPrice ?? price, ruleReason(plan), breakdown.raisedToCost && !promotion && small(say("steps.raisedToCost"))),
    promotion && step(say("field.promotion"), price,
      small(say("steps.promotion", { name: promotion.name, end: time(promotion.endsAt) })), breakdown.raisedToCost && small(say("steps.raisedToCost"))),
    step(say("column.price"), price, breakdown.margin && small(say("steps.margin", { margin: money(breakdown.margin), percent: percent(breakdown.marginPercent) }))),
  );
}

/** Says on which of the plan, its operator and its provider a rule or a commission was set. */
function whereSet({ target }, plan) {
  const owner = lineOf(plan).find(({ id }) => id === target.id) ?? plan;
  return say(`steps.setOn.${kindOf(owner)}`, { name: owner.name });
}

function costReason(plan) {
  const { costSource, costMultiplier, commission } = plan.breakdown;
  if (costSource === "PROVIDER") return small(say("steps.costStated"), " ", costMultiplier && say("steps.costShare", { share: number(costMultiplier) }));
  const reason = commission
    ? [say("steps.costByCommission", { commission: describeCommission(commission, currencyOf(plan)) }), " ", whereSet(commission, plan)]
    : say("steps.costUnknown");
  // Commissions are mostly agreed for a whole operator, so that is where a missing one is entered.
  const target = commission ? lineOf(plan).find(({ id }) => id === commission.target.id) : plan.operator;
  const open = () => openCommissionEditor(target && target.id !== plan.provider.id ? { provider: plan.provider, ...target } : plan.provider);
  return [small(reason), mayEdit() && button(say(commission ? "commission.change" : "commission.enter"), open, { key: "commission", className: "link name" })];
}

function ruleReason(plan) {
  const { rule } = plan.breakdown;
  if (!rule) return small(say("steps.noRule"));
  return small(say("steps.rule", { rule: describeRule(rule, currencyOf(plan)), list: listName(rule.priceList) }), " ", whereSet(rule, plan));
}
