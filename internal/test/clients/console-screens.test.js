// Walks through the console's screens and dialogs, and checks each with axe.

import assert from "node:assert/strict";
import { readFile } from "node:fs/promises";
import { test } from "node:test";
import { accessibilityFaults, newVisitor, press, settled, signIn, startReseller, topDialog, topUps, widths } from "./support/console.js";
import { looks, takePicture } from "./support/pictures.js";

/** Puts something on every screen: a held change, an alert, two lists, a promotion and staff. */
async function makeBusy(server) {
  await server.sync();
  await server.admin(`mutation {
    setPriceList(code: "agents", name: "Agents") { errors { message } }
    createPriceListKey(priceList: "agents", label: "Yacine") { errors { message } }
    addStaffMember(name: "أمينة", role: MANAGER) { errors { message } }
    setPromotion(input: { name: "Ramadan", targets: ["operator:oneclickdz:Mobilis"], percentOff: 2, endsAt: "2099-03-01" }) { errors { message } }
  }`);
  await server.setPriceRule({ target: "operator:oneclickdz:Mobilis", base: "COST", percent: "7.5", fee: "1", roundUpTo: "0.5" });
  await server.setPriceRule({ target: "plan:oneclickdz:D", fixedPrice: "350" });
  server.vendor.plans = topUps.map((plan) => ({ ...plan, amount: plan.amount * 10 }));
  await server.sync();
}

for (const [language, width, colorScheme] of looks([["en", "wide"], ["fr", "phone", "dark"], ["ar", "phone"]])) {
  test(`axe finds nothing, and nothing is too wide: ${language}, ${width}`, async (t) => {
    const server = await startReseller(t, { settings: { PLANGRAPH_SHOP_NAME: "Kiosque El Amel" } });
    const words = JSON.parse(await readFile(new URL(`../../console/static/languages/${language}.json`, import.meta.url)));
    const page = await newVisitor(t, { ...widths[width], locale: language, colorScheme });
    const faults = [];

    async function check(name, isThere) {
      await page.locator(isThere).last().waitFor();
      await settled(page);
      const isTooWide = await page.evaluate(() => [document.documentElement, ...document.querySelectorAll("dialog")].some((box) => box.scrollWidth > box.clientWidth));
      faults.push(...[...(await accessibilityFaults(page)), ...(isTooWide ? ["too wide"] : [])].map((fault) => `${name}: ${fault}`));
      await takePicture(page, name, language, width);
    }
    const visit = (address) => page.goto(`${server.url}/admin/#${address}`);
    const choose = (key, within = page) => within.getByRole("button", { name: words[key], exact: true }).first().click();
    const close = () => press(topDialog(page), words.close);

    await visit("overview");
    await check("sign-in", "form");
    await signIn(page, server.token);
    await check("empty", ".numbered");
    await makeBusy(server);
    await page.reload();
    await check("overview", ".activity");
    await choose("held.read");
    await check("held-change", "dialog li");
    await close();
    await choose("activity.details");
    await check("changeset", "dialog table");
    await choose("activity.undo", topDialog(page));
    await check("undo", "dialog .short");

    await visit("plans");
    await page.getByLabel(words["bulk.tickPage"]).check();
    await check("plans", ".bulk");
    await visit("plans?plan=plan:oneclickdz:C");
    await check("plan", ".steps");
    await page.locator(".chart").scrollIntoViewIfNeeded();
    await check("plan-steps", ".chart");
    await choose("rename");
    await check("rename", "form");

    await visit("prices");
    await check("prices", ".grid");
    await page.locator(`[data-key="provider:oneclickdz:public"]`).click();
    await page.getByLabel(words["rule.percent"]).fill("50");
    await check("rule", "dialog .warnings");
    await choose("preview.goOn");
    await check("second-step", "dialog + dialog");
    await close();
    await server.setPriceRule({ target: "provider:oneclickdz", base: "FACE_VALUE", percent: "-1" });
    await page.getByLabel(words["rule.percent"]).fill("-2");
    await check("conflict", "dialog dl");
    await close();
    await page.locator(".cell.missing").last().click();
    await topDialog(page).locator("input").last().fill("1.000");
    await check("commission", ".question button");
    await close();
    await choose("lists.makeKey");
    await topDialog(page).locator("input").fill("Nadia");
    await page.keyboard.press("Enter");
    await check("new-key", ".secret");

    await visit("promotions");
    await check("promotions", ".cards");
    await choose("promotions.edit");
    await check("promotion", ".chosen");

    await visit("sheets");
    const upload = (text) => page.getByLabel(words["sheets.file"]).setInputFiles({ name: "prix.csv", mimeType: "text/csv", buffer: Buffer.from(text) });
    await upload("Code;Prix\nC;abc\nZ;5");
    await check("sheet-faults", ".problems");
    await upload("Code;Prix;Remarque\nC;3000;\nE;495;ok");
    await check("sheet-preview", ".warnings");

    await visit("staff");
    await check("staff", ".staff");
    await choose("staff.add");
    await check("new-member", "form");
    await page.context().clearCookies();
    await topDialog(page).locator("input").first().fill("Samir");
    await page.keyboard.press("Enter");
    await page.locator("dialog.entrance").waitFor();
    faults.push(...(await accessibilityFaults(page)));

    assert.deepEqual(faults, []);
  });
}
