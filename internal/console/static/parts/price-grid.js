// A grid with a row for each provider and operator, a column for the commission, and one for each price list's rule.

import { linkTo, param } from "../address.js";
import { ask } from "../api.js";
import { openDialog } from "../dialog.js";
import { field, select, textInput } from "../forms.js";
import { say } from "../language.js";
import { keepInAddress, pager, region } from "../region.js";
import { mayEdit } from "../session.js";
import { badge, button, card, el, hint, name, row, section, table } from "../ui.js";
import { openCommissionEditor } from "./commission-editor.js";
import { describeCommission, describeRule } from "./describe.js";
import { hideButton } from "./hide.js";
import { listName } from "./list-names.js";
import { renameButton } from "./rename.js";
import { openRuleEditor } from "./rule-editor.js";
import { currencyOf, isPriceable, kindOf, targetFragment } from "./targets.js";
import { commissionsFor, countUnknownCosts, findTerms, rulesFor } from "./terms.js";

const query = `
  query Operators($provider: ID, $search: String, $after: String) {
    priceLists { code name }
    operators(providerId: $provider, search: $search, first: 25, after: $after) {
      pageInfo { hasNextPage endCursor }
      nodes { ...Target isHidden isWholesale }
    }
  }
  ${targetFragment}`;

export function priceGrid() {
  const load = (signal) => ask(`query Providers { providers { ...Target } } ${targetFragment}`, {}, { signal });
  const draw = ({ providers }) => (providers.some(isPriceable)
    ? filteredGrid(providers.filter(isPriceable))
    : card(hint(say(providers.length > 0 ? "plan.subscriptionHelp" : "start.noProviders"))));
  return section(say("grid.title"), hint(say(mayEdit() ? "grid.help" : "grid.helpForViewers")), region(load, draw));
}

function filteredGrid(providers) {
  const controls = {
    search: textInput({ type: "search", maxLength: 100, value: param("search") }),
    provider: select([["", say("filter.anyProvider")], ...providers.map((provider) => [provider.id, provider.name])], param("provider")),
  };
  const pages = pager("page");

  const load = async (signal) => {
    const [search, providerId] = [controls.search.value.trim(), controls.provider.value];
    const { priceLists, operators } = await ask(query, { provider: providerId || null, search, after: pages.after() }, { signal });
    // Hundreds of operators from many providers make no readable list. Then the grid starts with the providers alone.
    const isFolded = !search && !providerId && providers.length > 1 && operators.pageInfo.hasNextPage;
    const rowsOf = (provider) => {
      const own = isFolded ? [] : operators.nodes.filter((operator) => operator.provider.id === provider.id);
      const isShown = own.length > 0 || provider.name.toLowerCase().includes(search.toLowerCase());
      return isShown ? [provider, ...own] : [];
    };
    const targets = providers.filter(({ id }) => !providerId || id === providerId).flatMap(rowsOf);
    const [terms, unknownCosts] = await Promise.all([findTerms(targets, signal), countUnknownCosts(targets, signal)]);
    return { priceLists, targets, terms, unknownCosts, isFolded, hasMoreOperators: isFolded || Boolean(search), pageInfo: operators.pageInfo };
  };
  const draw = ({ priceLists, targets, terms, unknownCosts, isFolded, hasMoreOperators, pageInfo }) => {
    const columns = [[say("grid.target")], [say("commission")], ...priceLists.map((list) => [listName(list)])];
    const cells = (target) => [
      kindOf(target) === "provider" ? providerTitle(target, hasMoreOperators) : operatorTitle(target, terms.checkpoint),
      commissionCell(target, terms, unknownCosts[target.id]),
      ...priceLists.map((list) => ruleCell(target, list, terms)),
    ];
    return [
      targets.length > 0 ? table(columns, targets.map(cells), { className: "grid", scrollLabel: say("grid.title") }) : card(hint(say("grid.noMatch"))),
      !isFolded && pages.buttons(pageInfo),
    ];
  };
  const grid = region(load, draw);
  keepInAddress(controls, "page", grid);
  return [el("search", { className: "filters few" }, field(say("grid.find"), controls.search), providers.length > 1 && field(say("filter.provider"), controls.provider)), grid];
}

function providerTitle(provider, hasMoreOperators) {
  const operators = { href: linkTo("prices", { provider: provider.id }), ariaLabel: say("grid.operatorsOf", { name: provider.name }) };
  return el("div", { className: "heading provider" }, el("strong", {}, name(provider.name)), hasMoreOperators && el("a", operators, say("grid.operators")));
}

function operatorTitle(operator, checkpoint) {
  const open = () => {
    const plans = el("a", { href: linkTo("plans", { provider: operator.provider.id, operator: operator.code, view: "all" }) }, say("seePlans"));
    const buttons = row(renameButton(operator), hideButton(operator, operator.isHidden, checkpoint));
    const dialog = openDialog(name(operator.name), hint(say("grid.operatorCode", { code: operator.code })), row(buttons, plans));
    buttons.onclick = () => dialog.close(); // each of them leads on to a form
  };
  return el("div", { className: "operator" },
    button(name(operator.name), open, { key: operator.id, className: "link name" }), " ",
    operator.isWholesale && badge(say("grid.wholesale")),
    operator.isHidden && badge(say("availability.HIDDEN"), "warning"),
  );
}

/** `kind` is "own", "inherited", "missing" or "plain". A viewer gets the same words without the button. */
function cell(target, column, text, kind, open) {
  const className = `cell ${kind}`;
  if (!mayEdit()) return el("span", { className }, text);
  const ariaLabel = say(kind === "inherited" ? "grid.inheritedCell" : "grid.cell", { target: target.name, column: column.name, text });
  return button(text, open, { key: `${target.id}:${column.code}`, className, ariaLabel });
}

function ruleCell(target, list, terms) {
  const { own, inherited } = rulesFor(target, list.code, terms);
  const text = describeRule(own ?? inherited, currencyOf(target));
  return cell(target, { code: list.code, name: listName(list) }, text, own ? "own" : "inherited", () => openRuleEditor(target, list));
}

function commissionCell(target, terms, unknownCosts) {
  const { own, inherited } = commissionsFor(target, terms);
  const show = (text, kind) => cell(target, { code: "", name: say("commission") }, text, kind, () => openCommissionEditor(target));
  if (own || inherited) return show(describeCommission(own ?? inherited, currencyOf(target)), own ? "own" : "inherited");
  if (unknownCosts > 0) return show(say(mayEdit() ? "commission.enter" : "commission.costUnknown"), "missing");
  return show(say("commission.notNeeded"), "plain");
}
