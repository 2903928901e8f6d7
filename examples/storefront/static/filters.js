// The filters and sorts that suit the plans on screen. One that would change nothing is left out.

import { replace, view } from "./address.js";
import { chips, el, menu } from "./ui.js";
import { locale, say, sayEnum } from "./words.js";

const mostChips = 6;
const validities = { WEEK: { lte: 7 }, MONTH: { gte: 8, lte: 31 }, QUARTER: { gte: 32, lte: 93 }, LONGER: { gte: 94 } };
const kinds = ["DYNAMIC", "FIXED", "BILLER", "SUBSCRIPTION"];
const frequencies = ["DAILY", "WEEKLY", "BI_MONTHLY", "MONTHLY", "QUARTERLY", "HALF_YEARLY", "YEARLY", "AS_PRESENTED", "ONE_TIME"];
const sortsOfAll = ["RELEVANCE", "PRICE_ASC", "PRICE_DESC"];
const sortsOfBillers = ["PRICE_PER_DAY_ASC", "PRICE_PER_GB_ASC"];

// A link can hold anything, and the API refuses an unknown value of an enum.
const known = (value, values) => (values.includes(value) ? value : undefined);

export const chosenSort = () => known(view.sort, [...sortsOfAll, ...sortsOfBillers]) ?? "RELEVANCE";

export const chosenFilter = () => ({
  search: view.search,
  kinds: known(view.kind, kinds) && [view.kind],
  categories: view.category && [view.category],
  frequencies: known(view.frequency, frequencies) && [view.frequency],
  circle: view.circle,
  validityDays: validities[known(view.validity, Object.keys(validities))],
  onPromotion: view.promotion ? true : undefined,
});

const valuesOf = (facet) => facet.map(({ value }) => value);
const hasBillers = ({ facets }) => view.kind === "BILLER" || (!view.kind && valuesOf(facets.kinds).includes("BILLER"));

export function filters(page, canChooseKind) {
  const onSale = (all, facet) => all.filter((value) => valuesOf(facet).includes(value));
  const byName = (facet) => valuesOf(facet).sort((a, b) => a.localeCompare(b, locale));
  const asItIs = (value) => value;
  const menus = [
    menuFilter("circle", say("anyCircle"), byName(page.facets.circles), asItIs),
    menuFilter("validity", say("anyValidity"), hasBillers(page) ? Object.keys(validities) : [], (value) => sayEnum("validity", value)),
  ].filter(Boolean);
  return [
    canChooseKind && chipFilter("kind", say("anyKind"), onSale(kinds, page.facets.kinds), (value) => sayEnum("kind", value)),
    chipFilter("category", say("anyCategory"), valuesOf(page.facets.categories), asItIs),
    chipFilter("frequency", say("anyFrequency"), onSale(frequencies, page.facets.frequencies), (value) => sayEnum("frequency", value)),
    menus.length > 0 && el("div", { class: "menus" }, ...menus),
    (page.hasPromotions || view.promotion) && chips(choice("promotion", say("onPromotion"), ["only"], () => say("onPromotion"))),
  ];
}

/** What is chosen stays among the options when nothing matches it, or it could not be switched off. */
function choice(name, label, values, labelOf) {
  const chosen = view[name] ?? "";
  const options = [...new Set([...values, chosen])].filter(Boolean).map((value) => [value, labelOf(value)]);
  return { id: name, label, options, chosen, onChoose: (value) => replace({ ...view, [name]: value === view[name] ? "" : value }) };
}

function chipFilter(name, label, values, labelOf) {
  if (values.length > mostChips) return menuFilter(name, label, values, labelOf);
  return (values.length > 1 || view[name]) && chips(choice(name, label, values, labelOf));
}

function menuFilter(name, label, values, labelOf) {
  const { options, ...rest } = choice(name, label, values, labelOf);
  return options.length > 0 && menu({ ...rest, options: [["", label], ...options] });
}

export function sorting(page) {
  const sorts = new Set([...sortsOfAll, ...(hasBillers(page) ? sortsOfBillers : []), chosenSort()]);
  const options = [...sorts].map((sort) => [sort, sayEnum("sort", sort)]);
  return menu({ id: "sort", label: say("sortBy"), options, chosen: chosenSort(), onChoose: (sort) => replace({ ...view, sort }) });
}
