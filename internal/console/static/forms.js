// Fields, and the dialog in which they are filled in.

import { openDialog } from "./dialog.js";
import { say } from "./language.js";
import { refreshAll } from "./region.js";
import { button, el, notify, problem, redraw, row, small, whileBusy, working } from "./ui.js";

export const field = (label, control, help) => el("label", { className: "field" }, el("span", {}, label), control, help && small(help));
export const textInput = (properties) => el("input", { dir: "auto", autocomplete: "off", ...properties });
export const fields = (...children) => el("div", { className: "fields" }, children);
export const tick = (input, ...label) => el("label", { className: "tick" }, input, el("span", {}, label));
export const checkbox = (checked, properties) => el("input", { type: "checkbox", checked, ...properties });

/** `options` holds [value, label]. If `value` is not among them, the first is chosen. */
export function setOptions(control, options, value = control.value) {
  control.replaceChildren(...options.map(([option, label]) => new Option(label, option, false, option === value)));
  return control;
}
export const select = (options, value) => setOptions(el("select", {}), options, value);

/** Thrown while a form is not filled in yet, which is no fault. */
export class Unfinished extends Error {}

/** What a form's `save` resolves to if the form has more to show. */
export const stayOpen = Symbol("stay open");

/** A dialog with one button that saves. `save` resolves to the words that tell what was done. `summary` stays in sight beside the button. */
export function openForm({ title, content, summary, saveLabel = say("save"), cancelLabel = say("cancel"), tone = "primary", save, otherActions }) {
  const outcome = el("div", { className: "outcome" });
  const submit = el("button", { className: tone }, saveLabel);
  const body = el("fieldset", { className: "stack" }, content);
  const cancel = button(cancelLabel, () => dialog.close());
  const form = el("form", {}, body, el("div", { className: "footer" }, summary, outcome, row(otherActions, row(cancel, submit))));
  form.onsubmit = (event) => {
    event.preventDefault();
    whileBusy(submit, async () => {
      submit.focus({ preventScroll: true });
      body.disabled = true;
      redraw(outcome, working(say("saving")));
      try {
        const done = await save();
        redraw(outcome);
        if (done === stayOpen) return;
        dialog.close();
        if (done) notify(done);
      } catch (error) {
        redraw(outcome, problem(error.message));
        if (!dialog.open) notify(error.message, "bad");
      } finally {
        body.disabled = false;
      }
      refreshAll(); // after a failure too: the change may have been made, and only its answer lost
    });
  };
  form.oninput = () => redraw(outcome);
  const dialog = openDialog(title, form);
  body.querySelector("input, select")?.focus({ preventScroll: true });
  return { dialog, body, submit, cancel };
}
