// What an uploaded sheet would do or did, or else what is wrong with it.

import { asSentence } from "../api.js";
import { say } from "../language.js";
import { button, code, el, fact, hint, joined, name, problem, row, small, subheading, table } from "../ui.js";
import { describeTerms } from "./describe.js";
import { openUndo } from "./edit.js";
import { listNameOf } from "./list-names.js";
import { movesTable, openSecondStep, totals, warningList } from "./preview.js";

const shownProblems = 200;

/** `apply` gets the codes of the warnings that were accepted. `onUndone` is called once an applied sheet was taken back. */
export function sheetReport(result, { lists, apply, onUndone }) {
  const editCount = result.rulesSet + result.rulesDeleted + result.commissionsSet + result.commissionsDeleted;
  switch (result.status) {
    case "FAULTY":
      return [problem(say("sheets.faulty", { count: result.faults.length })), problemTable(result.faults, say("column.problem")), columnsAsRead(result.columns)];
    case "APPLIED":
      return [
        el("p", { className: "success", role: "status" }, say("sheets.applied", { edits: editCount, prices: result.affected })),
        result.changeset && row(button(say("activity.undo"), () => openUndo(result.changeset, hint(say("sheets.undoHelp")), onUndone))),
      ];
    default:
      return [
        result.status !== "PREVIEW" && problem(say("sheets.changedMeanwhile")),
        columnsAsRead(result.columns),
        result.uneditedRows > 0 && hint(say("sheets.uneditedRows", { count: result.uneditedRows })),
        result.warnings.length > 0 && [subheading(say("sheets.warnings")), problemTable(result.warnings, say("sheets.warnings"))],
        editCount === 0 ? hint(say("sheets.changesNothing")) : preview(result, editCount, lists, apply),
      ];
  }
}

const asMove = ({ before, after, currency, ...move }) => ({ ...move, before: { amount: before, currency }, after: { amount: after, currency } });

function preview(result, editCount, lists, apply) {
  const warnings = result.priceWarnings.map((warning) => ({ ...warning, worst: warning.worst && asMove(warning.worst) }));
  const edits = [...result.ruleChanges, ...result.commissionChanges];
  const cells = (edit) => [
    [name(edit.name), small(joined([placeOf(edit), edit.priceList ? name(listNameOf(lists, edit.priceList)) : say("commission")]))],
    ...[edit.beforeTerms, edit.afterTerms].map((terms) => describeTerms(edit.priceList ? "rule" : "commission", terms, edit.currency)),
  ];
  const goOn = () => openSecondStep({ warnings, commit: ({ accept }) => void apply(accept) });
  return [
    totals(result.affected, warnings),
    warningList(warnings),
    subheading(say("sheets.edits")),
    table([[say("column.what")], [say("column.before")], [say("column.after")]], edits.map(cells), { className: "short", scrollLabel: say("sheets.edits") }),
    editCount > edits.length && hint(say("firstOf", { shown: edits.length, total: editCount })),
    result.priceChanges.length > 0 && subheading(say("preview.table")),
    movesTable(result.priceChanges.map(asMove), result.affected, lists),
    row(
      warnings.length > 0
        ? button(say("preview.goOn"), goOn, { className: "primary" })
        : button(say("sheets.apply", { count: editCount }), () => apply([]), { className: "primary" }),
      hint(say("sheets.notAppliedYet")),
    ),
  ];
}

function columnsAsRead(columns) {
  const used = columns.filter(({ readAs }) => readAs);
  const item = ({ heading, meaning }) => fact(name(heading), meaning);
  const distinct = new Map(used.map((column) => [`${column.heading} ${column.readAs}`, column]));
  return used.length > 0 && el("div", { className: "stack tight" }, small(say("sheets.columnsAsRead")), el("dl", { className: "as-read" }, [...distinct.values()].map(item)));
}

function placeOf({ worksheet, cell, row: rowNumber }) {
  const place = cell ? say("sheets.cell", { cell }) : rowNumber ? say("sheets.row", { row: String(rowNumber) }) : say("sheets.wholeFile");
  return joined([worksheet && name(worksheet), place]);
}

function problemTable(problems, title) {
  const cells = (each) => [[placeOf(each), each.column && small(code(each.column))], asSentence(each.message)];
  return [
    table([[say("column.where")], [say("column.problem")]], problems.slice(0, shownProblems).map(cells), { className: "short problems", scrollLabel: title }),
    problems.length > shownProblems && hint(say("firstOf", { shown: shownProblems, total: problems.length })),
  ];
}
