// Dialogs, which stack: a form can open over a plan.

import { addDialogStep, setParams } from "./address.js";
import { say } from "./language.js";
import { button, el, focusKey } from "./ui.js";

let lastNumber = 0;

function showDialog(title, children) {
  const opener = document.activeElement;
  const heading = el("h2", { id: `dialog-${++lastNumber}`, tabIndex: -1 }, title);
  const close = button("×", () => dialog.close(), { className: "close", ariaLabel: say("close") });
  const dialog = el("dialog", { className: "window" }, el("div", { className: "heading" }, heading, close), children);
  dialog.setAttribute("aria-labelledby", heading.id);
  dialog.addEventListener("close", () => {
    dialog.remove();
    if (!opener.isConnected) focusKey(document, opener.dataset.key);
  });
  document.body.append(dialog);
  dialog.showModal();
  heading.focus(); // so that it is read from the top, however long it is
  return dialog;
}

export function openDialog(title, ...children) {
  addDialogStep();
  return showDialog(title, children);
}

/** A wide dialog about one thing, whose ID stands in the address under `paramName` while it is open. */
export function openPage(paramName, id, title, ...children) {
  setParams({ [paramName]: id });
  const dialog = showDialog(title, children);
  dialog.classList.add("wide", "page");
  dialog.addEventListener("close", () => setParams({ [paramName]: "" }));
  return dialog;
}

/** Closes the form on top, and tells whether there was one. */
export function closeTopDialog() {
  const open = [...document.querySelectorAll(".window[open]:not(.page)")];
  open.at(-1)?.close();
  if (open.length > 1) addDialogStep();
  return open.length > 0;
}

export function removeDialogs() {
  for (const dialog of document.querySelectorAll(".window")) dialog.remove();
}
