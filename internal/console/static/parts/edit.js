// The one dialog in which prices, commissions, promotions, names and flags are changed. Each edit is a changeset: it is
// previewed as it is typed, and only what was previewed is saved.

import { ask, inSentences } from "../api.js";
import { openForm, stayOpen, Unfinished } from "../forms.js";
import { localized, say } from "../language.js";
import { debounce, latestOnly } from "../region.js";
import { el, hint, problem, redraw, working } from "../ui.js";
import { changedBy, conflictView } from "./conflict.js";
import { asMove, moveFields, movesTable, openSecondStep, totals, warningList } from "./preview.js";

const outcomeFields = `
  changeset { id } affected changes { ${moveFields} }
  warnings { code message${localized} worst { before { amount currency } after { amount currency } } }
  errors { code field message${localized} conflict { id at author${localized} } }`;

/**
 * `read` turns the form into a list of edits. `basedOn` is the checkpoint that was read with what the form shows, so that a
 * colleague's later edit is never overwritten unseen. For edits that act only later, `forecast` resolves to the `affected`
 * and `changes` to show. The other options are those of `openForm`.
 */
export function openEdit({ read, basedOn, forecast, ...options }) {
  const previewQuery = `query Preview($input: ChangesetInput!) { priceLists { code name } outcome: previewChangeset(input: $input) { ${outcomeFields} } }`;
  const mutation = `mutation Apply($input: ChangesetInput!) { outcome: applyChangeset(input: $input) { ${outcomeFields} } }`;
  let edits;
  return openPreviewed({
    ...options,
    async preview(signal) {
      edits = read();
      const { priceLists, outcome } = await ask(previewQuery, { input: { edits, basedOn } }, { signal });
      return { priceLists, outcome: { ...outcome, ...(await forecast?.(edits, signal)) } };
    },
    apply: (confirmation) => ask(mutation, { input: { edits, basedOn, ...confirmation } }),
    explainConflicts: (conflicts, previewAgain) => conflictView(conflicts, edits, (checkpoint) => {
      basedOn = checkpoint;
      previewAgain();
    }),
  });
}

export function openUndo(id, content, onSaved) {
  const previewQuery = `query PreviewUndo($id: ID!) { priceLists { code name } outcome: previewUndo(id: $id) { ${outcomeFields} } }`;
  const mutation = `mutation Undo($id: ID!, $accept: [WarningCode!]!) { outcome: undoChangeset(id: $id, accept: $accept) { ${outcomeFields} } }`;
  return openPreviewed({
    title: say("activity.undoTitle"),
    content,
    saveLabel: say("activity.undo"),
    takesNote: false,
    onSaved,
    preview: (signal) => ask(previewQuery, { id }, { signal }),
    apply: ({ accept }) => ask(mutation, { id, accept }),
    explainConflicts: () => hint(say("conflict.cannotUndo")),
  });
}

function openPreviewed({ content, preview, apply, explainConflicts, takesNote = true, onSaved, saveLabel = say("save"), ...options }) {
  const summary = el("div", { className: "summary", ariaLive: "polite" });
  const details = el("div", { className: "stack tight" });
  let lists = [];
  let warnings = [];

  const block = (reason, ...explanation) => {
    submit.ariaDisabled = "true";
    redraw(summary, reason);
    redraw(details, explanation);
  };

  async function show(outcome, signal) {
    const conflicts = outcome.errors.filter((error) => error.conflict);
    const refusals = outcome.errors.filter((error) => error.code !== "NEEDS_CONFIRMATION");
    if (conflicts.length > 0) {
      const explanation = await explainConflicts(conflicts, previewAgain);
      signal?.throwIfAborted();
      block(problem(changedBy(conflicts[0].conflict)), explanation);
      details.scrollIntoView({ block: "nearest" });
    } else if (refusals.length > 0) {
      block(problem(inSentences(refusals)));
    } else {
      ({ warnings } = outcome);
      redraw(summary, totals(outcome.affected, warnings));
      redraw(details, warningList(warnings), movesTable(outcome.changes.map(asMove), outcome.affected, lists));
      redraw(submit, warnings.length > 0 ? say("preview.goOn") : saveLabel);
      submit.ariaDisabled = null;
    }
  }

  async function commit(confirmation) {
    const { outcome } = await apply(confirmation);
    if (outcome.errors.length > 0) {
      await show(outcome); // a colleague or a sync came between the preview and now
      return stayOpen;
    }
    dialog.close();
    onSaved?.();
    if (!outcome.changeset) return say("preview.nothingChanged");
    return outcome.affected > 0 ? say("preview.saved", { count: outcome.affected }) : say("saved");
  }

  function save() {
    if (warnings.length === 0) return commit({ accept: [] });
    openSecondStep({ warnings, takesNote, commit });
    return stayOpen;
  }

  const { dialog, body, submit } = openForm({ ...options, content: [content, details], summary, saveLabel, save });
  const update = latestOnly(
    async (signal) => {
      const { outcome, priceLists } = await preview(signal);
      signal.throwIfAborted();
      lists = priceLists;
      await show(outcome, signal);
    },
    (error) => block((error instanceof Unfinished ? hint : problem)(error.message)),
  );
  const outdate = () => {
    update.cancel();
    block(working(say("preview.working")));
  };
  function previewAgain() {
    outdate();
    update();
  }
  const updateSoon = debounce(() => dialog.open && update(), 400);
  body.addEventListener("input", (event) => {
    if (event.target.type === "search") return; // a search for something to choose changes nothing yet
    outdate();
    updateSoon();
  });
  dialog.addEventListener("close", update.cancel);
  previewAgain();
  return dialog;
}
