// The console's tasks that the week leaves out.

import assert from "node:assert/strict";
import { readFile } from "node:fs/promises";
import { test } from "node:test";
import {
  enter, go, html, phone, press, saveAfter, saveAnyway, sectionOf, shows, startReseller, topDialog, topUp,
} from "./support/console.js";

test("a promotion is planned, run, ended early, and brought back by Undo", async (t) => {
  const server = await startReseller(t);
  await server.sync();
  const page = await enter(t, server, "#promotions", { timezoneId: "Asia/Kolkata" });
  const plan = async (name, starts) => {
    await press(page, "Plan a promotion");
    await page.getByLabel(/^Name/).fill(name);
    await page.getByLabel("Discount").fill("4");
    await page.getByLabel("On which plans").fill("djezzy");
    await press(page, /^Djezzy OneClickDz/);
    await page.getByLabel("Starts").fill(starts);
    await page.getByLabel("Ends").fill("2099-03-08T00:00");
    await saveAfter(page, "DZD 576.00");
  };
  await plan("Spring", "2099-03-01T09:00");
  await shows(sectionOf(page, "Coming"), "1 Mar 2099, 09:00");
  assert.deepEqual((await server.admin("{ promotions { nodes { startsAt } } }")).promotions.nodes, [{ startsAt: "2099-03-01T03:30:00Z" }]);
  await server.expectPrices({ F: "600.00" });

  await press(page, "Edit");
  await page.getByLabel("Starts").fill("");
  await page.getByLabel(/^Name/).fill(html);
  await saveAfter(page, "DZD 576.00");
  await shows(sectionOf(page, "Running"), html);
  await server.expectPrices({ A: "100.00", F: "576.00" });
  await press(page, "End now");
  await saveAfter(page, "3 plans’ prices move", "End now");
  await shows(sectionOf(page, "Over"), html);
  await server.expectPrices({ F: "600.00" });

  await go(page, "Overview");
  await press(sectionOf(page, "Activity").locator("tbody tr").first(), "Undo");
  await saveAfter(page, "3 plans’ prices move", "Undo");
  await server.expectPrices({ F: "576.00" });
});

test("a held change is read from its top, and accepted", async (t) => {
  const plans = Array.from({ length: 30 }, (_, i) => topUp(`P${i}`, `${html} ${i}`, "Mobilis", 100 + i));
  const server = await startReseller(t, { plans });
  await server.sync();
  server.vendor.plans = plans.map((plan) => ({ ...plan, amount: plan.amount * 10 }));
  const page = await enter(t, server, "", phone);
  await press(page, "Sync now");
  await press(page, "Read the change");
  await shows(topDialog(page), "30 would change");
  await shows(topDialog(page), "DZD 100.00 would become DZD 1,000.00");
  assert.deepEqual(await topDialog(page).evaluate((dialog) => [dialog.scrollTop, dialog.scrollHeight > dialog.clientHeight]), [0, true]);
  await server.expectPrices({ P0: "100.00" });
  await saveAfter(page, html, "Accept the change");
  await shows(page, "All is well");
  await server.expectPrices({ P0: "1000.00" });
});

test("a sheet is mended, confirmed, applied and undone, and leaves a colleague's newer rule alone", async (t) => {
  const server = await startReseller(t);
  await server.sync();
  await server.setPriceRule({ target: "plan:oneclickdz:C", fixedPrice: "295" });
  const page = await enter(t, server, "#sheets");
  await page.getByLabel("Kind of file").selectOption("CSV");
  const [download] = await Promise.all([page.waitForEvent("download"), press(page, "Download")]);
  const [header, ...rows] = (await readFile(await download.path(), "utf8")).trim().split(/\r?\n/);
  const upload = (prices) => {
    const edited = rows.map((row) => {
      const price = prices[/plan:oneclickdz:(\w)/.exec(row)?.[1]];
      return price ? row.split(",").with(header.split(",").indexOf("fixed_price"), price).join(",") : row;
    });
    return page.getByLabel("Price sheet").setInputFiles({ name: "prices.csv", mimeType: "text/csv", buffer: Buffer.from([header, ...edited].join("\n")) });
  };
  await server.setPriceRule({ target: "plan:oneclickdz:C", fixedPrice: "290" });

  await upload({ A: "99", B: "<i>abc</i>" });
  await shows(page, "The sheet has 1 fault");
  await shows(page, "<i>abc</i>");
  await upload({ A: "99", B: "199", F: "599" });
  await shows(page, "3 plans’ prices move");
  await shows(page, "Fixed at DZD 599.00");
  await server.setPriceRule({ target: "plan:oneclickdz:E", fixedPrice: "499" });
  await press(page, "Apply 3 changes");
  await shows(page, "Something changed after your preview");
  await press(page, "Apply 3 changes");
  await shows(page, "Applied.");
  await server.expectPrices({ A: "99.00", B: "199.00", C: "290.00", F: "599.00" });

  await upload({ D: "4000" });
  await shows(page, "DZD 400.00 → DZD 4,000.00");
  await shows(page, "from DZD 400.00 to DZD 4,000.00 on the list “Public”.");
  await press(page, "Continue…");
  await server.expectPrices({ D: "400.00" });
  await press(page, "Save anyway");
  await shows(page, "Applied.");
  await server.expectPrices({ D: "4000.00" });
  await press(page, "Undo");
  await saveAnyway(page, "DZD 4,000.00 → DZD 400.00");
  await server.expectPrices({ A: "99.00", D: "400.00" });
});

