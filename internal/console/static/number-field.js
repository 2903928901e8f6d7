// A field for an amount or a percentage.

import { asTyped } from "./format.js";
import { field, Unfinished } from "./forms.js";
import { say } from "./language.js";
import { readSpelling } from "./spelling.js";
import { button, code, el, redraw, row, small } from "./ui.js";

/**
 * `unit` is "%" or a currency's code, or a function that gives the present one. `read` gives a plain decimal, or null for an
 * empty field. Where the text can mean two numbers, the field asks which.
 */
export function numberField(label, { value, unit, help }) {
  const input = el("input", { inputMode: "decimal", autocomplete: "off", dir: "ltr" });
  const question = el("div", { className: "question", role: "group", ariaLabel: say("number.whichOne") });

  // A number that was stored or chosen is never asked about, though it may look like 1.125.
  let settled;
  const settle = (decimal) => {
    settled = decimal ? { text: asTyped(decimal), decimal } : null;
    input.value = settled?.text ?? "";
  };
  const choose = (decimal) => {
    settle(decimal);
    input.focus();
    input.dispatchEvent(new Event("input", { bubbles: true }));
  };
  input.oninput = () => {
    input.ariaInvalid = null;
    redraw(question);
  };
  settle(value);

  const refuse = (key, values) => {
    input.ariaInvalid = "true";
    throw new Error(say(key, { text: input.value.trim(), ...values }));
  };
  const read = () => {
    if (input.value === settled?.text) return settled.decimal;
    if (input.value.trim() === "") return null;
    const wanted = typeof unit === "function" ? unit() : unit;
    const { readings, unit: typed } = readSpelling(input.value);
    if (readings.length === 0) refuse("number.unreadable");
    if (typed && wanted && typed !== wanted) refuse(wanted === "%" ? "number.notPercent" : "number.notCurrency", { currency: wanted });
    // No percentage is above 1000, so 2,500 is two and a half.
    if (readings.length === 1 || (wanted === "%" && Math.abs(readings[1]) > 1000)) return readings[0];

    redraw(question, small(say("number.whichOne")), row(readings.map((reading) => button(code(asTyped(reading)), () => choose(reading)))));
    throw new Unfinished(say("number.twoReadings", { text: input.value.trim(), small: asTyped(readings[0]), large: readings[1] }));
  };
  return { element: el("div", {}, field(label, input, help), question), read };
}
