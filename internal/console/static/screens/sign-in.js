// The ways in.

import { field } from "../forms.js";
import { say } from "../language.js";
import { languageSwitch } from "../parts/header.js";
import { signIn } from "../session.js";
import { el, hint, problem, redraw, whileBusy } from "../ui.js";

function entrance(title, ...children) {
  document.title = `${title} · plangraph`;
  const top = el("div", { className: "heading" }, el("img", { src: "icon.svg", alt: "" }), languageSwitch());
  return el("main", { className: "entrance card" }, top, el("h1", {}, title), children);
}

function signInForm(reason, onSignedIn) {
  const key = el("input", { type: "password", required: true, autocomplete: "current-password", dir: "ltr" });
  const outcome = el("div", {}, reason && problem(reason));
  const submit = el("button", { className: "primary" }, say("signIn.title"));
  const onsubmit = (event) => {
    event.preventDefault();
    whileBusy(submit, () => signIn(key.value.trim()).then(onSignedIn).catch((error) => redraw(outcome, problem(error.message))));
  };
  return el("form", { className: "stack", onsubmit }, field(say("signIn.key"), key, say("signIn.keyHelp")), outcome, submit);
}

/** `reason` says why it is shown, if that is not plain. */
export const signInScreen = (reason, onSignedIn) => entrance(say("signIn.title"), signInForm(reason, onSignedIn));

/** Covers the page, and leaves all that is under it as it is. It resolves once the person has signed in. */
export function askToSignInAgain() {
  return new Promise((resolve) => {
    const finish = () => {
      dialog.onclose = () => dialog.remove();
      dialog.close();
      resolve();
    };
    // A browser that does not know `closedBy` lets Escape close it, and then it opens again.
    const dialog = el("dialog", { className: "entrance", ariaLabel: say("signIn.title"), closedBy: "none", onclose: () => dialog.showModal() },
      el("h2", {}, say("signIn.title")), hint(say("signIn.expired")), signInForm(null, finish));
    document.body.append(dialog);
    dialog.showModal();
  });
}

export function noTokenScreen() {
  const step = (instruction, command) => el("li", {}, instruction, command && el("pre", { dir: "ltr" }, command));
  return entrance(say("noToken.title"), hint(say("noToken.why")), el("ol", { className: "stack" },
    step(say("noToken.make"), "openssl rand -hex 24"),
    step(say("noToken.put"), "PLANGRAPH_ADMIN_TOKEN=the-secret"),
    step(say("noToken.restart")),
  ));
}
