// The top of the overview: what needs attention, or what to do next.

import { ask, asSentence, attempt, errorFields } from "../api.js";
import { openDialog } from "../dialog.js";
import { time, withLocalAmounts } from "../format.js";
import { openForm } from "../forms.js";
import { hasMessage, say } from "../language.js";
import { region } from "../region.js";
import { mayEdit } from "../session.js";
import { button, counts, el, heading, hint, name, row, small, subheading } from "../ui.js";
import { openPlan } from "./plan.js";
import { planFragment, planTable } from "./plan-table.js";
import { syncButton } from "./providers.js";

export function attention({ alerts, providers, plans }) {
  const items = [
    // A held change has an alert too, but that is written for those who use the API.
    ...providers.flatMap((provider) => provider.heldChanges.map((held) => heldItem(held, provider))),
    ...alerts.filter(({ kind }) => kind !== "CHANGE_HELD").map((alert) => alertItem(alert, providers.find(({ id }) => id === alert.provider.id))),
  ];
  return [
    items.length > 0 && el("section", { className: "stack tight" }, heading(say("overview.needAttention", { count: items.length })), items),
    plans.totalCount === 0 && firstSteps(providers),
    items.length === 0 && plans.totalCount > 0 && el("div", { className: "card item good" },
      el("div", {}, el("h2", {}, say("overview.allWell")), el("p", {}, say("overview.onSale", { count: plans.totalCount })))),
  ];
}

function firstSteps(providers) {
  const step = (key, ...rest) => el("li", {}, el("strong", {}, say(`start.${key}`)), small(say(`start.${key}.help`)), rest);
  return el("div", { className: "card item" }, el("div", { className: "stack tight" },
    el("h2", {}, say("start.title")),
    el("ol", { className: "stack tight numbered" },
      providers.length === 0 && step("addProvider"),
      step("sync", providers.length === 1 && syncButton(providers[0], { key: "first sync", className: "primary" })),
      step("price", providers.length > 0 && el("a", { href: "#prices" }, say("screen.prices"))),
      step("share"),
    ),
  ));
}

const item = (tone, title, message, since, ...actions) => el("div", { className: `card item ${tone}` },
  el("div", {}, el("h3", {}, title), el("p", {}, message), small(say("overview.since", { time: time(since) }))),
  row(actions),
);

function alertItem(alert, provider) {
  const title = say(hasMessage(`alert.${alert.kind}`) ? `alert.${alert.kind}` : "alert.other");
  const isMendedBySync = ["SYNC_FAILING", "STALE", "MASS_OFF_SALE"].includes(alert.kind);
  const isMendedByPrices = mayEdit() && hasMessage(`alert.${alert.kind}.action`);
  const openPlans = () =>
    openDialog(title, isMendedByPrices && hint(say(`alert.${alert.kind}.help`)), plansOf(alert)).classList.add("wide");
  return item(alert.kind === "SYNC_FAILING" ? "bad" : "warning", title, asSentence(alert.message), alert.since,
    alert.plans.length > 0 &&
      button(say(isMendedByPrices ? `alert.${alert.kind}.action` : "seePlans"), openPlans, { key: `plans:${alert.id}`, className: isMendedByPrices ? "primary" : "" }),
    isMendedBySync && syncButton(provider, { key: alert.id, className: "primary" }),
  );
}

/** The table has the public's prices, unless the alert is only about other lists. */
function plansOf({ plans, priceLists }) {
  const list = priceLists.some(({ code }) => code === "public") ? undefined : priceLists[0];
  const query = `query AlertPlans($ids: [ID!]!) { nodes(ids: $ids) { ...PlanRow } } ${planFragment}`;
  const load = (signal) => ask(query, { ids: plans.map(({ id }) => id) }, { signal, priceList: list?.code });
  return region(load, ({ nodes }) => [list && subheading(name(list.name)), planTable(nodes.filter(Boolean), openPlan)]);
}

function heldItem(held, provider) {
  const who = held.operator?.name ?? provider.name;
  const reason = say(hasMessage(`held.reason.${held.reason}`) ? `held.reason.${held.reason}` : "held.reason.other", { name: who });
  const open = () => openHeldChange(held, [say("held.title"), " · ", name(who)]);
  return item("warning", say("held.title"), reason, held.since, button(say("held.read"), open, { key: held.id, className: "primary" }));
}

function openHeldChange({ id, releasesAt, changed, removed, added, examples }, title) {
  const total = changed + removed + added;
  const content = [
    el("p", {}, say("held.help"), " ", releasesAt && say("held.releasesAt", { time: time(releasesAt) })),
    counts([[changed, say("held.changed"), "warning"], [removed, say("held.removed"), "warning"], [added, say("held.added")]]),
    el("ul", { className: "lines" }, examples.map((example) => el("li", {}, exampleOf(example)))),
    total > examples.length && hint(say("firstOf", { shown: examples.length, total })),
  ];
  const accept = async () => {
    const { run } = await attempt(`mutation Accept($id: ID!) { acceptHeldChange(id: $id) { run { status } ${errorFields} } }`, { id });
    return say(run.status === "RUNNING" ? "held.beingApplied" : "held.accepted");
  };
  if (mayEdit()) openForm({ title, content, saveLabel: say("held.accept"), save: accept });
  else openDialog(title, content);
}

/** An example is a plan's name, a colon and the change. Set apart, an Arabic name cannot turn "from 100 to 200" around. */
function exampleOf(example) {
  const [, plan, change] = /^(.*?)\s?: ([^:]*)$/s.exec(example) ?? [null, example];
  return [name(plan), change && small(withLocalAmounts(change))];
}
