// The pieces that every screen is made of.

import { number } from "./format.js";
import { direction } from "./language.js";

const present = (children) => children.flat(Infinity).filter(Boolean);

/**
 * Makes an element. Strings among the children become text, so a provider's words are never read as HTML.
 * A `key` names a control, so that it gets the focus back after it was drawn anew.
 */
export function el(tag, { key, ...properties }, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  if (key) element.dataset.key = key;
  element.append(...present(children));
  return element;
}

export const focusKey = (within, key) => key && within.querySelector(`[data-key="${CSS.escape(key)}"]`)?.focus({ preventScroll: true });

export function redraw(parent, ...children) {
  const key = parent.contains(document.activeElement) && document.activeElement.dataset.key;
  parent.replaceChildren(...present(children));
  focusKey(parent, key);
}

export const joined = (parts, separator = " · ") => parts.filter(Boolean).map((part, i) => [i > 0 && separator, part]);

/** Keeps a name from turning the words around it. Many names are in two languages, as in "Facture | فاتورة". */
export const name = (text) => joined(text.split(" | ").map((part) => el("bdi", {}, part)), " | ");

/** Codes, keys and file names run from left to right in every language. */
export const code = (text) => el("bdi", { dir: "ltr" }, text);

export const fromTo = (before, after) =>
  [el("bdi", { className: "was", dir: direction }, before), direction === "rtl" ? " ← " : " → ", el("bdi", { dir: direction }, after)];

export const hint = (...children) => el("p", { className: "hint" }, children);
export const small = (...children) => el("small", {}, children);
export const badge = (text, tone = "") => el("span", { className: `badge ${tone}` }, text);
export const row = (...children) => el("div", { className: "row" }, children);
export const problem = (text) => el("p", { className: "problem", role: "alert" }, text);
export const working = (text) => el("p", { className: "working", role: "status" }, text);
export const newTabLink = (href, text) => el("a", { href, target: "_blank" }, text);
export const card = (...children) => el("div", { className: "card" }, children);
export const fact = (term, ...value) => [el("dt", {}, term), el("dd", {}, value)];

export const section = (title, ...children) => el("section", {}, heading(title), children);
export const heading = (title, ...controls) => el("div", { className: "heading" }, el("h2", {}, title), controls);
export const subheading = (title, ...controls) => el("div", { className: "heading" }, el("h3", {}, title), controls);

/** Without a total, the bar only shows that work is going on. */
export const progress = (label, done, total) => el("progress", { ariaLabel: label, ...(total > 0 && { max: total, value: done }) });

/** Big numbers with a label each, from [number, label, tone]. A zero gets no tone. */
export function counts(items) {
  const count = ([size, label, tone]) => el("li", { className: size === 0 ? "zero" : (tone ?? "") }, el("strong", {}, number(size)), " ", label);
  return el("ul", { className: "counts" }, items.filter(Boolean).map(count));
}

/**
 * `columns` holds [title, kind]. The kind "amount" aligns numbers, and "actions" keeps its title for screen readers.
 * On a phone each row becomes a block, in which a cell shows its column's title. A table that may scroll is given the
 * `scrollLabel` under which the keyboard reaches it.
 */
export function table(columns, rows, { className = "", scrollLabel } = {}) {
  const shown = columns.filter(Boolean);
  const header = ([title, kind = ""]) => el("th", { scope: "col", className: kind }, el("span", {}, name(title)));
  const cell = (content, i) => {
    const [title, kind = ""] = shown[i];
    const element = i === 0 ? el("th", { scope: "row" }, content) : el("td", { className: kind }, content);
    element.dataset.title = title;
    return element;
  };
  const scrolling = scrollLabel && { tabIndex: 0, role: "group", ariaLabel: scrollLabel };
  return el("div", { className: `table ${className}`, ...scrolling }, el("table", {},
    el("thead", {}, el("tr", {}, shown.map(header))),
    el("tbody", {}, rows.map((cells) => el("tr", {}, cells.slice(0, shown.length).map(cell)))),
  ));
}

let noticeTimer;
/** Says briefly what has happened, above any dialog. */
export function notify(text, tone = "") {
  const notice = document.getElementById("notice");
  notice.togglePopover(false);
  notice.showPopover();
  Object.assign(notice, { textContent: text, className: tone });
  clearTimeout(noticeTimer);
  noticeTimer = setTimeout(() => notice.togglePopover(false), tone ? 12_000 : 4000);
}

/** Marks a control as busy while its work goes on. It is not `disabled`, as that would take the focus away. */
export async function whileBusy(control, work) {
  if (control.ariaDisabled || control.ariaBusy) return;
  control.ariaBusy = "true";
  try {
    await work();
  } finally {
    control.ariaBusy = null;
  }
}

export function button(label, work, properties) {
  const element = el("button", { type: "button", ...properties }, label);
  element.onclick = () => whileBusy(element, work).catch((error) => notify(error.message, "bad"));
  return element;
}
