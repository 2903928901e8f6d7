// Bulk actions: one changeset for the plans that are ticked, or for all that match the filter.

import { ask } from "../api.js";
import { checkbox, tick } from "../forms.js";
import { say } from "../language.js";
import { button, el, hint, name, problem, redraw, row } from "../ui.js";
import { commissionForm } from "./commission-editor.js";
import { openEdit } from "./edit.js";
import { listName } from "./list-names.js";
import { ruleForm } from "./rule-editor.js";
import { isPriceable } from "./targets.js";
import { findTerms } from "./terms.js";

/** The most that the server takes in one changeset. */
const maxEdits = 10_000;
const pageSize = 250;

/** Keeps which plans are ticked. Call `follow` with each page that is shown: { plans, totalCount, filter, list, checkpoint }. */
export function bulkActions() {
  const ticked = new Map();
  const bar = el("div", { className: "bulk", role: "group", ariaLabel: say("bulk.title"), hidden: true });
  const pageBox = checkbox(false, { key: "tick page", onchange: () => setTicked(shown.plans, pageBox.checked) });
  let boxes = new Map();
  let isAllMatching = false;
  let shown;

  function setTicked(plans, isTicked) {
    if (isAllMatching) for (const plan of shown.plans) ticked.set(plan.id, plan);
    isAllMatching = false;
    for (const plan of plans) {
      if (isTicked) ticked.set(plan.id, plan);
      else ticked.delete(plan.id);
    }
    draw();
  }
  function clear() {
    ticked.clear();
    isAllMatching = false;
    draw();
  }
  function takeAll() {
    isAllMatching = true;
    draw();
  }

  function draw() {
    for (const [id, box] of boxes) box.checked = isAllMatching || ticked.has(id);
    pageBox.checked = [...boxes.values()].every((box) => box.checked);
    const count = isAllMatching ? shown.totalCount : ticked.size;
    const action = (key, open) => button(say(key), async () => {
      const { filter, list, checkpoint } = shown;
      const plans = isAllMatching ? await findAll(filter, list) : [...ticked.values()];
      open(plans, list, { title: [say(key), " · ", say("plans.count", { count: plans.length })], basedOn: checkpoint, onSaved: clear });
    }, { key });
    bar.hidden = count === 0;
    redraw(bar,
      row(
        el("strong", { role: "status" }, say("bulk.ticked", { count })),
        count < shown.totalCount && button(say("bulk.takeAll", { count: shown.totalCount }), takeAll, { key: "choice", className: "link" }),
        button(say("bulk.clear"), clear, { key: "choice", className: "link" }),
      ),
      count > maxEdits
        ? problem(say("bulk.tooMany", { limit: maxEdits }))
        : row(action("plan.setPrice", openPrice), action("commission", openCommission), action("visibility.hide", openHide), action("visibility.show", openShow)),
    );
  }

  function follow(page) {
    const isSameFilter = JSON.stringify(page.filter) === JSON.stringify(shown?.filter);
    shown = page;
    boxes = new Map(page.plans.map((plan) => [plan.id, checkbox(false, {
      key: `tick:${plan.id}`, ariaLabel: say("bulk.tick", { name: plan.name }), onchange: ({ target }) => setTicked([plan], target.checked),
    })]));
    if (isSameFilter) draw();
    else clear(); // or plans that are out of sight would be changed too
  }
  return { bar, follow, tickOf: (plan) => boxes.get(plan.id), pageTick: tick(pageBox, say("bulk.tickPage")) };
}

/** It reads by name, so that a price which moves meanwhile cannot make a plan slip between two pages. */
async function findAll(filter, list) {
  const query = `query AllMatching($filter: PlanFilter, $after: String) {
    plans(filter: $filter, sort: NAME_ASC, first: ${pageSize}, after: $after) {
      pageInfo { hasNextPage endCursor } nodes { id kind faceValue { currency } provider { ruleCurrency } } } }`;
  const found = new Map();
  for (let page = { hasNextPage: true }; page.hasNextPage;) {
    const { plans } = await ask(query, { filter, after: page.endCursor }, { priceList: list.code });
    for (const plan of plans.nodes) found.set(plan.id, plan);
    if (found.size > maxEdits) throw new Error(say("bulk.tooMany", { limit: maxEdits }));
    page = plans.pageInfo;
  }
  return [...found.values()];
}

/** Gives the plans that can take a price, and a word about the others. */
function onlyPriceable(allPlans) {
  const plans = allPlans.filter(isPriceable);
  if (plans.length === 0) throw new Error(say("bulk.nonePriceable"));
  return { plans, leftOut: plans.length < allPlans.length && hint(say("bulk.leftOut", { count: allPlans.length - plans.length })) };
}

function openPrice(allPlans, list, options) {
  const { plans, leftOut } = onlyPriceable(allPlans);
  const form = ruleForm(plans);
  const title = [options.title, " · ", name(listName(list))];
  const remove = async () => {
    const edits = (await findOwnRules(plans, list)).map(({ target }) => ({ deleteRule: { target: target.id, priceList: list.code } }));
    if (edits.length === 0) throw new Error(say("bulk.noOwnRules"));
    dialog.close();
    openEdit({
      ...options, title: [say("bulk.removeRules"), " · ", name(listName(list))], content: hint(say("bulk.removeRulesHelp", { count: edits.length })),
      saveLabel: say("bulk.removeRules"), read: () => edits,
    });
  };
  const read = () => {
    const rule = form.read();
    return plans.map(({ id }) => ({ setRule: { target: id, priceList: list.code, ...rule } }));
  };
  const dialog = openEdit({
    ...options, title, content: [hint(say("bulk.priceHelp")), leftOut, form.content], read,
    otherActions: button(say("bulk.removeRules"), remove, { className: "link danger apart" }),
  });
}

async function findOwnRules(plans, list) {
  const rules = [];
  for (let start = 0; start < plans.length; start += pageSize) rules.push(...(await findTerms(plans.slice(start, start + pageSize))).rules);
  return rules.filter((rule) => rule.priceList.code === list.code);
}

function openCommission(allPlans, _, options) {
  const { plans, leftOut } = onlyPriceable(allPlans);
  const form = commissionForm(plans);
  const read = () => {
    const commission = form.read();
    return plans.map(({ id }) => ({ setCommission: { target: id, ...commission } }));
  };
  openEdit({ ...options, content: [leftOut, form.content], read });
}

const openVisibility = (action) => (plans, _, options) => openEdit({
  ...options, content: hint(say(`visibility.${action}.many`)), saveLabel: say(`visibility.${action}`),
  read: () => plans.map(({ id }) => ({ setHidden: { target: id, hidden: action === "hide" } })),
});
const [openHide, openShow] = ["hide", "show"].map(openVisibility);
