// History as a table that a person can read.

import { ask } from "../api.js";
import { time } from "../format.js";
import { say } from "../language.js";
import { pager, region } from "../region.js";
import { card, hint, name, small, table } from "../ui.js";
import { describeChange, describeField, entryFields } from "./describe.js";
import { kindOf, ownerOf, targetFragment } from "./targets.js";

const query = `
  query History($filter: HistoryFilter, $after: String) {
    priceLists { code name }
    history(filter: $filter, first: 10, after: $after) { pageInfo { hasNextPage endCursor } nodes { ${entryFields} } }
  }
  ${targetFragment}`;

/** `readFilter` is called for each load. `pageParam` is the pager's. */
export function historyRegion(readFilter, pageParam) {
  const pages = pager(pageParam);
  return region(
    (signal) => ask(query, { filter: readFilter(), after: pages.after() }, { signal }),
    ({ history, priceLists }) => {
      // The history of one subject need not name it in each row, nor that of one changeset its time and author.
      const { subject, changeset } = readFilter();
      const shown = (all) => all.slice(subject ? 1 : 0, changeset ? 2 : 3);
      const columns = shown([[say("column.what")], [say("column.change"), "change"], [say("column.when"), "when"]]);
      const rows = history.nodes.map((entry) => shown(cells(entry, priceLists)));
      return [rows.length > 0 ? table(columns, rows, { className: "history" }) : card(hint(say("history.none"))), pages.buttons(history.pageInfo)];
    },
  );
}

function cells(entry, lists) {
  const { subject, changeset } = entry;
  return [
    [subjectName(entry), subject && kindOf(subject) !== "provider" && small(name(ownerOf(subject)))],
    [describeChange(entry), small(describeField(entry, lists))],
    [time(entry.at), " ", small(changeset ? name(changeset.author) : say(`history.cause.${entry.cause}`))],
  ];
}

export function subjectName({ subject, field, cause }) {
  if (subject) return name(subject.name);
  return say(cause === "ACCESS" ? "history.access" : field === "promotion" ? "history.severalPlans" : "history.unknownSubject");
}