test("an alert and a preview about the agents' prices say so", async (t) => {
  const server = await startReseller(t);
  await server.sync();
  await server.admin(`mutation { setPriceList(code: "agents", name: "Kiosks") { errors { message } } }`);
  await server.setPriceRule({ target: "plan:oneclickdz:B", priceList: "agents", fixedPrice: "150" });
  const page = await enter(t, server, "#overview");
  await press(page, "Fix the prices");
  await shows(topDialog(page), "Kiosks");
  await shows(topDialog(page), "At cost");
  await press(topDialog(page), "Close");
  await page.getByRole("button", { name: "Undo" }).first().click();
  await shows(topDialog(page).locator("tbody"), "Kiosks");
});

test("on a phone, an alert leads to a plan, which is priced, renamed and hidden", async (t) => {
  const server = await startReseller(t);
  await server.sync();
  await server.setPriceRule({ target: "plan:oneclickdz:B", fixedPrice: "150" });
  const page = await enter(t, server, "#plans", phone);
  await page.getByLabel("Sort by").selectOption("Thinnest margin");
  await shows(page.locator("tbody tr").first(), "At cost");

  await go(page, "Overview");
  await press(page, "Fix the prices");
  await press(topDialog(page), "باقة 200");
  await press(page, "Set price");
  assert.equal(await page.getByLabel("Price (DZD)").inputValue(), "150.00");
  await page.getByLabel("Price (DZD)").fill("195");
  await saveAfter(page, "195.00");
  await page.getByRole("img", { name: /between DZD\s180.00 and DZD\s200.00/ }).waitFor();
  await press(page, "Rename");
  await page.getByLabel("Name in French").fill("Forfait 200");
  await saveAfter(page, "No price moves");
  const planB = async () => (await server.query(`{ plan(id: "plan:oneclickdz:B") { name(locale: "fr") } }`)).plan;
  assert.deepEqual(await planB(), { name: "Forfait 200" });
  await press(topDialog(page), "Hide");
  await saveAfter(page, "no longer see this plan", "Hide");
  assert.equal(await planB(), null);
  await press(topDialog(page), "Close");
  await press(topDialog(page), "Close");
  await shows(page, "All is well");

  server.vendor.isDown = true;
  await press(page, "Sync now");
  await shows(page, "A sync is failing");
  server.vendor.isDown = false;
  await press(page.locator(".item"), "Sync now");
  await shows(page, "All is well");
});

test("plans are ticked across pages, hidden, and rid of their rules; too many are refused", async (t) => {
  const many = (count, name, operator) => Array.from({ length: count }, (_, i) => topUp(`${name}${i}`, `${name} ${i}`, operator, 100 + i));
  const server = await startReseller(t, { plans: [...many(30, "Mix", "Mobilis"), ...many(300, "Hayla", "Djezzy"), ...many(9_671, "Gold", "Ooredoo")] });
  await server.sync();
  const count = async (filter) => (await server.admin("query ($filter: PlanFilter) { plans(filter: $filter) { totalCount } }", { filter })).plans.totalCount;
  const ruleCount = async () => (await server.admin("{ priceRules { totalCount } }")).priceRules.totalCount;
  const page = await enter(t, server, "#plans", phone);
  await page.getByLabel("Tick this page").check();
  assert.ok(await page.evaluate(() => document.documentElement.scrollHeight) < 2200, "a plan takes a compact row");
  await press(page, "Take all 10,001 that match");
  await shows(page, "One change can take at most 10,000 plans");
  assert.equal(await page.getByRole("button", { name: "Set price" }).count(), 0);

  await page.getByLabel("Operator").selectOption("Mobilis");
  await shows(page, "30 plans");
  await page.getByLabel("Tick Mix 3", { exact: true }).check();
  await press(page, "Next");
  await page.getByLabel("Tick Mix 29").check();
  await press(page, "Hide");
  await saveAfter(page, "Hide · 2 plans", "Hide");
  assert.equal(await count({ availability: ["HIDDEN"], codes: ["Mix3", "Mix29"] }), 2);
  assert.equal(await count({ operators: ["Mobilis"] }), 28);

  await page.getByLabel("Operator").selectOption("Djezzy");
  await shows(page, "300 plans");
  const openPrice = async () => {
    await page.getByLabel("Tick this page").check();
    await press(page, "Take all 300 that match");
    await press(page, "Set price");
  };
  await openPrice();
  await page.getByLabel("Percent").fill("-1");
  await saveAfter(page, "300 plans’ prices move");
  assert.equal(await ruleCount(), 300);
  await openPrice();
  await press(page, "Remove their rules");
  await shows(page, "300 plans have a rule of their own");
  await saveAfter(page, "300 plans’ prices move", "Remove their rules");
  assert.equal(await ruleCount(), 0);
});

