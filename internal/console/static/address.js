// The part of the address after # holds the view, as in #plans?search=mix&plan=…, so that Back, a reload and a link all have it.

export function readAddress(hash = location.hash) {
  const [, screen, query] = /^#?([^?]*)\??(.*)$/s.exec(hash);
  return { screen, params: new URLSearchParams(query) };
}

export const param = (name) => readAddress().params.get(name) ?? "";

export function linkTo(screen, params) {
  const query = String(new URLSearchParams(Object.entries(params).filter(([, value]) => value)));
  return query ? `#${screen}?${query}` : `#${screen}`;
}

let shownHash = location.hash;
let isOnDialogStep = false;

/** Notes what the page has already come to show. An empty value takes its parameter away. */
export function setParams(changes, { isSameStep = false } = {}) {
  const { screen, params } = readAddress();
  const hash = linkTo(screen || "overview", { ...Object.fromEntries(params), ...changes });
  if (hash === location.hash) return;
  history[isSameStep || isOnDialogStep ? "replaceState" : "pushState"](null, "", hash);
  shownHash = location.hash;
  isOnDialogStep = false;
}

/** A form has no address. It gets a step in the browser's history all the same, so that Back closes it and stays on the screen. */
export function addDialogStep() {
  if (!isOnDialogStep) history.pushState({ isDialogStep: true }, "");
  isOnDialogStep = true;
}

/** `showAddress` gets the address that was shown before. `closeDialog` tells whether there was one to close. */
export function followAddress({ showAddress, closeDialog }) {
  addEventListener("popstate", ({ state }) => {
    const [before, wasOnDialogStep] = [shownHash, isOnDialogStep];
    [shownHash, isOnDialogStep] = [location.hash, Boolean(state?.isDialogStep)];
    if (shownHash !== before) showAddress(readAddress(before));
    else if (wasOnDialogStep && !closeDialog()) history.back(); // its dialog was closed by a button, so Back seemed to do nothing
  });
}

/** Takes a secret out of the address, where a bookmark or a glance would find it. */
export function clearAddress() {
  history.replaceState(null, "", location.pathname);
  shownHash = "";
}
