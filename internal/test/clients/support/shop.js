import assert from "node:assert/strict";
import { offlinePage } from "./browser.js";

export const phoneSize = { width: 360, height: 720 };
export const desktopSize = { width: 1280, height: 800 };

/** Opens the shop, and waits for its first screen. `link` is what follows /shop. `prepare` is given the blank page. */
export async function openShop(t, browser, url, { link = "", prepare, ...options } = {}) {
  const { page } = await offlinePage(t, browser, { viewport: phoneSize, locale: "en", ...options });
  await prepare?.(page);
  await page.goto(`${url}/shop${link}`);
  await page.locator("#catalog:visible, #problem p").waitFor();
  return page;
}

export const byID = (page, id) => page.locator(`[id="${id}"]`);
export const find = (page, text) => page.locator("#find").fill(text);
export const quoteShows = (page, text) => page.locator("#quote", { hasText: text }).waitFor();

/** Waits until the page shows the first plans that the API gives for a filter. */
export async function expectPlans(page, server, filter, { first = 24, sort = "RELEVANCE" } = {}) {
  const query = "query ($filter: PlanFilter, $first: Int, $sort: PlanSort!) { plans(filter: $filter, first: $first, sort: $sort) { nodes { id } } }";
  const ids = (await server.query(query, { filter, first, sort })).plans.nodes.map(({ id }) => id);
  assert.ok(ids.length > 0, `there is no plan for ${JSON.stringify(filter)}`);
  await page.waitForFunction((ids) => String([...document.querySelectorAll("#plan-step:not([hidden]) .card")].map((card) => card.id)) === String(ids), ids);
}

/** Runs an admin's mutation, which must not be refused, and resolves to its payload. */
export async function mutate(server, call, fields = "") {
  const data = await server.query(`mutation { done: ${call} { errors { message } ${fields} } }`, {}, { authorization: server.authorization });
  assert.deepEqual(data.done.errors, []);
  return data.done;
}