test("an owner replaces their own key and stays signed in; a lowered role loses its buttons; a revoked key stops", async (t) => {
  const server = await startReseller(t);
  await server.sync();
  const add = async (name, role) => (await server.admin("mutation ($name: String!, $role: Role!) { addStaffMember(name: $name, role: $role) { secret } }", { name, role })).addStaffMember.secret;
  const statusOf = async (key) => (await fetch(`${server.endpoint}?query={__typename}`, { headers: { authorization: `Bearer ${key}` } })).status;
  const [ownerKey, managerKey] = [await add("Amina", "OWNER"), await add("Karim", "MANAGER")];
  await server.admin(`mutation { setPriceList(code: "agents", name: "Agents") { errors { message } } }`);
  const { createPriceListKey } = await server.admin(`mutation { createPriceListKey(priceList: "agents", label: "Yacine") { secret } }`);

  const manager = await enter(t, server, "#prices", { key: managerKey });
  await press(manager, "Revoke");
  await saveAfter(manager, "stops working at once", "Revoke");
  assert.equal(await statusOf(createPriceListKey.secret), 401);
  await press(manager, /^Mobilis, Public/);
  await manager.getByLabel("Percent").fill("-1");
  await shows(manager, "3 plans’ prices move");

  const owner = await enter(t, server, "#staff", { key: ownerKey });
  await press(owner.getByRole("row", { name: "Amina" }), "Replace key");
  await press(topDialog(owner), "Replace key");
  const newKey = await owner.locator(".secret").inputValue();
  await press(owner, "Done");
  assert.deepEqual([await statusOf(ownerKey), await statusOf(newKey)], [401, 200]);
  await press(owner.getByRole("row", { name: "Karim" }), "Change role");
  await owner.getByRole("radio", { name: "Viewer" }).check();
  await saveAfter(owner, "Sees prices and costs");

  await press(manager, "Save");
  await shows(manager, "Your role does not allow this");
  await press(manager, "Cancel");
  await go(manager, "Promotions");
  await shows(manager, "Karim · Viewer");
  assert.equal(await manager.getByRole("button", { name: "Plan a promotion" }).count(), 0);
});

test("a commission is given in bulk over a colleague's, and removed; Undo waits for the later change to be undone", async (t) => {
  const server = await startReseller(t);
  await server.sync();
  await server.setPriceRule({ target: "operator:oneclickdz:Ooredoo", base: "COST", percent: "1" });
  const setCommission = (target, percent) => server.admin(`mutation ($target: ID!, $percent: Decimal) {
    applyChangeset(input: { edits: [{ setCommission: { target: $target, percent: $percent } }] }) { errors { message } } }`, { target, percent });
  await setCommission("operator:oneclickdz:Ooredoo", "2");

  const page = await enter(t, server, "#plans?search=gold");
  await page.getByLabel("Tick this page").check();
  await press(page, "Commission");
  await setCommission("plan:oneclickdz:G", "3");
  await page.getByLabel("Your commission").fill("4");
  await shows(topDialog(page).locator(".warnings"), "Gold 1000");
  assert.deepEqual(await topDialog(page).locator("dd").allTextContents(), ["3%", "4%"]);
  await press(page, "Go on with mine");
  await saveAfter(page, "2 plans’ prices move");
  await server.expectPrices({ G: "969.60", H: "1939.20" });

  await press(page, "Gold 1000");
  await press(page, "Change the commission");
  await press(page, "Remove commission");
  await shows(page, "It will follow the commission of 2%");
  await saveAfter(page, "DZD 989.80", "Remove commission");
  await server.expectPrices({ G: "989.80", H: "1939.20" });
  await press(page, "Close");

  await go(page, "Overview");
  const undo = (text) => press(page.locator(".activity tbody tr", { hasText: text }), "Undo");
  await undo("3% → 4%");
  await shows(page, "Undo that later change first");
  await press(page, "Cancel");
  await undo("4% → No commission");
  await saveAfter(page, "DZD 969.60", "Undo");
  await undo("3% → 4%");
  await saveAfter(page, "2 plans’ prices move", "Undo");
  await server.expectPrices({ G: "979.70", H: "1979.60" });
});
