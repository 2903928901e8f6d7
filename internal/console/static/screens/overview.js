// Overview: what needs attention, who changed what, how the syncs went, and what changed since yesterday.

import { param } from "../address.js";
import { ask, now } from "../api.js";
import { field, select } from "../forms.js";
import { localized, say } from "../language.js";
import { activitySection } from "../parts/activity.js";
import { attention } from "../parts/attention.js";
import { historyRegion } from "../parts/history.js";
import { isSyncing, providersSection } from "../parts/providers.js";
import { copyField, findShop } from "../parts/secrets.js";
import { keepInAddress, region } from "../region.js";
import { card, counts, el, heading, hint, redraw } from "../ui.js";

const healthQuery = `
  query Health {
    checkpoint
    plans(first: 0) { totalCount }
    alerts { id kind message${localized} since provider { id } plans { id } priceLists { code name } }
    providers {
      id name isHidden lastSyncedAt
      heldChanges { id reason since releasesAt added changed removed examples${localized} operator { name${localized} } }
      syncRuns(first: 1) { id status startedAt finishedAt scopesDone scopesTotal added updated withdrawn problems { subject message } }
    }
  }`;

export function overviewScreen() {
  const changes = changesSection();
  const providers = el("div", {});
  let finishedRuns;
  const load = async (signal) => {
    const health = await ask(healthQuery, {}, { signal });
    for (const provider of health.providers) provider.isSyncing = isSyncing(provider);
    // Whoever started a sync, its end can change what is shown below.
    const before = finishedRuns;
    finishedRuns = JSON.stringify(health.providers.map(({ syncRuns }) => syncRuns[0]?.finishedAt));
    if (before && before !== finishedRuns) changes.refresh();
    return health;
  };
  const draw = (health) => {
    redraw(providers, health.providers.length > 0 && providersSection(health));
    return attention(health);
  };
  const pollAfter = (health) => (health?.providers.some((provider) => provider.isSyncing) ? 1000 : 15_000);
  return [region(load, draw, pollAfter), region(findShop, shopCard), activitySection(), providers, changes];
}

const shopCard = (url) => card(url ? copyField({ label: say("overview.shopLink"), value: url }) : hint(say("overview.noShop")));

const changeFilters = {
  all: {},
  providers: { causes: ["SYNC"] },
  prices: { fields: ["price"] },
};

function changesSection() {
  const query = `query Summary($since: DateTime!) { historySummary(since: $since) {
    plansAdded plansWithdrawn plansSwitchedOff faceValueChanges costChanges priceChanges ruleChanges } }`;
  const since = () => new Date(now() - 24 * 60 * 60 * 1000).toISOString();
  const summary = region(
    (signal) => ask(query, { since: since() }, { signal }),
    ({ historySummary }) => Object.values(historySummary).some(Boolean) &&
      counts(Object.entries(historySummary).map(([kind, count]) => [count, say(`summary.${kind}`, { count })])),
  );
  const choice = select(Object.keys(changeFilters).map((each) => [each, say(`overview.changes.${each}`)]), param("changes"));
  const entries = historyRegion(() => ({ ...changeFilters[choice.value], since: since() }), "page");
  keepInAddress({ changes: choice }, "page", entries);
  const refresh = () => [summary, entries].forEach((part) => part.refresh());
  return el("section", { refresh }, heading(say("overview.sinceYesterday"), field(say("filter.view"), choice)), summary, entries);
}
