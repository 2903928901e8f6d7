// Finding a plan in the demo's shop, which is a price list.

import assert from "node:assert/strict";
import { after, test } from "node:test";
import { launchBrowser } from "./support/browser.js";
import { proxyUnderPath } from "./support/proxy.js";
import { dynamicPlan, fixedPlan, startDemo } from "./support/server.js";
import { byID, expectPlans, find, mutate, openShop, quoteShows } from "./support/shop.js";

const browser = await launchBrowser();
after(() => browser.close());
const demo = await startDemo();
after(demo.stop);

const open = (t, options) => openShop(t, browser, demo.url, options);
const heading = (page, name) => page.getByRole("heading", { name }).waitFor();

test("an Algerian number finds its operator's plans, however it is typed and before it is whole", async (t) => {
  const page = await open(t);
  for (const [typed, operator] of [["06", "Mobilis"], ["+213 77 12", "Djezzy"], ["٠٥٥١ ٢", "Ooredoo"]]) {
    await find(page, typed);
    await expectPlans(page, demo, { operators: [operator] });
    await page.getByText("Keep typing").waitFor();
  }
  await find(page, "٠٦٦١ ٢٣ ٤٥ ٦٧");
  await expectPlans(page, demo, { operators: ["Mobilis"] });
  assert.equal(await page.locator("#notice").textContent(), "");

  const keepsTypedOrder = () => page.locator("#find").evaluate((box) => getComputedStyle(box).unicodeBidi === "bidi-override");
  assert.equal(await keepsTypedOrder(), true);
  await find(page, "باقة ٥٠٠");
  assert.equal(await keepsTypedOrder(), false);
});

test("an Indian number offers India's operators, whose plans have filters of their own", async (t) => {
  const page = await open(t);
  await find(page, "+91 98765 43210");
  await heading(page, "India: choose this number's operator");
  const { nodes } = (await demo.query(`{ operators(country: "IN") { nodes { code name plans { totalCount } } } }`)).operators;
  const onSale = nodes.filter(({ plans }) => plans.totalCount > 0);
  assert.deepEqual(await page.locator(".tile strong").allTextContents(), onSale.map(({ name }) => name));

  const { code, name } = onSale.find(({ name }) => name.endsWith("Mobile"));
  const filter = { operators: [code] };
  await page.getByRole("button", { name }).click();
  await expectPlans(page, demo, filter);
  const lastCategory = page.locator("#category .chip").last();
  await lastCategory.click();
  await page.locator("#category [aria-pressed=true]").waitFor();
  assert.ok((await lastCategory.boundingBox()).x < 320, "the chosen chip has slid out of view");
  await lastCategory.click();
  await page.getByLabel("Any validity").selectOption("MONTH");
  await page.locator("#search").fill("gb");
  Object.assign(filter, { search: "gb", validityDays: { gte: 8, lte: 31 } });
  await expectPlans(page, demo, filter);
  await page.getByLabel("Sort by").selectOption({ label: "Cheapest per GB" });
  await expectPlans(page, demo, filter, { sort: "PRICE_PER_GB_ASC" });
  assert.match(await page.locator(".card").first().textContent(), /GB.*₹[\d.]+ a day₹[\d.]+ a GB/);

  await find(page, "0661234567");
  await expectPlans(page, demo, { operators: ["Mobilis"] });
  assert.equal(await page.locator("#validity, [value=PRICE_PER_GB_ASC]").count(), 0);
});

test("other text is searched for, and the shop says when it searched for something else", async (t) => {
  const page = await open(t);
  await find(page, "500");
  await expectPlans(page, demo, { search: "500" });
  await find(page, "mobilos");
  await page.getByText("for “mobilis”, as nothing matches “mobilos”").waitFor();
  await find(page, "mobile");
  await expectPlans(page, demo, { search: "mobile" });
  await page.locator("#more-plans").click();
  await expectPlans(page, demo, { search: "mobile" }, { first: 48 });
});

test("Back, a reload and a link keep the operator, the filter and the open plan", async (t) => {
  const page = await open(t);
  await page.getByRole("button", { name: "Algeria" }).click();
  await byID(page, "operator:oneclickdz:Mobilis").click();
  await page.getByRole("button", { name: "Packs" }).click();
  await expectPlans(page, demo, { operators: ["Mobilis"], kinds: ["FIXED"] });
  await byID(page, fixedPlan).click();
  await quoteShows(page, "You pay");
  assert.equal(await page.locator("#order, #phone:visible").count(), 0);

  const sent = await open(t, { link: new URL(page.url()).hash });
  await sent.getByRole("button", { name: "Close" }).click();
  await sent.waitForURL((url) => !url.hash.includes("plan="));
  await expectPlans(sent, demo, { operators: ["Mobilis"], kinds: ["FIXED"] });

  await page.reload();
  await quoteShows(page, "You pay");
  await page.goBack();
  await page.getByRole("dialog").waitFor({ state: "hidden" });
  await page.locator("#search").fill("nosuchplan");
  await page.getByText("No plan matches.").waitFor();
  await page.getByRole("button", { name: "Packs", pressed: true }).waitFor();
  await page.goBack();
  await heading(page, "Choose an operator");
});

