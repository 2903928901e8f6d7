// Chooses providers, operators and plans by searching for them.

import { ask } from "../api.js";
import { money } from "../format.js";
import { field, textInput } from "../forms.js";
import { say } from "../language.js";
import { debounce, region } from "../region.js";
import { button, el, hint, name, redraw, small } from "../ui.js";
import { isPriceable, kindOf, ownerOf, targetFragment } from "./targets.js";

const query = `
  query FindTargets($search: String) {
    providers { ...Target }
    operators(search: $search, first: 6) { nodes { ...Target } }
    plans(filter: { search: $search }, sort: RELEVANCE, first: 10) { nodes { ...Target } }
  }
  ${targetFragment}`;

async function findTargets(search, signal) {
  const { providers, operators, plans } = await ask(query, { search }, { signal });
  const named = providers.filter((provider) => provider.name.toLowerCase().includes(search.toLowerCase()));
  return (search ? [...named, ...operators.nodes, ...plans.nodes] : named).filter(isPriceable);
}

/** It sends an `input` event whenever the choice changes, as a field would. */
export function targetPicker(label, initial) {
  const chosen = new Map(initial.map((target) => [target.id, target]));
  const search = textInput({ type: "search", placeholder: say("picker.placeholder"), maxLength: 100 });
  const chips = el("div", { className: "row" });

  const toggle = (target) => {
    if (!chosen.delete(target.id)) chosen.set(target.id, target);
    if (kindOf(target) !== "plan") search.value = ""; // what else was found is mostly its own plans
    search.focus();
    drawChips();
    found.refresh({ isQuiet: true });
    chips.dispatchEvent(new Event("input", { bubbles: true }));
  };
  const chip = (target, className, mark) =>
    button([name(target.name), " ", small(name(ownerOf(target)), " ", target.faceValue && el("bdi", {}, money(target.faceValue))), " ", mark], () => toggle(target), { className });
  const drawChips = () => redraw(chips, [...chosen.values()].map((target) =>
    chip(target, "chip chosen", el("span", { role: "img", ariaLabel: say("picker.remove") }, "×"))));

  const found = region(
    async (signal) => (await findTargets(search.value.trim(), signal)).filter(({ id }) => !chosen.has(id)),
    (targets) => (targets.length > 0
      ? el("div", { className: "row found" }, targets.map((target) => chip(target, "chip", el("span", { role: "img", ariaLabel: say("picker.add") }, "+"))))
      : hint(say("picker.nothingFound"))),
  );
  search.oninput = debounce(() => found.refresh(), 200);
  search.onkeydown = (event) => {
    if (event.key === "Enter") event.preventDefault(); // it would save the form
  };
  drawChips();
  return { element: el("div", { className: "stack tight" }, field(label, search), chips, found), read: () => [...chosen.values()] };
}
