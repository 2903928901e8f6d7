// What holds on all of the console's screens: addresses, sessions, languages and typed numbers.

import assert from "node:assert/strict";
import { test } from "node:test";
import { enter, followLink, go, newVisitor, press, saveAfter, shows, signIn, startReseller, topDialog, topUp } from "./support/console.js";
import { startDemo, startServer } from "./support/server.js";

test("each view, filter and open plan has an address, for Back, a reload and a link", async (t) => {
  const server = await startReseller(t, { plans: Array.from({ length: 60 }, (_, i) => topUp(`P${i}`, `${i < 30 ? "Mix" : "Gold"} ${i}`, "Mobilis", 100 + i)) });
  await server.sync();
  const page = await enter(t, server);
  await go(page, "Plans");
  await page.getByLabel("Search").fill("gol");
  await page.waitForURL(/search=gol$/);
  await page.getByLabel("Search").fill("gold");
  await page.waitForURL(/search=gold$/);
  await page.getByLabel("Sort by").selectOption("Highest price");
  await shows(page.locator("tbody tr").first(), "Gold 59");
  await press(page, "Next");
  await press(page, "Gold 30");
  await press(page, "Set price");
  await page.getByLabel("Percent").waitFor();

  const colleague = await enter(t, server, new URL(page.url()).hash);
  await colleague.getByRole("heading", { name: "Gold 30" }).waitFor();
  await press(colleague, "Close");
  await colleague.reload();
  await shows(colleague, "Page 2");
  assert.deepEqual([await colleague.getByLabel("Search").inputValue(), await colleague.getByRole("dialog").count()], ["gold", 0]);

  const back = async (isThere) => {
    await page.goBack();
    await isThere();
  };
  await back(() => page.getByLabel("Percent").waitFor({ state: "detached" }));
  assert.equal(await page.getByRole("dialog").count(), 1);
  await back(() => page.getByRole("dialog").waitFor({ state: "detached" }));
  await back(() => shows(page, "Page 1"));
  await back(() => shows(page.locator("tbody tr").first(), "Gold 30"));
  await back(() => shows(page, "60 plans"));
  await back(() => shows(page, "All is well"));

  await page.goto(`${server.url}/admin/#plans?plan=nonsense`);
  await shows(page, "No plan has this address");
});

test("by keyboard a rule is changed, though the session ends in the middle of the form", async (t) => {
  const server = await startReseller(t);
  await server.sync();
  const page = await enter(t, server, "#prices");
  await page.getByRole("button", { name: /^OneClickDz, Public/ }).waitFor();
  const keys = async (...names) => {
    for (const name of names) await page.keyboard.press(name);
  };
  await keys("Tab", "Tab", "Tab", "Tab", "Tab", "Tab", "Tab", "Enter"); // the search, the grid, and the provider's and Djezzy's cells
  await page.getByRole("heading", { name: "Djezzy · Public" }).waitFor();
  await keys("Tab", "Tab", "-", "3");
  await shows(page, "3 plans’ prices move");
  await page.context().clearCookies();
  await keys("Enter");
  await shows(page, "You were signed out");
  await keys("Escape", "Escape");
  await signIn(page, server.token);
  await page.locator(":focus", { hasText: "Face value − 3%" }).waitFor();
  await server.expectPrices({ D: "388.00" });
});

