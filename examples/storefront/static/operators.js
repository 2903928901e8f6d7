// The first step: a country, and one of its operators.

import { go, replace, view } from "./address.js";
import { findOperators, readPages } from "./api.js";
import { $, chips, el, isolated, menu, redraw } from "./ui.js";
import { countryName, locale, say } from "./words.js";

const mostCountryChips = 6;

/** Loads the step, and resolves to a function that shows it. */
export async function loadOperators({ heading, search, country: countryOfNumber }, overview, pageCount, signal) {
  const isBrowsing = !search && !countryOfNumber;
  const country = isBrowsing ? chosenCountry(overview.countries) : countryOfNumber;
  const page = await readPages(pageCount, (after) => findOperators({ country, search, after }, signal));
  const tiles = brandsOf(page.nodes).map((brand) => operatorTile(brand, Boolean(search) && overview.countries.length > 1));
  if (isBrowsing && overview.kinds.includes("SUBSCRIPTION")) {
    tiles.push(tile("subscriptions", say("kind_SUBSCRIPTION"), "", () => go({ subscriptions: "all" })));
  }

  return () => {
    const isEmpty = tiles.length === 0 && !page.pageInfo.hasNextPage;
    $("operator-step").hidden = isEmpty && Boolean(search);
    $("operator-heading").textContent = isEmpty ? say(isBrowsing ? "nothingOnSale" : "nothingInCountry", { country: countryName(country) }) : heading;
    redraw($("countries"), [isBrowsing && countryChoice(overview.countries, country)]);
    redraw($("operators"), tiles);
    $("more-operators").hidden = !page.pageInfo.hasNextPage;
  };
}

/** Until the customer chooses, it is their own country if the shop sells there, and else the one with the most plans. */
function chosenCountry(countries) {
  const regions = [...navigator.languages, locale].map((tag) => tag.match(/-([A-Z]{2})\b/)?.[1]);
  return [view.country, ...regions].find((code) => countries.includes(code)) ?? countries[0];
}

function countryChoice(countries, chosen) {
  const options = countries.map((code) => [code, countryName(code)]).sort(([, a], [, b]) => a.localeCompare(b, locale));
  const choice = { id: "country", label: say("country"), options, chosen, onChoose: (country) => replace({ ...view, country }) };
  return options.length > 1 && (options.length <= mostCountryChips ? chips(choice) : menu(choice));
}

/** Joins the operators of one name, which a customer sees as one whoever supplies them. Those with nothing on sale are left out. */
function brandsOf(operators) {
  const brands = new Map();
  for (const { id, name, country, isWholesale, plans } of operators.filter(({ plans }) => plans.totalCount > 0)) {
    const brandKey = `${country} ${name.toLowerCase()}`;
    const brand = brands.get(brandKey) ?? { name, country, isWholesale, ids: [], count: 0 };
    brand.ids.push(id);
    brand.count += plans.totalCount;
    brands.set(brandKey, brand);
  }
  return [...brands.values()].sort((a, b) => a.isWholesale - b.isWholesale);
}

function operatorTile({ name, country, isWholesale, ids, count }, showsCountry) {
  const facts = [showsCountry && countryName(country), isWholesale && say("wholesale"), say("planCount", { count })];
  const choose = () => go({ find: showsNumber() ? view.find : "", operators: ids.join("\n") });
  return tile(ids[0], name, facts.filter(Boolean).join(" · "), choose);
}

// A number stays for the order. A search has done its work.
const showsNumber = () => !/\p{L}/u.test(view.find ?? "");

const tile = (id, name, facts, onclick) =>
  el("li", {}, el("button", { id, class: "tile", onclick }, el("strong", {}, isolated(name)), el("small", {}, facts)));
