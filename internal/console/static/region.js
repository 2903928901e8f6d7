// Parts of the page that load their own data.

import { param, setParams } from "./address.js";
import { say } from "./language.js";
import { button, card, el, problem, redraw, small, working } from "./ui.js";

/** Wraps an async task so that each call cancels the one before: a slow answer never replaces a newer one. */
export function latestOnly(task, onError) {
  let controller;
  const run = (...values) => {
    run.cancel();
    const { signal } = (controller = new AbortController());
    return task(signal, ...values).catch((error) => signal.aborted || onError(error));
  };
  run.cancel = () => controller?.abort();
  return run;
}

export function debounce(action, wait) {
  let timer;
  return (...values) => {
    clearTimeout(timer);
    timer = setTimeout(action, wait, ...values);
  };
}

/**
 * A part of the page that loads its own data, and draws it again when it differs. `load` gets an abort signal.
 * `pollAfter` gets the data, and gives the milliseconds until it is loaded again.
 */
export function region(load, draw, pollAfter) {
  const element = el("div", { className: "region" }, working(say("loading")));
  let shown, timer;
  const poll = (data) => {
    if (pollAfter) timer = setTimeout(() => element.isConnected && element.refresh({ isQuiet: true }), pollAfter(data));
  };
  element.refresh = latestOnly(
    async (signal, { isQuiet } = {}) => {
      clearTimeout(timer);
      element.ariaBusy = isQuiet ? null : "true";
      const data = await load(signal);
      signal.throwIfAborted();
      element.ariaBusy = null;
      const loaded = JSON.stringify(data);
      if (loaded !== shown) redraw(element, draw(data));
      shown = loaded;
      poll(data);
    },
    (error) => {
      element.ariaBusy = shown = null;
      redraw(element, card(problem(error.message), button(say("tryAgain"), element.refresh, { key: "again" })));
      poll();
    },
  );
  element.refresh();
  return element;
}

/** Called after any change, since one price can show in many places. */
export function refreshAll() {
  for (const element of document.querySelectorAll(".region")) element.refresh();
}

/**
 * Keeps the place in a list that the API gives page by page: the cursors of the pages before it. A screen's list keeps them
 * in the address, under `paramName`. A dialog's has none.
 */
export function pager(paramName) {
  let ownCursors = "";
  const read = () => (paramName ? param(paramName) : ownCursors).split(" ").filter(Boolean);
  const write = (cursors) => (paramName ? setParams({ [paramName]: cursors.join(" ") }) : (ownCursors = cursors.join(" ")));

  const turn = (cursors, isPossible, label) => {
    const control = button(label, async () => {
      const list = control.closest(".region");
      write(cursors);
      await list.refresh();
      if (list.getBoundingClientRect().top < 0) list.scrollIntoView();
    }, { key: `${paramName}:${label}`, ariaDisabled: isPossible ? null : "true" });
    return control;
  };
  const buttons = ({ hasNextPage, endCursor }) => {
    const cursors = read();
    return (hasNextPage || cursors.length > 0) && el("div", { className: "row pager" },
      turn(cursors.slice(0, -1), cursors.length > 0, say("pager.previous")),
      small(say("pager.page", { number: cursors.length + 1 })),
      turn([...cursors, endCursor], hasNextPage, say("pager.next")),
    );
  };
  return { after: () => read().at(-1), buttons };
}

/**
 * Keeps a list's filters in the address, each under its name in `controls`. After a change the list starts again at its
 * first page. All the letters of one search are one step for Back.
 */
export function keepInAddress(controls, pageParam, list) {
  let lastChanged;
  const note = debounce((control) => {
    if (!list.isConnected) return;
    const isDefault = ({ value, options }) => value === (options?.[0].value ?? "");
    const values = Object.entries(controls).map(([name, each]) => [name, isDefault(each) ? "" : each.value]);
    setParams({ ...Object.fromEntries(values), [pageParam]: "" }, { isSameStep: control.type === "search" && control === lastChanged });
    lastChanged = control;
    list.refresh();
  }, 200);
  for (const control of Object.values(controls)) control.addEventListener("input", () => note(control));
}
