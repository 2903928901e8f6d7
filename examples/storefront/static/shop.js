// Keeps the page in step with its URL and with the catalog.

import { go, key, linkTo, replace, view, watchView } from "./address.js";
import { getOverview } from "./api.js";
import { showCheckout, showCheckoutProblem, watchCheckout } from "./checkout.js";
import { KeyLost, KeyRefused, watchCatalog } from "./connection.js";
import { loadOperators } from "./operators.js";
import { loadPlans } from "./plans.js";
import { isLikePhoneNumber } from "./typed.js";
import { $, debounce, el, latestOnly, redraw } from "./ui.js";
import { readWish } from "./wish.js";
import { say, switchLanguage } from "./words.js";

let forOrder = {};
let pageCounts = { operators: 1, plans: 1 };

// All of it is loaded before any is shown, so that nothing moves under a finger.
const catalog = latestOnly(async (signal) => {
  const [overview, wish] = await Promise.all([getOverview(signal), readWish(view, signal)]);
  const steps = await Promise.all([
    wish.operators && loadOperators(wish.operators, overview, pageCounts.operators, signal),
    wish.plans && loadPlans(wish.plans, pageCounts.plans, signal),
  ]);
  forOrder = { phone: wish.phone, priceList: key !== undefined && overview.priceList };

  $("audience").textContent = key === undefined ? "" : say("agentPrices", { list: overview.priceList.name });
  $("notice").textContent = wish.notice ?? "";
  if (!wish.operators) $("operator-step").hidden = true;
  if (!wish.plans) $("plan-step").hidden = true;
  for (const show of steps) show?.();
  redraw($("problem"), []);
  $("catalog").hidden = false;
  checkout.repeat();
}, showProblem);

const checkout = latestOnly((signal) => showCheckout(forOrder, signal), showProblem);

/** Hides the plans, as their prices may no longer hold. */
function showProblem(error) {
  const isFinal = error instanceof KeyRefused;
  const text = isFinal ? say("keyRefused") : error instanceof KeyLost ? say("keyLost") : say("cannotLoad");
  if (isFinal) [catalog, checkout].forEach((task) => task.cancel());
  else console.error(error);
  $("catalog").hidden = true;
  redraw($("problem"), [el("p", {}, text), !isFinal && el("button", { class: "chip", onclick: catalog.restart }, say("tryAgain"))]);
  showCheckoutProblem(text);
}

function followView(before) {
  const withoutPlan = (choices) => linkTo({ ...choices, plan: "" });
  if (withoutPlan(before) === withoutPlan(view) && !$("catalog").hidden) return checkout.restart();
  if (before.operators !== view.operators) scrollTo(0, 0);
  pageCounts = { operators: 1, plans: 1 };
  showTyped(before);
  catalog.restart();
}

/** Leaves alone a box whose text the view has not changed, as more may have been typed since. */
function showTyped(before) {
  for (const box of ["find", "search"]) {
    if (before[box] !== view[box] && $(box).value !== (view[box] ?? "")) $(box).value = view[box] ?? "";
  }
  markNumber();
}

const markNumber = () => $("find").classList.toggle("number", isLikePhoneNumber($("find").value));

for (const list of ["operators", "plans"]) {
  $(`more-${list}`).onclick = () => {
    pageCounts[list]++;
    catalog.restart();
  };
}
// The first letter is a step, so that Back returns to where the customer was.
$("find").oninput = debounce(() => (view.find && !view.operators ? replace : go)({ find: $("find").value, country: view.country }));
$("find").addEventListener("input", markNumber);
$("search").oninput = debounce(() => replace({ ...view, search: $("search").value }));
$("change").onclick = () => go({ find: view.operators && forOrder.phone ? view.find : "" });
$("home").href = linkTo({});
$("language").onchange = ({ target }) => switchLanguage(target.value);

watchView(followView);
watchCheckout(checkout.restart, checkout.cancel);
watchCatalog({ onChange: catalog.repeat, onKeyRefused: showProblem });
showTyped({});
catalog.restart();
