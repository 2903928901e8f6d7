// The dialogs that set and remove a commission.

import { isZero } from "../format.js";
import { fields, Unfinished } from "../forms.js";
import { say } from "../language.js";
import { numberField } from "../number-field.js";
import { button, hint, name } from "../ui.js";
import { describeCommission } from "./describe.js";
import { openEdit } from "./edit.js";
import { currencyOf, lineOf, sharedCurrency } from "./targets.js";
import { commissionsFor, findTerms } from "./terms.js";

export async function openCommissionEditor(target) {
  const terms = await findTerms(lineOf(target));
  const { own, inherited } = commissionsFor(target, terms);
  const present = own ?? inherited;
  const form = commissionForm([target], present);

  const remove = () => {
    dialog.close();
    openEdit({
      title: [say("commission.remove"), " · ", name(target.name)],
      content: hint(inherited ? say("commission.willFollow", { commission: describeCommission(inherited, currencyOf(target)) }) : say("commission.willBeUnknown")),
      saveLabel: say("commission.remove"),
      basedOn: terms.checkpoint,
      read: () => [{ deleteCommission: target.id }],
    });
  };
  const dialog = openEdit({
    title: [say("commission"), " · ", name(target.name)],
    content: [
      present && hint(say(own ? "commission.ownNow" : "commission.inheritedNow", { commission: describeCommission(present, currencyOf(target)) })),
      form.content,
    ],
    basedOn: terms.checkpoint,
    read: () => [{ setCommission: { target: target.id, ...form.read() } }],
    otherActions: own && button(say("commission.remove"), remove, { className: "link danger apart" }),
  });
}

/** The fields of one commission for all of `targets`. If they have several currencies, it has no flat amount. */
export function commissionForm(targets, commission = {}) {
  const currency = sharedCurrency(targets);
  const percent = numberField(say("commission.percent"), { unit: "%", value: commission.percent });
  const flat = currency && numberField(say("commission.flat", { currency }), { unit: currency, value: !isZero(commission.flat) && commission.flat });
  const read = () => {
    const typed = { percent: percent.read(), flat: flat?.read() };
    if (!typed.percent && !typed.flat) throw new Unfinished(say("commission.typeOne"));
    return typed;
  };
  return { read, content: [hint(say("commission.help")), fields(percent.element, flat?.element)] };
}
