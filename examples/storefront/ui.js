export const $ = (id) => document.getElementById(id);

/** Makes an element. Strings among the children become text, so a provider's words are never read as HTML. */
export function el(tag, properties, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children.filter(Boolean));
  return element;
}

/** Many names are in two languages, as in "Facture | فاتورة". Each gets a line, which runs in its own direction. */
export const nameLines = (name) => name.split(" | ").map((part) => el("bdi", {}, part));

/** Wraps an async task so that each call cancels the one before: a slow answer never replaces a newer one. */
export function latestOnly(task, onError) {
  let controller;
  return async () => {
    controller?.abort();
    controller = new AbortController();
    const { signal } = controller;
    try {
      await task(signal);
    } catch (error) {
      if (!signal.aborted) onError(error);
    }
  };
}

export function debounce(action) {
  let timer;
  return () => {
    clearTimeout(timer);
    timer = setTimeout(action, 200);
  };
}

/** Replaces an element's children, and keeps the keyboard's focus on the one with the same ID. */
export function redraw(parent, children) {
  const focused = document.activeElement.id;
  parent.replaceChildren(...children);
  if (focused) $(focused)?.focus({ preventScroll: true });
}
