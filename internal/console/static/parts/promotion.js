// The dialogs that plan, change, end and cancel a promotion. `basedOn` is the checkpoint that was read with the promotion.

import { ask, now } from "../api.js";
import { allOf, timeZone } from "../format.js";
import { checkbox, field, fields, select, textInput, tick, Unfinished } from "../forms.js";
import { say } from "../language.js";
import { numberField } from "../number-field.js";
import { el, hint, name, row } from "../ui.js";
import { openEdit } from "./edit.js";
import { listName } from "./list-names.js";
import { moveFields } from "./preview.js";
import { targetPicker } from "./target-picker.js";
import { sharedCurrency } from "./targets.js";

/** Writes an instant as a date field wants it: in this computer's time zone, to the minute. */
const asLocalTime = (date) => new Date(date - date.getTimezoneOffset() * 60_000).toISOString().slice(0, 16);

function timeField(instant) {
  const initial = instant ? asLocalTime(new Date(instant)) : "";
  const input = el("input", { type: "datetime-local", value: initial, max: "9999-12-31T23:59", dir: "ltr" });
  const read = () => {
    if (input.validity.badInput) throw new Unfinished(say("promotions.finishTheDate"));
    // An untouched field keeps its seconds, and its meaning in the hour that a change of clocks repeats.
    if (input.value === initial) return instant ?? null;
    return input.value ? new Date(input.value).toISOString() : null;
  };
  return { input, read };
}

function midnightInAWeek() {
  const date = now();
  date.setHours(24 * 8, 0, 0, 0);
  return date.toISOString();
}

/** A stored promotion keeps its start when none is given, so "now" has to be spelled out. `now` may be a second ahead. */
const aMomentAgo = () => new Date(now() - 2000).toISOString();

export async function openPromotionEditor(promotion = { targets: [], priceLists: [{ code: "public" }], endsAt: midnightInAWeek() }, basedOn) {
  const { priceLists, checkpoint } = await ask("query Lists { checkpoint priceLists { code name } }");
  const title = textInput({ value: promotion.name ?? "", maxLength: 100 });
  const targets = targetPicker(say("promotions.targets"), promotion.targets);
  const unit = select(["percentOff", "amountOff"].map((each) => [each, say(`promotions.unit.${each}`)]), promotion.amountOff ? "amountOff" : "percentOff");
  const size = numberField(say("promotions.discount"), {
    value: promotion.amountOff ?? promotion.percentOff,
    unit: () => (unit.value === "percentOff" ? "%" : sharedCurrency(targets.read())),
  });
  const lists = priceLists.map((list) => ({ list, box: checkbox(promotion.priceLists.some(({ code }) => code === list.code)) }));
  const [start, end] = [promotion.startsAt, promotion.endsAt].map(timeField);

  const read = () => {
    const input = {
      id: promotion.id, name: title.value.trim(), [unit.value]: size.read(), startsAt: start.read() ?? (promotion.id && aMomentAgo()), endsAt: end.read(),
      targets: targets.read().map(({ id }) => id),
      priceLists: lists.filter(({ box }) => box.checked).map(({ list }) => list.code),
    };
    const given = { name: input.name, discount: input[unit.value], targets: input.targets[0], lists: input.priceLists[0], end: input.endsAt };
    const missing = Object.keys(given).filter((part) => !given[part]).map((part) => say(`promotions.needs.${part}`));
    if (missing.length > 0) throw new Unfinished(say("promotions.stillNeeded", { parts: allOf(missing) }));
    return [{ setPromotion: input }];
  };

  openEdit({
    title: promotion.id ? [say("promotions.edit"), " · ", name(promotion.name)] : say("promotions.add"),
    content: [
      field(say("name"), title, say("promotions.nameHelp")),
      fields(size.element, field(say("promotions.unit"), unit)),
      targets.element,
      lists.length > 1 && el("fieldset", {}, el("legend", {}, say("lists.title")), row(lists.map(({ list, box }) => tick(box, name(listName(list)))))),
      el("div", { className: "fields dates" },
        field(say("promotions.starts"), start.input, say("promotions.startsHelp")),
        field(say("promotions.ends"), end.input, say("timeZone", { zone: timeZone })),
      ),
    ],
    basedOn: basedOn ?? checkpoint,
    read,
    forecast,
  });
}

/** A promotion that starts later moves no price now, so the preview shows what it will do. */
async function forecast([{ setPromotion: input }], signal) {
  if (!input.startsAt || new Date(input.startsAt) <= now()) return null;
  const query = `query Forecast($input: PromotionInput!) { previewPromotion(input: $input) { affected changes { ${moveFields} } } }`;
  return (await ask(query, { input }, { signal })).previewPromotion;
}

export function openEndEarly({ id, name: title, targets, priceLists, percentOff, amountOff, startsAt }, basedOn) {
  // Any end in the past ends it, and the server notes the true time. Its start is in the past by every clock.
  const input = {
    id, name: title, percentOff, amountOff, startsAt, endsAt: startsAt,
    targets: targets.map((target) => target.id), priceLists: priceLists.map((list) => list.code),
  };
  openEdit({
    title: [say("promotions.endNow"), " · ", name(title)], content: hint(say("promotions.endHelp")), saveLabel: say("promotions.endNow"), tone: "primary danger",
    basedOn, read: () => [{ setPromotion: input }],
  });
}

export function openDeletePromotion({ id, name: title }, basedOn) {
  openEdit({
    title: [say("delete"), " · ", name(title)], content: hint(say("promotions.deleteHelp")), saveLabel: say("delete"), tone: "primary danger",
    basedOn, read: () => [{ deletePromotion: id }],
  });
}
