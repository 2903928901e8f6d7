// The page about one plan.

import { param } from "../address.js";
import { ask } from "../api.js";
import { openPage } from "../dialog.js";
import { field, select } from "../forms.js";
import { localized, say } from "../language.js";
import { region } from "../region.js";
import { mayEdit } from "../session.js";
import { badge, button, code, el, fact, hint, joined, name, redraw, row, small, subheading, table } from "../ui.js";
import { priceChart } from "./chart.js";
import { describeRule } from "./describe.js";
import { hideButton } from "./hide.js";
import { historyRegion } from "./history.js";
import { listName, listOptions } from "./list-names.js";
import { badges, costOf, marginOf, planFragment, priceOf } from "./plan-table.js";
import { priceSteps, stepFields } from "./price-steps.js";
import { renameButton } from "./rename.js";
import { openRuleEditor } from "./rule-editor.js";
import { currencyOf, isPriceable } from "./targets.js";

const offerQuery = `
  query Plan($id: ID!, $list: String) {
    checkpoint
    plan(id: $id) {
      ...PlanRow
      description${localized}
      operator { isHidden }
      provider { isHidden }
      ${stepFields}
      ... on BillerPlan { circles }
    }
    history(filter: { subject: $id, fields: ["price"], priceList: $list }, first: 250) { nodes { at before after } }
  }
  ${planFragment}`;

/** An offer is the plan as one price list has it, with that price's history. */
async function findOffers(id, signal) {
  const { priceLists } = await ask("query Lists { priceLists { code name } }", {}, { signal });
  return Promise.all(priceLists.map(async (list) => ({ list, ...(await ask(offerQuery, { id, list: list.code }, { signal, priceList: list.code })) })));
}

export function openPlan(id) {
  const title = el("span", {}, say("column.plan"));
  let listCode = param("list");
  const draw = (offers) => {
    const [{ plan, checkpoint }] = offers;
    if (!plan) return hint(say("plan.unknown"));
    redraw(title, name(plan.name));
    return [facts(plan, checkpoint), plan.price && [pricesByList(offers), explanation(offers, listCode, (chosen) => (listCode = chosen))]];
  };
  openPage("plan", id, title,
    region((signal) => findOffers(id, signal), draw),
    el("section", {}, subheading(say("plan.changes")), historyRegion(() => ({ subject: id }))),
  );
}

function facts(plan, checkpoint) {
  const hiddenOwner = [plan.provider, plan.operator].find((owner) => owner?.isHidden);
  return [
    plan.description && el("p", {}, el("bdi", {}, plan.description)),
    el("dl", {},
      fact(say("plan.from"), joined([plan.operator && name(plan.operator.name), name(plan.provider.name)])),
      fact(say("code"), code(plan.code)),
      fact(say("plan.status"), plan.availability === "AVAILABLE" && badge(say("availability.AVAILABLE"), "good"), badges({ ...plan, promotion: null })),
      plan.circles?.length > 0 && fact(say("field.circles"), name(plan.circles.join(", "))),
    ),
    row(renameButton(plan), hiddenOwner ? hint(say("plan.hiddenWith", { name: hiddenOwner.name })) : hideButton(plan, plan.availability === "HIDDEN", checkpoint)),
    !isPriceable(plan) && hint(say(plan.faceValue ? "plan.subscriptionHelp" : "plan.menuHelp")),
  ];
}

function pricesByList(offers) {
  const canBeSet = mayEdit() && isPriceable(offers[0].plan);
  const cells = ({ list, plan }) => [
    [name(listName(list)), isPriceable(plan) && small(describeRule(plan.breakdown.rule, currencyOf(plan)), " ", plan.promotion && badge(name(plan.promotion.name), "good"))],
    costOf(plan), priceOf(plan), marginOf(plan),
    canBeSet && button(say("plan.setPrice"), () => openRuleEditor(plan, list), { key: `price:${list.code}` }),
  ];
  const amounts = ["cost", "price", "margin"].map((key) => [say(`column.${key}`), "amount"]);
  return table([[say("column.priceList")], ...amounts, canBeSet && [say("column.actions"), "actions"]], offers.map(cells));
}

/** How the price on one list comes about, and how it has moved. */
function explanation(offers, listCode, onChoose) {
  const choice = select(listOptions(offers.map(({ list }) => list)), listCode);
  const body = el("div", { className: "stack" });
  choice.onchange = () => {
    onChoose(choice.value);
    const { plan, history } = offers[choice.selectedIndex];
    redraw(body,
      isPriceable(plan) && priceSteps(plan),
      history.nodes.length > 0 ? priceChart(history.nodes.toReversed(), plan.price.currency) : hint(say("plan.priceNeverChanged")),
    );
  };
  choice.onchange();
  return el("section", {}, subheading(say("steps.title"), offers.length > 1 && field(say("column.priceList"), choice)), body);
}
