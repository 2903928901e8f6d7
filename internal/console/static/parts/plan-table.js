// Plans as a table.

import { money, percent } from "../format.js";
import { say } from "../language.js";
import { badge, button, el, name, small, table } from "../ui.js";
import { ownerOf, targetFragment } from "./targets.js";

export const planFragment = `
  fragment PlanRow on Plan {
    ...Target
    availability
    price { amount currency }
    regularPrice { amount currency }
    promotion { name }
    breakdown { cost { amount currency } margin { amount currency } marginPercent raisedToCost }
    ... on DynamicPlan { maxAmount { amount currency } maxPrice { amount currency } }
  }
  ${targetFragment}`;

/** `open` gets a plan's ID. `tickOf`, if given, makes the box beside a plan's name. */
export function planTable(plans, open, tickOf) {
  const cells = (plan) => [
    el("div", { className: "ticked" }, tickOf?.(plan), el("div", {},
      button(name(plan.name), () => open(plan.id), { key: plan.id, className: "link name" }),
      small(name(ownerOf(plan)), " ", badges(plan)),
    )),
    faceValueOf(plan), costOf(plan), priceOf(plan), marginOf(plan),
  ];
  const columns = [[say("column.plan")], ...["faceValue", "cost", "price", "margin"].map((key) => [say(`column.${key}`), `amount ${key}`])];
  return table(columns, plans.map(cells), { className: "plans" });
}

const unknown = () => el("span", { className: "muted" }, "–");
const upTo = (largest) => largest && el("small", { className: "detail" }, say("plan.upTo", { amount: money(largest) }));

const faceValueOf = (plan) => (plan.faceValue ? [money(plan.faceValue), upTo(plan.maxAmount)] : unknown());
export const costOf = ({ breakdown }) => (breakdown?.cost ? money(breakdown.cost) : unknown());

export function priceOf({ price, regularPrice, maxPrice }) {
  return price ? [el("strong", {}, money(price)), regularPrice && el("small", { className: "detail" }, el("s", {}, money(regularPrice))), upTo(maxPrice)] : unknown();
}

export function marginOf({ breakdown }) {
  if (!breakdown?.margin) return unknown();
  return [el("span", { className: "detail" }, money(breakdown.margin)), small(breakdown.raisedToCost ? badge(say("plan.atCost"), "warning") : percent(breakdown.marginPercent))];
}

export const badges = (plan) => [
  plan.availability !== "AVAILABLE" && badge(say(`availability.${plan.availability}`), "warning"),
  !plan.faceValue && badge(say("plan.menu")),
  plan.kind === "DYNAMIC" && badge(say("plan.anyAmount")),
  plan.promotion && badge(name(plan.promotion.name), "good"),
];
