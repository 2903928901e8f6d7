// What is on screen is all in the URL, so that Back, a reload and a sent link work.
// It stands after the #, which a browser never sends: no log holds an agent's key or a customer's number.

const read = () => Object.fromEntries(new URLSearchParams(location.hash.slice(1)));

/** An agent's key, or undefined for the public. An empty one is a broken link, and not the public. */
export const { key } = read();

/** The choices so far: find, country, operators, search, sort, plan, and one for each filter. */
export let view = read();

let onChange;

export function linkTo(choices) {
  const given = Object.entries(choices).filter(([name, value]) => value && name !== "key");
  return `#${new URLSearchParams(key === undefined ? given : [["key", key], ...given])}`;
}

/** Moves on to another view, from which Back returns. */
export function go(choices) {
  history.pushState({ canGoBack: true }, "", linkTo(choices));
  follow();
}

/** Changes the view in place, as typing does. */
export function replace(choices) {
  history.replaceState(history.state, "", linkTo(choices));
  follow();
}

/** Undoes `go`. After a link that led straight here, Back would leave the shop, so it shows these choices. */
export const goBackTo = (choices) => (history.state?.canGoBack ? history.back() : replace(choices));

function follow() {
  const before = view;
  view = read();
  if (view.key !== key) location.reload(); // nothing of another audience's prices may stay
  else onChange(before);
}

/** Calls the listener, with the view before, each time the view changes. */
export function watchView(listener) {
  onChange = listener;
  addEventListener("popstate", follow);
}
