// Activity: who changed what, with a way back.

import { ask } from "../api.js";
import { openPage } from "../dialog.js";
import { time } from "../format.js";
import { localized, say } from "../language.js";
import { pager, region } from "../region.js";
import { mayEdit } from "../session.js";
import { badge, button, card, el, hint, joined, name, row, section, small, table } from "../ui.js";
import { describeChange, describeField, entryFields } from "./describe.js";
import { openUndo } from "./edit.js";
import { historyRegion, subjectName } from "./history.js";
import { targetFragment } from "./targets.js";

const changesetFields = `id at author${localized} note editCount canUndo undoneBy { at author${localized} } undoes { at author${localized} }`;

/** What people edit, as against the prices that follow from it. */
const editedFields = ["rule", "commission", "promotion", "isHidden", "name", "description", "priceList", "priceListKey", "staffMember", "staffKey"];

/** Adds its first few edits to each changeset, in one request. */
async function withEdits(changesets, signal) {
  if (changesets.length === 0) return [];
  const query = `
    query Edits(${changesets.map((_, i) => `$filter${i}: HistoryFilter`)}) {
      ${changesets.map((_, i) => `edits${i}: history(filter: $filter${i}, first: 2) { nodes { ${entryFields} } }`)}
    }
    ${targetFragment}`;
  const filters = changesets.map(({ id }, i) => [`filter${i}`, { changeset: id, fields: editedFields }]);
  const found = await ask(query, Object.fromEntries(filters), { signal });
  return changesets.map((changeset, i) => ({ ...changeset, edits: found[`edits${i}`].nodes }));
}

export function activitySection() {
  const query = `query Activity($after: String) {
    priceLists { code name }
    changesets(first: 6, after: $after) { pageInfo { hasNextPage endCursor } nodes { ${changesetFields} } } }`;
  const pages = pager("activity");
  const load = async (signal) => {
    const { priceLists, changesets } = await ask(query, { after: pages.after() }, { signal });
    return { lists: priceLists, pageInfo: changesets.pageInfo, changesets: await withEdits(changesets.nodes, signal) };
  };
  const draw = ({ lists, pageInfo, changesets }) => {
    const columns = [[say("column.change")], [say("column.who"), "when"], [say("column.actions"), "actions"]];
    const cells = (changeset) => [
      whatChanged(changeset, lists),
      [name(changeset.author), small(time(changeset.at))],
      row(button(say("activity.details"), () => openChangeset(changeset.id), { key: changeset.id, className: "link" }), undoButton(changeset, lists)),
    ];
    return [changesets.length > 0 ? table(columns, changesets.map(cells), { className: "activity" }) : card(hint(say("activity.none"))), pages.buttons(pageInfo)];
  };
  return section(say("activity.title"), region(load, draw, () => 15_000));
}

const whoAndWhen = ({ author, at }) => ({ author, time: time(at) });

function whatChanged({ edits, editCount, note, undoes, undoneBy }, lists) {
  const line = (entry) => el("li", {}, small(joined([subjectName(entry), describeField(entry, lists)])), describeChange(entry));
  return el("div", { className: "stack tight" },
    edits.length > 0 && el("ul", { className: "stack tight" }, edits.map(line)),
    editCount > edits.length && small(say("activity.edits", { count: editCount })),
    note && el("q", {}, name(note)),
    undoes && small(say("activity.undoes", whoAndWhen(undoes))),
    undoneBy && el("p", {}, badge(say("activity.undoneBy", whoAndWhen(undoneBy)), "warning")),
  );
}

function undoButton(changeset, lists) {
  const open = () => openUndo(changeset.id, [hint(say("activity.undoHelp", whoAndWhen(changeset))), card(whatChanged(changeset, lists))]);
  return mayEdit() && changeset.canUndo && !changeset.undoneBy && button(say("activity.undo"), open, { key: `undo:${changeset.id}` });
}

/** All that one changeset did, with the prices that it moved. */
export function openChangeset(id) {
  const query = `query Changeset($id: ID!) { priceLists { code name } changeset(id: $id) { ${changesetFields} } }`;
  const load = async (signal) => {
    const { priceLists, changeset } = await ask(query, { id }, { signal });
    return { lists: priceLists, changeset: changeset && (await withEdits([changeset], signal))[0] };
  };
  const draw = ({ lists, changeset }) => (changeset
    ? [el("div", { className: "heading" }, hint(say("conflict.changedBy", whoAndWhen(changeset))), undoButton(changeset, lists)), whatChanged(changeset, lists)]
    : hint(say("activity.unknown")));
  openPage("changeset", id, say("activity.details"), region(load, draw), historyRegion(() => ({ changeset: id })));
}
