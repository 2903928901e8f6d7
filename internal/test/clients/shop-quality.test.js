// The shop's weight, steadiness and accessibility.

import assert from "node:assert/strict";
import { after, test } from "node:test";
import axe from "axe-core";
import { launchBrowser } from "./support/browser.js";
import { looks, takePicture } from "./support/pictures.js";
import { dynamicPlan, startServer } from "./support/server.js";
import { desktopSize, mutate, openShop, phoneSize } from "./support/shop.js";

const browser = await launchBrowser();
after(() => browser.close());
const demo = await startServer({ flags: ["--demo"], settings: { PLANGRAPH_SHOP_NAME: "El Amel", PLANGRAPH_SHOP_ORDER_URL: "tel:+213550000000" } });
after(demo.stop);
const { secret } = await mutate(demo, `createPriceListKey(priceList: "agents", label: "Karim")`, "secret");

test("the first screen is under 100 KB, all from the shop itself, and nothing on it moves", async (t) => {
  for (const [locale, viewport, link] of [["ar", phoneSize, ""], ["fr", phoneSize, `#key=${secret}&find=0661234567`], ["en", desktopSize, "#find=mobile"]]) {
    const origins = new Set();
    const prepare = async (page) => {
      page.on("request", (request) => origins.add(new URL(request.url()).origin));
      // The answers wait for a paint, as on a slow network. Otherwise there might be nothing yet that could move.
      await page.route(demo.endpoint, async (route) => {
        await page.waitForFunction(() => performance.getEntriesByType("paint").length > 0).then(() => route.continue(), () => {});
      });
    };
    const page = await openShop(t, browser, demo.url, { locale, viewport, link, prepare });
    const { bytes, shifts } = await page.evaluate(async () => {
      await new Promise((painted) => requestAnimationFrame(() => requestAnimationFrame(painted)));
      const observer = new PerformanceObserver(() => {});
      observer.observe({ type: "layout-shift", buffered: true });
      const loads = [...performance.getEntriesByType("navigation"), ...performance.getEntriesByType("resource")];
      return { bytes: loads.reduce((sum, load) => sum + load.transferSize, 0), shifts: observer.takeRecords().map(({ value }) => value) };
    });
    t.diagnostic(`${locale}: ${bytes} bytes`);
    assert.ok(bytes > 10_000 && bytes < 100_000, `${bytes} bytes`);
    assert.deepEqual(shifts, []);
    assert.deepEqual([...origins], [demo.url]);
  }
});

for (const [locale, width, colorScheme] of looks([["ar", "phone", "light"], ["fr", "wide", "dark"]])) {
  test(`axe finds nothing on any screen: ${locale}, ${width}`, async (t) => {
    const page = await openShop(t, browser, demo.url, { locale, viewport: width === "phone" ? phoneSize : desktopSize, colorScheme });
    const screens = [
      ["operators", "", ".tile"],
      ["plans", `key=${secret}&find=mobile`, "#validity"],
      ["subscriptions", "subscriptions=all", "#frequency"],
      ["quote", `find=0661234567&plan=${dynamicPlan}`, "#order[href]"],
      ["wrong-number", `find=0771234567&plan=${dynamicPlan}`, "#phone-problem:not(:empty)"],
      ["revoked", "key=revoked", "#problem p"],
    ];
    for (const [view, link, ready] of screens) {
      await page.goto("about:blank");
      await page.goto(`${demo.url}/shop/#${link}`);
      await page.locator(ready).first().waitFor();
      await takePicture(page, `shop-${view}`, locale, width);
      await page.evaluate(axe.source);
      const { violations } = await page.evaluate(() => window.axe.run({ preload: false }));
      assert.deepEqual(violations.map(({ id, nodes }) => `${link}: ${id} at ${nodes[0].target}`), []);
      assert.equal(await page.locator("html").evaluate((html) => html.scrollWidth > html.clientWidth), false);
    }
  });
}
