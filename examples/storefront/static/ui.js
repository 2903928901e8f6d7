import { isRightToLeft } from "./words.js";

export const $ = (id) => document.getElementById(id);

/** Makes an element. Strings among the children become text, so a provider's words are never read as HTML. */
export function el(tag, attributes, ...children) {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") element[name] = value;
    else element.setAttribute(name, value);
  }
  element.append(...children.filter(Boolean));
  return element;
}

/** Text that runs in its own direction, whatever the page's. */
export const isolated = (text) => el("bdi", {}, text);

/** Many names are in two languages, as in "Facture | فاتورة". The one in the reader's script comes first. */
export function nameParts(name) {
  const isForeign = (part) => /\p{Script=Arabic}/u.test(part) !== isRightToLeft;
  return name.split(" | ").sort((a, b) => isForeign(a) - isForeign(b));
}

export const nameLines = (name) => nameParts(name).map(isolated);

/**
 * Wraps an async task so that a slow answer never replaces a newer one. `restart` cancels the run under way.
 * `repeat` lets it finish first: otherwise, on a slow network, a sync's steady changes would keep the page from ever showing.
 */
export function latestOnly(task, onError) {
  let running, isDue;
  function cancel() {
    running?.abort();
    [running, isDue] = [undefined, false];
  }
  async function restart() {
    cancel();
    running = new AbortController();
    const { signal } = running;
    await task(signal).catch((error) => signal.aborted || onError(error));
    if (signal.aborted) return;
    running = undefined;
    if (isDue) restart();
  }
  return { cancel, restart, repeat: () => (running ? (isDue = true) : restart()) };
}

export function debounce(action) {
  let timer;
  return () => {
    clearTimeout(timer);
    timer = setTimeout(action, 200);
  };
}

/**
 * Replaces an element's children, unless they would be the same: a new price elsewhere must not close an open menu,
 * or take a button from under a finger. The keyboard's focus stays, and so does a row of chips that was slid.
 */
export function redraw(parent, children) {
  const next = children.filter(Boolean);
  if (next.length === parent.children.length && next.every((child, i) => child.isEqualNode(parent.children[i]))) return;
  const focused = parent.contains(document.activeElement) && document.activeElement.id;
  const slid = [...parent.querySelectorAll(".chips")].map(({ id, scrollLeft }) => ({ id, scrollLeft }));
  parent.replaceChildren(...next);
  for (const { id, scrollLeft } of slid) $(id)?.scrollTo({ left: scrollLeft });
  if (focused) $(focused)?.focus({ preventScroll: true });
}

/** A menu of [value, label] pairs. */
export function menu({ id, label, options, chosen, onChoose }) {
  return el("select", { id, "aria-label": label, onchange: ({ target }) => onChoose(target.value) },
    ...options.map(([value, text]) => el("option", value === chosen ? { value, selected: "" } : { value }, text)),
  );
}

/** A button for each [value, label] pair. */
export function chips({ id, label, options, chosen, onChoose }) {
  return el("div", { id, class: "chips", role: "group", "aria-label": label },
    ...options.map(([value, text]) =>
      el("button", { id: `${id}:${value}`, class: "chip", "aria-pressed": value === chosen, onclick: () => onChoose(value) }, isolated(text))),
  );
}
