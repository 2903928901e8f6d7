// The catalog: the search box, the chips and the list of plans.

import { findPlans, readPhoneNumber, watchCatalog } from "./api.js";
import { openCheckout, refreshQuote } from "./checkout.js";
import { $, debounce, el, latestOnly, nameLines, redraw } from "./ui.js";

const kindLabels = { DYNAMIC: "Any amount", FIXED: "Packs", BILLER: "Bill plans", SUBSCRIPTION: "Subscriptions" };

// A facet has the name of its filter field, so this is part of the filter as it stands.
const chosen = { kinds: [], operators: [], categories: [] };
let pageCount = 1;

const refresh = latestOnly(
  async (signal) => {
    const text = $("find").value.trim();
    const phone = text ? await readPhoneNumber(text, signal) : null;
    const filter = { ...chosen, ...(phone ? { phoneNumber: phone.msisdn } : { search: text }) };

    // Every page on screen is read again, as a new price can move a plan from one to another.
    const plans = [];
    let page;
    for (let n = 0; n < pageCount && page?.pageInfo.hasNextPage !== false; n++) {
      page = await findPlans(filter, page?.pageInfo.endCursor, signal);
      plans.push(...page.nodes);
    }

    redraw($("facets"), Object.keys(chosen).map((facet) => chipRow(facet, page.facets[facet])));
    redraw($("plans"), plans.map((plan) => card(plan, phone)));
    $("summary").textContent = summary(page.totalCount, phone);
    $("more").hidden = !page.pageInfo.hasNextPage;
    $("problem").textContent = "";
  },
  (error) => ($("problem").textContent = `The plans could not be loaded: ${error.message}`),
);

function startOver() {
  pageCount = 1;
  refresh();
}

function summary(count, phone) {
  const plans = `${count || "No"} ${count === 1 ? "plan" : "plans"}`;
  return phone?.operator ? `${plans} for ${phone.msisdn} on ${phone.operator.name}` : plans;
}

function chipRow(facet, values) {
  // A chosen chip comes first, and stays when nothing matches it, or it could not be switched off.
  const on = chosen[facet].map((value) => values.find((v) => v.value === value) ?? { value, label: value, count: 0 });
  const off = values.filter(({ value }) => !chosen[facet].includes(value));
  const chips = [...on, ...off].map((value) => chip(facet, value));
  return el("div", { className: "chips", role: "group", ariaLabel: facet }, ...chips);
}

function chip(facet, { value, label, count }) {
  const isOn = chosen[facet].includes(value);
  const onclick = () => {
    chosen[facet] = isOn ? chosen[facet].filter((other) => other !== value) : [...chosen[facet], value];
    startOver();
  };
  return el("button", { id: `${facet}:${value}`, className: "chip", ariaPressed: isOn, onclick },
    el("bdi", {}, (facet === "kinds" && kindLabels[value]) || label),
    el("small", {}, String(count)),
  );
}

function card(plan, phone) {
  const price = plan.price?.formatted ?? "No set price";
  const priceBefore = $(plan.id)?.querySelector("strong").textContent ?? price;
  return el("li", {},
    el("button", { id: plan.id, className: "card", onclick: () => openCheckout(plan, phone) },
      el("small", {}, el("bdi", {}, plan.operator?.name ?? "Subscription")),
      el("span", { className: "name" }, ...nameLines(plan.name)),
      el("span", {},
        plan.kind === "DYNAMIC" && "from ",
        el("strong", { className: price === priceBefore ? "" : "changed" }, price),
      ),
    ),
  );
}

$("find").oninput = debounce(startOver);
$("more").onclick = () => {
  pageCount++;
  refresh();
};
watchCatalog({
  onLive: (isLive) => ($("live").hidden = !isLive),
  onChange: () => {
    refresh();
    refreshQuote();
  },
});
refresh();
