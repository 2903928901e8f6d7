// Quotes, orders and agents' links, in a real shop.

import assert from "node:assert/strict";
import { after, test } from "node:test";
import { launchBrowser } from "./support/browser.js";
import { startServer } from "./support/server.js";
import { byID, mutate, openShop, quoteShows } from "./support/shop.js";
import { startVendor } from "./support/vendor.js";

const awkwardName = "Mix 100% & {price} #1 + é?";
const [pack, topUp] = ["plan:oneclickdz:MIX", "plan:oneclickdz:ANY"];
const vendor = await startVendor(
  [{ code: "MIX", name: awkwardName, operator: "Mobilis", amount: 500, isEnabled: true, cost: 0.9 }],
  [{ code: "ANY", name: "Flexy", operator: "Mobilis", min_amount: 40, max_amount: 3999, isEnabled: true, cost: 0.9 }],
);
after(vendor.stop);
const orderURL = "https://checkout.example/buy/{plan}?amount={amount}&price={price}&phone={phone}&text={text}";
const shop = await startServer({ settings: { ...vendor.settings, PLANGRAPH_SHOP_NAME: "El Amel", PLANGRAPH_SHOP_ORDER_URL: orderURL } });
after(shop.stop);
const browser = await launchBrowser();
after(() => browser.close());

await mutate(shop, "syncProvider(provider: ONECLICKDZ)");
await mutate(shop, `setPriceList(code: "agents", name: "Agents")`);
await shop.setPriceRule({ target: "provider:oneclickdz", base: "FACE_VALUE", percent: "2" });
await shop.setPriceRule({ target: pack, priceList: "agents", fixedPrice: "475" });

const open = (t, options) => openShop(t, browser, shop.url, options);
const newKey = () => mutate(shop, `createPriceListKey(priceList: "agents", label: "Karim")`, "secret key { id }");

async function orderOf(page) {
  const url = new URL(await page.locator("#order[href]").getAttribute("href"));
  return { plan: decodeURIComponent(url.pathname.split("/")[2]), hash: url.hash, ...Object.fromEntries(url.searchParams) };
}

test("an order holds the quote, and only while the quote is that of what was typed", async (t) => {
  const page = await open(t, { link: "#find=0661234567" });
  assert.equal(await page.title(), "El Amel");
  assert.doesNotMatch(await page.content(), /invented/);
  await byID(page, topUp).click();

  for (const [amount, shown] of [["5", "from DZD 40.00 to"], ["10.50", "whole amount"]]) {
    await page.locator("#amount").fill(amount);
    await quoteShows(page, shown);
    assert.equal(await page.locator("#order").getAttribute("href"), null);
  }
  await page.locator("#amount").fill("١٬٠٠٠");
  await quoteShows(page, /Value\D*1,000\.00Fee\D*20\.00You pay\D*1,020\.00/);
  const { text, ...order } = await orderOf(page);
  assert.deepEqual(order, { plan: topUp, amount: "1000.00", price: "1020.00", phone: "0661234567", hash: "" });
  assert.match(text, /Flexy\nOperator: Mobilis\nNumber: 0661234567\nValue: DZD\s1,000\.00\nPrice: DZD\s1,020\.00/);

  const linkAtOnce = await page.evaluate(() => {
    document.getElementById("amount:200").click();
    return document.getElementById("order").getAttribute("href");
  });
  assert.equal(linkAtOnce, null);
  assert.equal((await orderOf(page)).price, "204.00");

  await shop.setPriceRule({ target: topUp, base: "FACE_VALUE", percent: "-5" });
  await quoteShows(page, /You save\D*10\.00You pay\D*190\.00/);
  assert.equal((await orderOf(page)).price, "190.00");
  await mutate(shop, `setHidden(target: "${topUp}", hidden: true)`);
  await quoteShows(page, "not on sale");
  assert.equal(await page.locator("#order").getAttribute("href"), null);
});

test("in Arabic, a wrong number is refused, and Order opens the link with each value escaped", async (t) => {
  const page = await open(t, { locale: "ar", link: `#plan=${pack}` });
  await page.locator("#phone").fill("0771234567");
  await page.locator("#phone-problem", { hasText: "Djezzy" }).waitFor();
  assert.equal(await page.locator("#order").getAttribute("href"), null);

  await page.locator("#phone").fill("+213 ٦٦١ 23 45 67");
  const { text, ...order } = await orderOf(page);
  assert.deepEqual(order, { plan: pack, amount: "500.00", price: "510.00", phone: "0661234567", hash: "" });
  assert.equal(text.split("\n")[0], `مرحبًا، أريد أن أطلب: ${awkwardName}`);

  await page.context().route("https://checkout.example/**", (route) => route.fulfill({ body: "a checkout" }));
  const [opened] = await Promise.all([page.context().waitForEvent("page"), page.locator("#order").click()]);
  await opened.waitForURL(await page.locator("#order").getAttribute("href"));
});

test("an agent's link gives the list's prices, through POSTs that keep the key out of every URL", async (t) => {
  const { secret, key } = await newKey();
  const requests = [];
  const page = await open(t, { link: `#key=${secret}`, prepare: (page) => page.on("request", (request) => requests.push(request)) });
  await page.locator("#language").selectOption("fr");
  await page.getByText("Vos prix : Agents").waitFor();
  await page.getByRole("button", { name: "Mobilis" }).click();
  await byID(page, pack).click();
  await quoteShows(page, /Vous économisez\D*25,00.*Vous payez\D*475,00/);
  const order = await orderOf(page);
  assert.equal(order.price, "475.00");
  assert.match(order.text, /Liste de prix\s: Agents/);

  const urls = requests.map((request) => request.url().split("#")[0]);
  assert.ok(![...urls, JSON.stringify(order), shop.output()].some((text) => text.includes(secret)));
  const calls = requests.filter((request) => request.url().includes("/graphql"));
  assert.deepEqual(new Set(calls.map((call) => `${call.method()} ${call.headers().authorization}`)), new Set([`POST Bearer ${secret}`]));

  await mutate(shop, `revokePriceListKey(id: "${key.id}")`);
  await quoteShows(page, "révoquée");
  assert.equal(await page.locator("#order[href], .card:visible").count(), 0);
  await page.reload();
  await page.getByRole("alert").getByText("révoquée").waitFor();
  assert.equal(await page.locator(".card, .tile").count(), 0);
});

test("a key that is cut short, or dropped by a proxy, never gives the public's prices", async (t) => {
  const page = await open(t, { link: "#find=0661234567" });
  for (const broken of ["", "é%0A"]) {
    await Promise.all([page.waitForEvent("load"), page.evaluate((hash) => (location.hash = hash), `#key=${broken}&find=0661234567`)]);
    await page.getByRole("alert").getByText("no longer works").waitFor();
    assert.equal(await page.locator(".card").count(), 0);
  }

  const dropKey = (route) => route.continue({ headers: { ...route.request().headers(), authorization: undefined } });
  const agent = await open(t, { link: `#key=${(await newKey()).secret}&find=0661234567`, prepare: (page) => page.route(shop.endpoint, dropKey) });
  await agent.getByRole("alert").getByText("did not reach the shop").waitFor();
  assert.equal(await agent.locator(".card").count(), 0);
});
