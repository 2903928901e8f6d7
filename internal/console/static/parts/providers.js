// A card for each provider: how its last sync went, and a button for another.

import { attempt, errorFields } from "../api.js";
import { openDialog } from "../dialog.js";
import { time } from "../format.js";
import { say } from "../language.js";
import { refreshAll } from "../region.js";
import { mayEdit } from "../session.js";
import { badge, button, card, code, el, hint, name, notify, progress, row, section, small, subheading } from "../ui.js";
import { hideButton } from "./hide.js";

/** The IDs of the providers for which this page has asked for a sync, and has no answer yet. */
const askedToSync = new Set();

export const isSyncing = (provider) => askedToSync.has(provider.id) || provider.syncRuns[0]?.status === "RUNNING";

export const providersSection = ({ providers, checkpoint }) =>
  section(say("providers.title"), el("div", { className: "cards" }, providers.map((provider) => providerCard(provider, checkpoint))));

export function syncButton(provider, properties) {
  const sync = async () => {
    askedToSync.add(provider.id);
    refreshAll();
    try {
      const { run } = await attempt(`mutation Sync($id: ID) { syncProvider(id: $id) { run { status } ${errorFields} } }`, { id: provider.id });
      if (run.status !== "RUNNING") notify(say(`sync.ended.${run.status}`), run.status === "SUCCEEDED" ? "" : "bad");
    } finally {
      askedToSync.delete(provider.id);
      refreshAll();
    }
  };
  return mayEdit() && button(say("sync.now"), sync, { ...properties, ariaDisabled: provider.isSyncing ? "true" : null });
}

function providerCard(provider, checkpoint) {
  const [run] = provider.syncRuns;
  const status = provider.isSyncing ? "RUNNING" : (run?.status ?? "NEVER");
  const tone = { SUCCEEDED: "good", FAILED: "bad", PARTIAL: "warning", HELD: "warning" }[status];
  return card(
    subheading(name(provider.name), el("span", {}, provider.isHidden && badge(say("availability.HIDDEN"), "warning"), badge(say(`sync.status.${status}`), tone))),
    provider.isSyncing ? syncProgress(run?.status === "RUNNING" ? run : {}) : lastSync(provider, run),
    row(
      syncButton(provider, { key: `sync:${provider.id}` }),
      hideButton(provider, provider.isHidden, checkpoint, { className: "link" }),
      run?.problems.length > 0 && problemsButton(provider, run.problems),
    ),
  );
}

/** A sync's problems are the provider's words and the log's, which are in English. */
function problemsButton(provider, problems) {
  const label = say("sync.problems", { count: problems.length });
  const line = ({ subject, message }) => el("li", {}, subject && small(code(subject)), message);
  const open = () => openDialog([label, " · ", name(provider.name)], hint(say("sync.problemsHelp")), el("ul", { className: "lines", lang: "en", dir: "ltr" }, problems.map(line)));
  return button(label, open, { key: `problems:${provider.id}`, className: "link" });
}

/** Most providers are fetched in one piece, of which there is no share to show. */
function syncProgress({ scopesDone, scopesTotal }) {
  const isInPieces = scopesTotal > 1;
  return el("div", {},
    progress(say("sync.status.RUNNING"), scopesDone, isInPieces ? scopesTotal : 0),
    small(isInPieces ? say("sync.billersDone", { done: scopesDone, total: scopesTotal }) : say("sync.fetching")),
  );
}

function lastSync({ lastSyncedAt }, run) {
  if (!run) return hint(say("sync.never"));
  const isComplete = ["SUCCEEDED", "HELD"].includes(run.status);
  return el("p", {},
    say("sync.last", { time: time(run.finishedAt ?? run.startedAt) }),
    run.status !== "FAILED" && small(run.added + run.updated + run.withdrawn === 0 ? say("sync.noChange") : say("sync.counts", run)),
    !isComplete && small(lastSyncedAt ? say("sync.lastComplete", { time: time(lastSyncedAt) }) : say("sync.neverComplete")),
  );
}