test("a link to what is gone, or with nonsense in it, still gives a shop", async (t) => {
  const page = await open(t, { link: "#operators=operator:oneclickdz:Gone%&plan=plan:oneclickdz:GONE" });
  await quoteShows(page, "not on sale");
  await page.getByText("That operator is no longer on sale.").waitFor();
  await page.goto(`${demo.url}/shop/#find=mix&sort=MARGIN_ASC&kind=x&validity=constructor&country=%00`);
  await expectPlans(page, demo, { search: "mix" });
});

test("the browser or the switch chooses the language, which picks the names", async (t) => {
  await mutate(demo, `setText(input: { target: "${fixedPlan}", locale: "fr", name: "Forfait malin" })`);
  await mutate(demo, `setText(input: { target: "operator:oneclickdz:Mobilis", locale: "ar", name: "موبيليس" })`);
  const page = await open(t, { locale: "fr-FR", link: "#find=0661234567" });
  assert.match(await byID(page, fixedPlan).textContent(), /^Forfait malin.*\d,00\sDA/);

  await page.getByLabel("Langue").selectOption("ar");
  await heading(page, "موبيليس");
  await page.goto(`${demo.url}/shop/#find=0661234567`);
  await heading(page, "موبيليس");
  assert.equal(await page.locator("html").getAttribute("dir"), "rtl");

  const lines = await byID(page, dynamicPlan).locator(".name bdi").evaluateAll((lines) => lines.map((line) => {
    const text = document.createRange();
    text.selectNodeContents(line);
    return { direction: getComputedStyle(line).direction, edge: Math.round(text.getBoundingClientRect().right) };
  }));
  assert.deepEqual(lines, [{ direction: "rtl", edge: lines[0].edge }, { direction: "ltr", edge: lines[0].edge }]);
});

test("a price and a promotion arrive by themselves", async (t) => {
  const id = "plan:oneclickdz:MIX1000_DJEZZY";
  const page = await open(t, { link: "#find=0771234567" });
  await demo.setPriceRule({ target: id, fixedPrice: "2000" });
  await byID(page, id).locator("s, strong", { hasText: "2,000.00" }).waitFor();

  const endsAt = new Date(Date.now() + 3_600_000).toISOString();
  await mutate(demo, `setPromotion(input: { name: "Spring sale", targets: ["${id}"], percentOff: "10", endsAt: "${endsAt}" })`);
  await byID(page, id).getByText("Spring sale").click();
  await quoteShows(page, /Spring sale.*2,000\.00You pay\D*1,800\.00/);
});

test("changes that come faster than answers do not keep the plans from showing", async (t) => {
  let fee = 0;
  // Each page of plans is overtaken by a change, and by the event that tells of it.
  const overtake = async (route) => {
    if (route.request().postData().includes("query Plans")) {
      await demo.setPriceRule({ target: dynamicPlan, base: "FACE_VALUE", fee: ++fee });
      await demo.setPriceRule({ target: dynamicPlan, base: "FACE_VALUE", fee: ++fee });
    }
    await route.continue();
  };
  const page = await open(t, { link: "#find=0661234567", prepare: (page) => page.route(demo.endpoint, overtake) });
  await byID(page, dynamicPlan).waitFor();
  await page.unrouteAll({ behavior: "wait" });
});

test("a number of a provider file's country leads to a plan that says what the recipient gets", async (t) => {
  const page = await open(t, { link: "#find=%2B2348031234567" });
  await heading(page, "Nigeria: choose this number's operator");
  await page.locator(".tile").first().click();
  await page.locator(".card", { hasText: "Receives" }).first().click();
  await quoteShows(page, /You pay\s*\$/);
});

test("the shop works behind a proxy that adds a path", async (t) => {
  const { url, strays } = await proxyUnderPath(t, demo);
  const page = await openShop(t, browser, url, { link: "?lang=fr" });
  await heading(page, "Choisissez un opérateur");
  assert.deepEqual(strays, []);
});

test("a provider's text is never read as HTML, and never widens the page", async (t) => {
  const markup = `<img src="x">${"W".repeat(80)}`;
  const page = await open(t);
  const overflows = (selector) => page.locator(selector).evaluate((element) => element.scrollWidth > element.clientWidth);
  await page.route(demo.endpoint, async (route) => {
    if (route.request().postData().includes("subscription {")) return route.continue();
    const reply = await (await route.fetch()).text();
    await route.fulfill({ json: JSON.parse(reply, (key, value) => (["name", "description"].includes(key) ? markup : value)) });
  });
  await find(page, "mobilis");
  await page.locator(".card", { hasText: markup }).first().click();
  await heading(page, markup);

  assert.equal(await page.locator("img").count(), 0);
  assert.equal(await overflows("html"), false);
  assert.equal(await overflows("dialog"), false);
  await page.unrouteAll({ behavior: "ignoreErrors" });
});

test("a failure hides the prices until a new try succeeds", async (t) => {
  const page = await open(t, { link: "#find=djezzy" });
  await page.route(demo.endpoint, (route) => route.fulfill({ status: 502, body: "Bad gateway" }));
  await find(page, "mix");
  await page.getByRole("alert").getByText("could not be loaded").waitFor();
  assert.equal(await page.locator(".card:visible").count(), 0);

  await page.unroute(demo.endpoint);
  await page.getByRole("button", { name: "Try again" }).click();
  await expectPlans(page, demo, { search: "mix" });
  assert.equal(await page.locator("#problem").textContent(), "");
});
