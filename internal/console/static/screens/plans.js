// Plans: search, filters, the table, and what can be done to many at once.

import { param } from "../address.js";
import { ask } from "../api.js";
import { field, select, setOptions, textInput } from "../forms.js";
import { locale, say } from "../language.js";
import { bulkActions } from "../parts/bulk.js";
import { listOptions } from "../parts/list-names.js";
import { findOperators } from "../parts/operators.js";
import { openPlan } from "../parts/plan.js";
import { planFragment, planTable } from "../parts/plan-table.js";
import { keepInAddress, latestOnly, pager, region } from "../region.js";
import { mayEdit } from "../session.js";
import { card, el, hint, notify } from "../ui.js";

const query = `
  query Plans($filter: PlanFilter, $sort: PlanSort!, $after: String) {
    checkpoint
    plans(filter: $filter, sort: $sort, first: 25, after: $after) {
      totalCount correctedSearch
      pageInfo { hasNextPage endCursor }
      nodes { ...PlanRow }
    }
  }
  ${planFragment}`;

const offSale = ["WITHDRAWN", "EXPIRED", "DISABLED", "SCHEDULED"];
const views = {
  onSale: {},
  onPromotion: { onPromotion: true },
  thin: { marginBelow: "1" },
  hidden: { availability: ["HIDDEN"] },
  offSale: { availability: offSale },
  all: { availability: ["AVAILABLE", "HIDDEN", ...offSale] },
};
const sorts = ["RELEVANCE", "MARGIN_ASC", "NAME_ASC", "PRICE_ASC", "PRICE_DESC", "UPDATED_DESC"];

export const plansScreen = () => region((signal) => ask("query PlanChoices { providers { id name } priceLists { code name } }", {}, { signal }), finder);

/** The filter takes a code, which providers may share. The chosen code is always an option, or it could not be seen to be chosen. */
function operatorOptions(operators, chosen) {
  const names = new Map(operators.map(({ code, name }) => [code, name]));
  if (chosen && !names.has(chosen)) names.set(chosen, chosen);
  return [["", say("filter.anyOperator")], ...[...names].sort(([, a], [, b]) => a.localeCompare(b, locale))];
}

function finder({ providers, priceLists }) {
  const controls = {
    search: textInput({ type: "search", placeholder: say("plans.searchExample"), maxLength: 100, value: param("search") }),
    provider: select([["", say("filter.anyProvider")], ...providers.map(({ id, name }) => [id, name])], param("provider")),
    operator: select(operatorOptions([], param("operator")), param("operator")),
    view: select(Object.keys(views).map((view) => [view, say(`plans.view.${view}`)]), param("view")),
    list: select(listOptions(priceLists), param("list")),
    sort: select(sorts.map((sort) => [sort, say(`plans.sort.${sort}`)]), param("sort")),
  };
  const loadOperators = latestOnly(
    async (signal) => {
      const operators = await findOperators(controls.provider.value || null, signal);
      setOptions(controls.operator, operatorOptions(operators, controls.operator.value));
    },
    (error) => notify(error.message, "bad"),
  );
  controls.provider.oninput = () => {
    setOptions(controls.operator, operatorOptions([]));
    loadOperators();
  };
  loadOperators();
  const pages = pager("page");
  const bulk = mayEdit() ? bulkActions() : null;

  const load = async (signal) => {
    const { search, provider, operator, view, sort } = Object.fromEntries(Object.entries(controls).map(([key, { value }]) => [key, value]));
    const filter = { ...views[view], search, providerIds: provider ? [provider] : null, operators: operator ? [operator] : null };
    const list = priceLists[controls.list.selectedIndex];
    const { checkpoint, plans } = await ask(query, { filter, sort, after: pages.after() }, { signal, priceList: list.code });
    return { filter, list, checkpoint, ...plans };
  };
  const results = region(load, ({ nodes: plans, pageInfo, correctedSearch, ...page }) => {
    bulk?.follow({ ...page, plans });
    return [
      el("div", { className: "heading above-plans" },
        plans.length > 0 && bulk?.pageTick,
        el("p", { className: "hint", role: "status" }, say("plans.count", { count: page.totalCount }), " ", correctedSearch && say("plans.correctedTo", { search: correctedSearch })),
      ),
      plans.length > 0 ? planTable(plans, openPlan, bulk?.tickOf) : card(hint(say(providers.length > 0 ? "plans.noMatch" : "start.noProviders"))),
      pages.buttons(pageInfo),
    ];
  });
  keepInAddress(controls, "page", results);
  return [el("search", { className: "filters" }, Object.entries(controls).map(([key, control]) => field(say(`filter.${key}`), control))), results, bulk?.bar];
}
