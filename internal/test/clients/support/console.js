// What the console's tests share: a server with a vendor, visitors, and the gestures of a shopkeeper.

import assert from "node:assert/strict";
import { after } from "node:test";
import axe from "axe-core";
import { launchBrowser } from "./browser.js";
import { startServer } from "./server.js";
import { startVendor } from "./vendor.js";

const browser = await launchBrowser();
after(() => browser.close());

export const html = `<img src=x onerror="document.title='run'"><b>Mix</b>`;
export const topUp = (code, name, operator, amount, cost = 0.9) => ({ code, name, operator, amount, cost, isEnabled: true });

/** The vendor states no cost for Ooredoo's plans. */
export const topUps = [
  topUp("A", `${html} 100`, "Mobilis", 100),
  topUp("B", "باقة 200", "Mobilis", 200),
  topUp("C", "Mix 300", "Mobilis", 300),
  topUp("D", "Hayla 400", "Djezzy", 400),
  topUp("E", "Hayla 500", "Djezzy", 500),
  topUp("F", "Hayla 600", "Djezzy", 600),
  topUp("G", "Gold 1000", "Ooredoo", 1000, null),
  topUp("H", "Gold 2000", "Ooredoo", 2000, null),
];

export const phone = { viewport: { width: 390, height: 760 } };
export const widths = { wide: { viewport: { width: 1200, height: 800 } }, phone };

/** A page in a browser of its own. An uncaught error, a breach of the page's policy or HTML that ran fails the test. */
export async function newVisitor(t, options) {
  const context = await browser.newContext(options);
  context.setDefaultTimeout(20_000);
  const faults = [];
  context.on("weberror", (event) => faults.push(event.error()));
  context.on("console", (message) => /Content Security Policy|Trusted/.test(message.text()) && faults.push(message.text()));
  context.on("request", (request) => request.url().endsWith("/x") && faults.push("a name was read as HTML"));
  t.after(async () => {
    await context.close();
    assert.deepEqual(faults, []);
  });
  return context.newPage();
}

/** Starts a server with an empty catalog. Its `admin` runs an operation with the token, and `prices` asks as a customer does. */
export async function startReseller(t, { plans = topUps, settings } = {}) {
  const vendor = await startVendor(plans);
  t.after(vendor.stop);
  const server = await startServer({ settings: { ...vendor.settings, ...settings } });
  t.after(server.stop);
  const admin = (document, variables) => server.query(document, variables, { authorization: server.authorization });
  const sync = () => admin("mutation { syncProvider(provider: ONECLICKDZ) { run { status } } }");
  const prices = async (key) => {
    const { plans } = await server.query("{ plans(first: 250) { nodes { code price { amount } } } }", {}, key && { authorization: `Bearer ${key}` });
    return Object.fromEntries(plans.nodes.map(({ code, price }) => [code, price.amount]));
  };
  /** A plan that is not on sale is expected as undefined. */
  const expectPrices = async (expected, key) => {
    const present = await prices(key);
    assert.deepEqual(Object.fromEntries(Object.keys(expected).map((code) => [code, present[code]])), expected);
  };
  return { ...server, vendor, admin, sync, prices, expectPrices };
}

export const press = (within, name) => within.getByRole("button", { name, exact: typeof name === "string" }).click();
export const shows = (within, text) => within.getByText(text).filter({ visible: true }).first().waitFor();
export const go = (page, name) => page.getByRole("banner").getByRole("link", { name }).click();
export const topDialog = (page) => page.getByRole("dialog").last();
export const sectionOf = (page, title) => page.locator("section", { has: page.getByRole("heading", { name: title }) });

export async function signIn(page, key) {
  await page.locator("input[type=password]").fill(key);
  await page.keyboard.press("Enter");
}

/** Opens the console at an address, signed in. */
export async function enter(t, server, address = "", { key = server.token, ...options } = {}) {
  const page = await newVisitor(t, options);
  await page.goto(`${server.url}/admin/${address}`);
  await signIn(page, key);
  await page.getByRole("navigation").waitFor({ state: "attached" });
  return page;
}

/**
 * Saves the form once its preview says so much, and waits until it has closed. A click in a part that is being drawn anew can be lost,
 * so it waits for that too.
 */
export async function saveAfter(page, preview, label = "Save") {
  const dialog = page.locator("dialog:has(form)");
  await shows(dialog, preview);
  await press(dialog, label);
  await dialog.waitFor({ state: "detached" });
  await settled(page);
}

/** Saves a form whose preview has warnings, through the second step. */
export async function saveAnyway(page, preview) {
  await shows(topDialog(page), preview);
  await press(topDialog(page), "Continue…");
  await press(page, "Save anyway");
  await page.locator("dialog:has(form)").first().waitFor({ state: "detached" });
  await settled(page);
}

export async function followLink(page, link) {
  const [opened] = await Promise.all([page.context().waitForEvent("page"), link.click()]);
  return opened;
}

export const settled = (page) => page.waitForFunction(() => !document.querySelector(".working, [aria-busy]"));

/** Gives all that axe finds on the page, however slight. */
export async function accessibilityFaults(page) {
  if (!(await page.evaluate(() => "axe" in window))) await page.evaluate(axe.source);
  const { violations } = await page.evaluate(() => axe.run({ resultTypes: ["violations"] }));
  return violations.flatMap(({ id, impact, nodes }) => nodes.map(({ target }) => `${id} (${impact}) at ${target}`));
}
