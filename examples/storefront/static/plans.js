// The second step: the plans, with their search and filters.

import { go, view } from "./address.js";
import { findPlans, readPages } from "./api.js";
import { card } from "./card.js";
import { chosenFilter, chosenSort, filters, sorting } from "./filters.js";
import { $, redraw } from "./ui.js";
import { say } from "./words.js";

/** Loads the step, and resolves to a function that shows it. */
export async function loadPlans({ heading, filter: scope }, pageCount, signal) {
  const filter = { ...chosenFilter(), ...scope };
  const page = await readPages(pageCount, (after) => findPlans({ filter, sort: chosenSort(), after }, signal));

  return () => {
    // A search of the whole shop has its box at the top of the page, and finds plans of any operator.
    const isSearch = Boolean(scope.search);
    $("plan-step").hidden = false;
    $("plan-heading").textContent = heading;
    $("change").hidden = $("search").hidden = isSearch;
    redraw($("filters"), filters(page, !scope.kinds));
    redraw($("sorting"), [page.totalCount > 1 && sorting(page)]);
    $("summary").textContent = summary(page, filter.search);
    redraw($("plans"), page.nodes.map((plan) => card(plan, { showsOperator: isSearch, onclick: () => go({ ...view, plan: plan.id }) })));
    $("more-plans").hidden = !page.pageInfo.hasNextPage;
  };
}

function summary({ totalCount: count, correctedSearch }, typed) {
  if (count === 0) return say("noPlans");
  const plans = say("planCount", { count });
  return correctedSearch ? say("corrected", { plans, typed, search: correctedSearch }) : plans;
}
