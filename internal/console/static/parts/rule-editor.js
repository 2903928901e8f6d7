// The dialogs that set and remove a price rule.

import { isZero, money } from "../format.js";
import { checkbox, field, select, tick, Unfinished } from "../forms.js";
import { say } from "../language.js";
import { numberField } from "../number-field.js";
import { button, el, fact, hint, name, problem } from "../ui.js";
import { describeRule } from "./describe.js";
import { openEdit } from "./edit.js";
import { listName } from "./list-names.js";
import { currencyOf, kindOf, lineOf, sharedCurrency } from "./targets.js";
import { countUnknownCosts, findTerms, isSuspended, rulesFor } from "./terms.js";

const titleOf = (target, list) => [name(target.name), " · ", name(listName(list))];

/** The rules are read afresh, so that the edit starts from the present one even if the screen is old. */
export async function openRuleEditor(target, list) {
  const [terms, unknownCosts] = await Promise.all([findTerms(lineOf(target)), countUnknownCosts([target])]);
  const { own, inherited } = rulesFor(target, list.code, terms);
  const describe = (rule) => describeRule(rule, currencyOf(target));
  const key = { target: target.id, priceList: list.code };
  const form = ruleForm([target], own ?? inherited);

  const count = unknownCosts[target.id];
  const commission = count > 0 && numberField(say("commission.percent"), { unit: "%", help: say("commission.askedFor", { count }) });
  const read = () => {
    const percent = commission && commission.read();
    return [{ setRule: { ...key, ...form.read() } }, percent && { setCommission: { target: target.id, percent } }].filter(Boolean);
  };

  const remove = () => {
    dialog.close();
    openEdit({
      title: [say("rule.remove"), " · ", titleOf(target, list)],
      content: el("dl", {}, fact(say("column.before"), describe(own)), fact(say("column.after"), describe(inherited))),
      saveLabel: say("rule.remove"),
      basedOn: terms.checkpoint,
      read: () => [{ deleteRule: key }],
    });
  };
  const dialog = openEdit({
    title: titleOf(target, list),
    content: [
      hint(say(own ? "rule.ownNow" : "rule.inheritedNow", { rule: describe(own ?? inherited) })),
      own && isSuspended(own, target) && problem(say("rule.suspended", { then: money(own.fixedForFaceValue), now: money(target.faceValue) })),
      form.content,
      commission?.element,
    ],
    basedOn: terms.checkpoint,
    read,
    otherActions: own && button(say("rule.remove"), remove, { className: "link danger apart" }),
  });
}

/** The fields of one rule for all of `targets`. If they have several currencies, it has none for amounts. */
export function ruleForm(targets, rule = { base: "FACE_VALUE" }) {
  const currency = sharedCurrency(targets);
  const canBeFixed = currency && targets.every((target) => kindOf(target) === "plan" && target.kind !== "DYNAMIC");
  const bases = ["FACE_VALUE", "COST", ...(canBeFixed ? ["FIXED"] : [])];
  const base = select(bases.map((each) => [each, say(`rule.base.${each}`)]), rule.fixedPrice ? "FIXED" : rule.base);
  // A phone's keypad for numbers has no minus sign.
  const sign = select([["", say("rule.add")], ["-", say("rule.takeOff")]], rule.percent?.startsWith("-") ? "-" : "");
  const percent = numberField(say("rule.percent"), { unit: "%", value: !isZero(rule.percent) && rule.percent.replace("-", "") });
  const amountField = (key, value) => currency && numberField(say(key, { currency }), { unit: currency, value: !isZero(value) && value });
  const fee = amountField("rule.fee", rule.fee);
  const roundUpTo = amountField("rule.roundUpTo", rule.roundUpTo);
  const fixedPrice = amountField("rule.price", rule.fixedPrice);
  const cap = checkbox(Boolean(rule.capAtFaceValue));

  const formulaFields = [field(say("rule.then"), sign), percent.element, fee?.element, roundUpTo?.element].filter(Boolean);
  base.onchange = () => {
    if (fixedPrice) fixedPrice.element.hidden = base.value !== "FIXED";
    for (const element of formulaFields) element.hidden = base.value === "FIXED";
  };
  base.onchange();

  const readTerms = () => {
    if (base.value === "FIXED") {
      if (!fixedPrice.read()) throw new Unfinished(say("rule.typeAPrice"));
      return { fixedPrice: fixedPrice.read() };
    }
    const typed = percent.read();
    // "Take off" and -2 say the same thing twice.
    return { base: base.value, percent: typed && (typed.startsWith("-") ? typed : sign.value + typed), fee: fee?.read(), roundUpTo: roundUpTo?.read() };
  };
  return {
    read: () => ({ ...readTerms(), capAtFaceValue: cap.checked }),
    content: [
      el("div", { className: "fields rule" }, field(say("rule.startFrom"), base), fixedPrice?.element, formulaFields),
      tick(cap, say("rule.cap")),
    ],
  };
}