test("numbers are read as a sheet reads them, and one with two readings is asked about", async (t) => {
  const server = await startReseller(t);
  await server.sync();
  const page = await enter(t, server, "#plans?plan=plan:oneclickdz:G");

  const spellings = {
    "2.5": ["2.5", "2,5", "2,5 %", "2.5%", "+2.50", "٢٫٥", "٢,٥٪", "۲٫۵", "२.५", "２．５", "%2,5", "\u200f2,5\u200e", "2،5"],
    "-2": ["-2", "−2", "–2", "- 2", "(2)", "\u061c-٢"],
    "0.125": ["0,125", ".125"],
    0: ["0", "0,00", "-0"],
    500: ["٥٠٠", "500 دج", "500.", "0500"],
    990: ["₹990", "Rs. 990/-", "990 dinars", "$990", "990 xof"],
    1050: ["1 050", "1\u202f050", "1'050", "١٬٠٥٠", "1.050,00 DA", "DZD 1,050.00", "\u200f1.050,00\u00a0د.ج.\u200f"],
    1000000: ["1,000,000", "1.000.000", "10,00,000"],
    "123456789012345.678901": ["123456789012345.678901"],
    "1 or 1000": ["1.000", "1,000", "١,٠٠٠"],
    "": ["abc", "1e3", "1,2,3", "1 2", "10 00", "1.000.5", "--2", "5¹", "½", "5-6", "-", "NaN", "1,000 000", "DA 5 DA", "5 GB", "5 constructor"],
  };
  for (const [meaning, texts] of Object.entries(spellings)) {
    const read = await page.evaluate(async (all) => all.map((await import("./spelling.js")).readSpelling), texts);
    for (const [i, text] of texts.entries()) assert.equal(read[i].readings.join(" or "), meaning, text);
  }

  await press(page, "Set price");
  await page.getByLabel("Percent").fill("5 DA");
  await shows(page, "is an amount, but this field takes a percentage");
  await page.getByLabel("Start from").selectOption("A fixed price");
  await page.getByLabel("Price (DZD)").fill("₹990");
  await shows(page, "“₹990” is not an amount in DZD");
  await page.getByLabel("Price (DZD)").fill("1.000");
  await shows(page, "“1.000” can mean 1 or 1000");
  assert.ok(await page.getByRole("button", { name: "Save" }).isDisabled());
  await press(page, "1000");
  await saveAfter(page, "No price moves");
  assert.deepEqual((await server.admin("{ priceRules { nodes { fixedPrice } } }")).priceRules.nodes, [{ fixedPrice: "1000.00" }]);
});

test("the browser chooses the language until the switch does, also for what the server says", async (t) => {
  const server = await startReseller(t);
  await server.sync();
  await server.admin(`mutation { setText(input: { target: "plan:oneclickdz:H", locale: "fr", name: "Or 2000" }) { errors { message } } }`);
  const page = await enter(t, server, "#plans?search=2000", { locale: "fr-FR" });
  await shows(page.getByRole("row", { name: "Or 2000" }), /^2\s000,00\sDA$/);

  await page.getByLabel("Langue").selectOption("العربية");
  await shows(page.getByRole("row", { name: "Gold 2000" }), /2\.000,00\sد\.ج/);
  assert.deepEqual(await page.evaluate(() => [document.documentElement.lang, document.dir]), ["ar", "rtl"]);
  await shows(page, "عرض واحد");
  await press(page, "Gold 2000");
  await press(page, "تحديد السعر");
  await page.getByLabel("النسبة المئوية").fill("٥٠");
  assert.match(await topDialog(page).locator(".warnings p").first().innerText(), /^\p{Script=Arabic}/u);
  await page.getByLabel("النسبة المئوية").fill("5000");
  assert.doesNotMatch(await topDialog(page).getByRole("alert").innerText(), /[a-z]{3}/);

  const german = await newVisitor(t, { locale: "de-DE" });
  await german.goto(`${server.url}/admin`);
  await shows(german, "Your key");
});

test("the demo's link signs in and leaves no secret behind, and only the console's GraphiQL is signed in", async (t) => {
  const demo = await startDemo();
  t.after(demo.stop);
  const [link, secret] = /http\S+#sign-in=(\S+)/.exec(demo.output());
  const page = await newVisitor(t);
  await page.goto(link);
  await page.getByRole("heading", { name: "Overview" }).waitFor();
  assert.equal(page.url(), `${demo.url}/admin/`);
  assert.equal(demo.output().split(secret).length, 2, "the secret is printed once");
  assert.ok(!demo.output().includes(demo.token));

  // This is the URL that GraphiQL itself asks.
  const errorIn = (tab) => tab.evaluate(async () => (await (await fetch("graphql?query={priceLists{code}}")).json()).errors?.[0].extensions.code);
  const explorer = await followLink(page, page.getByRole("link", { name: "GraphiQL" }));
  await explorer.waitForLoadState();
  assert.equal(await errorIn(explorer), undefined);
  await explorer.goto(demo.url);
  assert.equal(await errorIn(explorer), "UNAUTHENTICATED");
});

test("with no admin token, the page says how to set one", async (t) => {
  const server = await startServer({ settings: { PLANGRAPH_ADMIN_TOKEN: "", PLANGRAPH_DATABASE: "plans.db" } });
  t.after(server.stop);
  const page = await newVisitor(t);
  await page.goto(`${server.url}/admin`);
  await shows(page, "PLANGRAPH_ADMIN_TOKEN=");
});
