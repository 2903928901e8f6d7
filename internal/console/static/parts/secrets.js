// Keys and links, shown so that they can be copied.

import { openDialog } from "../dialog.js";
import { field } from "../forms.js";
import { say } from "../language.js";
import { button, el, notify, row } from "../ui.js";

/** The start stays in sight. By its end alone, an agent's link looks like its key. */
function selectAll({ target }) {
  target.setSelectionRange(0, target.value.length, "backward");
  target.scrollLeft = 0;
}

export function copyField({ label, value, help }) {
  const shown = el("input", { value, readOnly: true, dir: "ltr", className: "secret", onfocus: selectAll });
  // Over plain HTTP a page has no clipboard, and the text is copied by hand.
  const copy = navigator.clipboard && button(say("secret.copy"), () => navigator.clipboard.writeText(value).then(() => notify(say("secret.copied"))));
  return el("div", { className: "copy" }, field(label, shown, help), copy);
}

export function showSecrets(title, secrets) {
  const done = button(say("done"), () => dialog.close(), { className: "primary" });
  const dialog = openDialog(title, el("p", {}, say("secret.shownOnce")), secrets.filter(Boolean).map(copyField), row(done));
  dialog.querySelector("input").focus();
}

/** Resolves to the address of the shop that is beside the console, or to null if it is not turned on. */
export async function findShop() {
  const url = new URL("../shop/", location.href);
  const response = await fetch(url, { method: "HEAD" }).catch(() => null);
  return response?.ok ? url.href : null;
}
