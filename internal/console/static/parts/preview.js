// What a changeset or a sheet would do to prices, and the second step that its warnings ask for.

import { asSentence } from "../api.js";
import { money } from "../format.js";
import { field, openForm, stayOpen, textInput } from "../forms.js";
import { localized, say } from "../language.js";
import { counts, el, fromTo, hint, joined, name, small, table } from "../ui.js";
import { listNameOf } from "./list-names.js";

export const moveFields = `priceList plan { name${localized} operator { name${localized} } } before { amount currency } after { amount currency }`;

/** A move is { name, owner, priceList, before, after }, whether it comes from the API or from a sheet's preview. */
export const asMove = ({ plan, ...move }) => ({ ...move, name: plan.name, owner: plan.operator?.name });

export function totals(affected, warnings) {
  if (affected === 0 && warnings.length === 0) return hint(say("preview.noMoves"));
  return counts([
    [affected, say("preview.moves", { count: affected })],
    warnings.length > 0 && [warnings.length, say("preview.warnings", { count: warnings.length }), "warning"],
  ]);
}

/** A warning's message names its worst example. That one's prices stand above it, where a glance finds them. */
export function warningList(warnings) {
  const prices = ({ before, after }) => before.amount !== after.amount && el("strong", {}, fromTo(money(before), money(after)));
  const item = ({ message, worst }) => el("li", { className: "warning" }, worst && prices(worst), el("p", {}, asSentence(message)));
  return warnings.length > 0 && el("ul", { className: "warnings" }, warnings.map(item));
}

export function movesTable(moves, total, lists) {
  if (moves.length === 0) return null;
  const isAllPublic = moves.every((move) => move.priceList === "public");
  const cells = (move) => [
    [name(move.name), small(joined([move.owner && name(move.owner), !isAllPublic && name(listNameOf(lists, move.priceList))]))],
    money(move.before), money(move.after),
  ];
  const columns = [[say("column.plan")], [say("column.before"), "amount"], [say("column.after"), "amount"]];
  return [
    table(columns, moves.map(cells), { className: "short", scrollLabel: say("preview.table") }),
    total > moves.length && hint(say("preview.largest", { shown: moves.length })),
  ];
}

/** `commit` gets the `accept` and `note` of a changeset, and resolves as a form's `save` does. */
export function openSecondStep({ warnings, takesNote, commit }) {
  const note = textInput({ maxLength: 200 });
  const { cancel } = openForm({
    title: say("preview.checkTitle"),
    content: [warningList(warnings), takesNote && field(say("preview.note"), note, say("preview.noteHelp"))],
    cancelLabel: say("preview.goBack"),
    saveLabel: say("preview.saveAnyway"),
    tone: "primary danger",
    async save() {
      const done = await commit({ accept: warnings.map(({ code }) => code), note: note.value.trim() || null });
      return done === stayOpen ? null : done; // it is the form below that has more to show
    },
  });
  cancel.focus({ preventScroll: true }); // so that Enter, pressed twice, does not pass the warnings
}
