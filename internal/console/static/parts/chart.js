// A plan's price over time. Amounts become numbers only to place the line; every label has the API's own digits.

import { now } from "../api.js";
import { money, time } from "../format.js";
import { direction, say } from "../language.js";
import { el } from "../ui.js";

function svg(tag, attributes, ...children) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [attribute, value] of Object.entries(attributes)) element.setAttribute(attribute, value);
  element.append(...children);
  return element;
}

// The price before the first change, and the present one, each get this share of the width.
const edge = 8;

/** `changes` holds history entries of one price, the oldest first. A price holds until the next change, so the line is made of steps. */
export function priceChart(changes, currency) {
  const amounts = [changes[0].before, ...changes.map(({ after }) => after)].filter(Boolean).sort((a, b) => a - b);
  const [lowest, highest] = [amounts[0], amounts.at(-1)];
  const [start, end] = [Date.parse(changes[0].at), now().getTime()];
  const x = (at) => edge + ((100 - 2 * edge) * (Date.parse(at) - start)) / Math.max(1, end - start);
  const y = (amount) => (lowest === highest ? 50 : 90 - (80 * (amount - lowest)) / (highest - lowest));

  const label = (amount) => money({ amount, currency });
  const steps = changes.filter(({ after }) => after);
  const line = `M0 ${y(changes[0].before ?? steps[0].after)} ${steps.map(({ at, after }) => `H${x(at)} V${y(after)}`).join(" ")} H100`;
  const dot = ({ at, after }) =>
    svg("circle", { cx: `${x(at)}%`, cy: `${y(after)}%`, r: 4 }, svg("title", {}, `${time(at)}: ${label(after)}`));

  return el("figure", { className: "chart", role: "img", ariaLabel: say("plan.chart", { lowest: label(lowest), highest: label(highest) }) },
    el("div", { className: "prices" }, [highest, lowest].map((amount) => el("span", { dir: direction }, label(amount)))),
    svg("svg", {},
      svg("svg", { viewBox: "0 0 100 100", preserveAspectRatio: "none" },
        svg("path", { class: "area", d: `${line} V100 H0 Z` }),
        svg("path", { class: "line", d: line }),
      ),
      ...steps.map(dot),
    ),
    el("div", { className: "times" }, el("span", { dir: direction }, time(changes[0].at)), el("span", {}, say("plan.now"))),
  );
}
