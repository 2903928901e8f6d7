// Shows a colleague's edit beside the one that would overwrite it.

import { ask } from "../api.js";
import { languageName, time } from "../format.js";
import { say } from "../language.js";
import { button, el, fact, hint, joined, name, row, small } from "../ui.js";
import { describeValue, entryFields } from "./describe.js";
import { currencyOf, targetFragment } from "./targets.js";

const shownConflicts = 5;
const shownTargets = 10;

export const changedBy = ({ author, at }) => say("conflict.changedBy", { author, time: time(at) });

/** Says of each kind of edit how history would record it. */
const asEntry = {
  setRule: (rule) => ({ field: "rule", subject: rule.target, priceList: rule.priceList, after: JSON.stringify(rule) }),
  deleteRule: ({ target, priceList }) => ({ field: "rule", subject: target, priceList }),
  setCommission: (commission) => ({ field: "commission", subject: commission.target, after: JSON.stringify(commission) }),
  deleteCommission: (target) => ({ field: "commission", subject: target }),
  setPromotion: (promotion) => ({ field: "promotion", promotion: promotion.id, after: JSON.stringify(promotion) }),
  deletePromotion: (id) => ({ field: "promotion", promotion: id }),
  setHidden: ({ target, hidden }) => ({ field: "isHidden", subject: target, after: String(hidden) }),
  setText: (text) => ({ field: "name", subject: text.target, locale: text.locale, after: text.name }),
};

/** The newest entry about what an edit replaces holds its present value. */
async function findTheirs(mine) {
  const query = `query Theirs($filter: HistoryFilter) { history(filter: $filter, first: 50) { nodes { ${entryFields} } } } ${targetFragment}`;
  const { history } = await ask(query, { filter: { subject: mine.subject, fields: [mine.field], priceList: mine.priceList } });
  return history.nodes.find((entry) => (mine.promotion
    ? JSON.parse(entry.after ?? entry.before).id === mine.promotion
    : entry.cause !== "SYNC" && entry.locale === (mine.locale ?? null)));
}

/** Two versions of a promotion may differ in nothing but their plans. */
async function targetsOf({ field, after }) {
  if (field !== "promotion" || !after) return null;
  const ids = JSON.parse(after).targets;
  const { nodes } = await ask(`query Targets($ids: [ID!]!) { nodes(ids: $ids) { ...Target } } ${targetFragment}`, { ids: ids.slice(0, shownTargets) });
  const names = nodes.filter(Boolean).map((target) => name(target.name));
  return small(joined(names, say("comma")), ids.length > names.length && [" ", say("andMore", { count: ids.length - names.length })]);
}

async function bothValues({ field, conflict }, edits, isOneOfMany) {
  const [[kind, input]] = Object.entries(edits[field.split(".")[1]]); // a field such as edits.2.setRule
  const mine = asEntry[kind](input);
  const theirs = await findTheirs(mine);
  const currency = theirs?.subject && currencyOf(theirs.subject);
  const side = async (title, entry) => fact(title, describeValue(entry.field, entry.after, currency), await targetsOf(entry));
  const what = joined([theirs?.subject && name(theirs.subject.name), mine.locale && languageName(mine.locale)]);
  return el("li", { className: "bad" },
    isOneOfMany && el("p", {}, what, small(changedBy(conflict))),
    el("dl", {}, theirs && (await side(say("conflict.theirs"), theirs)), await side(say("conflict.yours"), mine)),
  );
}

/** `onKeepMine` gets a checkpoint from before their values were read, so that a third edit is a conflict again. */
export async function conflictView(conflicts, edits, onKeepMine) {
  const { checkpoint } = await ask("query Checkpoint { checkpoint }");
  const items = await Promise.all(conflicts.slice(0, shownConflicts).map((conflict) => bothValues(conflict, edits, edits.length > 1)));
  return [
    el("ul", { className: "warnings" }, items),
    conflicts.length > shownConflicts && hint(say("andMore", { count: conflicts.length - shownConflicts })),
    row(button(say("conflict.keepMine"), () => onKeepMine(checkpoint)), hint(say("conflict.help"))),
  ];
}
