import assert from "node:assert/strict";
import { test } from "node:test";
import {
  accessibilityFaults, followLink, go, html, newVisitor, phone, press, saveAfter, sectionOf, settled, shows, signIn, startReseller, topDialog,
} from "./support/console.js";
import { proxyUnderPath } from "./support/proxy.js";

test("a week of an owner, a manager and a viewer, behind a proxy that adds a path", async (t) => {
  const server = await startReseller(t, {
    settings: { PLANGRAPH_SHOP_NAME: "Kiosque El Amel", PLANGRAPH_SHOP_ORDER_URL: "https://orders.example/new?plan={plan}&price={price}&phone={phone}&text={text}" },
  });
  const proxy = await proxyUnderPath(t, server);
  const [owner, manager, viewer] = await Promise.all([1, 2, 3].map(() => newVisitor(t, { timezoneId: "Africa/Algiers" })));
  const keys = {};
  let shopLink, agentLink;

  await t.test("the installer adds the staff, and the owner fetches the plans", async () => {
    await owner.goto(`${proxy.url}/admin`);
    await signIn(owner, "not the token");
    await shows(owner, "That is no valid key");
    await signIn(owner, server.token);
    await go(owner, "Staff");
    const [cookie] = await owner.context().cookies();
    assert.deepEqual([cookie.path, cookie.httpOnly, cookie.sameSite], ["/plans/admin", true, "Strict"]);
    for (const [name, role] of Object.entries({ Amina: "Owner", Karim: "Manager", Samir: "Viewer" })) {
      await press(owner, "Add a person");
      await topDialog(owner).getByLabel(/^Name/).fill(name);
      await owner.getByRole("radio", { name: role }).check();
      await press(owner, "Save");
      keys[name] = await owner.locator(".secret").inputValue();
      await press(owner, "Done");
    }
    await go(owner, "Overview");
    await press(owner, "Sign out");
    await signIn(owner, keys.Amina);
    await shows(owner, "Amina · Owner");

    await shows(owner, "Here is how to start");
    await press(owner.locator(".numbered"), "Sync now");
    await shows(owner, "8 plans are on sale");
    await shows(owner, `${html} 100`);
    shopLink = await owner.getByLabel("Your shop’s link").inputValue();
    assert.equal(shopLink, `${proxy.url}/shop/`);
  });

  await t.test("the manager gives a discount, and is asked for the commission", async () => {
    await manager.goto(`${proxy.url}/admin/#prices`);
    await signIn(manager, keys.Karim);
    await manager.getByRole("button", { name: "Ooredoo, Commission: Enter commission" }).waitFor();
    assert.equal(await manager.getByRole("link", { name: "Staff" }).count(), 0);
    await press(manager, /^Ooredoo, Public/);
    await manager.getByLabel("Then").selectOption("Take off");
    await manager.getByLabel("Percent").fill("2");
    await shows(topDialog(manager).locator(".warnings"), /commission/);
    await manager.getByLabel("Your commission").fill("4%");
    await saveAfter(manager, "DZD 1,960.00");
    await manager.getByRole("button", { name: "Ooredoo, Commission: 4%" }).waitFor();
    await server.expectPrices({ G: "980.00", H: "1960.00" });
  });

  await t.test("50 is typed for 5, and is caught", async () => {
    await press(manager, /^Mobilis, Public/);
    await manager.getByLabel("Start from").selectOption("Cost");
    await manager.getByLabel("Percent").fill("50");
    await shows(manager, "2 warnings");
    await manager.keyboard.press("Enter");
    await shows(topDialog(manager), "Is this what you mean?");
    await shows(topDialog(manager), /DZD\s\d00\.00 → DZD\s(135|270|405)\.00/);
    await manager.keyboard.press("Enter"); // a second Enter goes back
    await manager.getByText("Is this what you mean?").waitFor({ state: "detached" });
    await server.expectPrices({ A: "100.00" });
    await manager.getByLabel("Percent").fill("5");
    await saveAfter(manager, "DZD 94.50");
    await server.expectPrices({ A: "94.50", C: "283.50" });
  });

  await t.test("two people edit one rule", async () => {
    await go(owner, "Prices");
    for (const [page, percent] of [[owner, "8"], [manager, "6"]]) {
      await press(page, /^Mobilis, Public/);
      await page.getByLabel("Percent").fill(percent);
      await shows(page, "3 plans’ prices move");
    }
    await saveAfter(manager, "DZD 95.40");
    await press(owner, "Save");
    await shows(owner, /Changed by Karim at \d+ \w+ \d{4}, \d\d:\d\d/);
    assert.deepEqual(await topDialog(owner).locator("dd").allTextContents(), ["Cost + 6%", "Cost + 8%"]);
    assert.equal(await owner.getByLabel("Percent").inputValue(), "8");
    await server.expectPrices({ A: "95.40" });
    await press(owner, "Go on with mine");
    await saveAfter(owner, "DZD 97.20");
    await server.expectPrices({ A: "97.20" });
  });

  await t.test("the manager prices all that match, and the owner undoes it", async () => {
    const before = await server.prices();
    await go(manager, "Plans");
    await manager.getByLabel("Search").fill("hayla");
    await shows(manager.getByRole("main"), "3 plans");
    await manager.getByLabel("Tick Hayla 400").check();
    await press(manager, "Take all 3 that match");
    await press(manager, "Set price");
    await manager.getByLabel("Then").selectOption("Take off");
    await manager.getByLabel("Percent").fill("2,5");
    await saveAfter(manager, "DZD 585.00");
    await server.expectPrices({ C: "291.60", D: "390.00", E: "487.50", F: "585.00" });

    await go(owner, "Overview");
    const latest = sectionOf(owner, "Activity").locator("tbody tr").first();
    await shows(latest, "3 edits in all");
    await shows(latest, "Karim");
    await press(latest, "Undo");
    await saveAfter(owner, "3 plans’ prices move", "Undo");
    await shows(owner, "Undone by Amina");
    assert.deepEqual(await server.prices(), before);
  });

  await t.test("the owner gives agents a better price, and a link", async () => {
    await go(owner, "Prices");
    await press(owner, "New list");
    await owner.getByLabel("Name").fill("Agents");
    await saveAfter(owner, "has the public prices");
    await press(owner, /^Ooredoo, Agents/);
    await owner.getByLabel("Start from").selectOption("Cost");
    await owner.getByLabel("Then").selectOption("Add");
    await owner.getByLabel("Percent").fill("1");
    await saveAfter(owner, "DZD 969.60");
    await press(owner, "Make a key");
    await owner.getByLabel("Who is it for?").fill(html);
    await owner.keyboard.press("Enter");
    agentLink = await owner.getByLabel("The agent’s link").inputValue();
    assert.equal(agentLink, `${shopLink}#key=${await owner.getByLabel(/^Key/).inputValue()}`);
    await press(owner, "Done");
    const preview = await followLink(owner, owner.locator(".card", { hasText: "Agents" }).getByRole("link"));
    assert.equal(preview.url(), `${proxy.url}/admin/preview/agents/shop/`);
    await preview.close();

    await go(manager, "Prices");
    await manager.getByRole("button", { name: "Make a key" }).waitFor();
    assert.equal(await manager.getByRole("button", { name: "Delete" }).count(), 0);
  });

  await t.test("the viewer learns why a price is what it is, and has no button that changes anything", async () => {
    await viewer.goto(`${proxy.url}/admin/#plans?plan=plan:oneclickdz:G`);
    await signIn(viewer, keys.Samir);
    await shows(viewer.locator(".steps"), "You keep");
    const steps = (await viewer.locator(".steps li").allInnerTexts()).map((step) => step.replace(/\s+/g, " "));
    assert.deepEqual(steps, [
      "Face value DZD 1,000.00",
      "Cost DZD 960.00 Face value less your commission of 4%. Set on the operator Ooredoo.",
      "Rule DZD 980.00 Face value − 2%, on the list “Public”. Set on the operator Ooredoo.",
      "Price DZD 980.00 You keep DZD 20.00, or 2.04% of the price.",
    ]);
    await shows(topDialog(viewer).getByRole("row", { name: /Price · Public/ }), "Karim");

    const controls = new Set();
    const noteControls = async () => {
      await settled(viewer);
      for (const label of await viewer.locator("button:not(.name), input[type=checkbox], input[type=file]").allTextContents()) controls.add(label);
    };
    await noteControls();
    await press(viewer, "Close");
    for (const screen of ["Overview", "Plans", "Prices", "Promotions", "Sheets"]) {
      await go(viewer, screen);
      await viewer.getByRole("heading", { name: screen, level: 1 }).waitFor();
      await noteControls();
    }
    assert.deepEqual([...controls].sort(), ["Copy", "Details", "Download", "Next", "Previous", "Sign out", "×"]);
  });

  /** Orders a plan for a number as a visitor of the shop does, and gives what the reseller's checkout is told. */
  async function order(link, locale, number, code) {
    const page = await newVisitor(t, { ...phone, locale });
    await page.goto(link);
    await page.locator("#find").fill(number);
    await page.locator(`[id="plan:oneclickdz:${code}"]`).click();
    const href = await page.locator("#order[href]").getAttribute("href");
    assert.equal(await page.locator("html").getAttribute("lang"), locale.split("-")[0]);
    assert.deepEqual(await accessibilityFaults(page), []);
    return Object.fromEntries(new URL(href).searchParams);
  }

  await t.test("a customer orders in Arabic, and an agent in French", async () => {
    const customer = await order(shopLink, "ar-DZ", "٠٥٥٠١٢٣٤٥٦", "G");
    assert.deepEqual([customer.plan, customer.price], ["plan:oneclickdz:G", "980.00"]);
    assert.match(customer.phone, /550123456$/);
    assert.match(customer.text, /\p{Script=Arabic}{3}/u);
    const agent = await order(agentLink, "fr-DZ", "05 50 12 34 56", "G");
    assert.equal(agent.price, "969.60");
    assert.match(agent.text, /969,60/);
  });

  await t.test("the manager leaves, and their name stays", async () => {
    await go(owner, "Staff");
    await press(owner.getByRole("row", { name: "Karim" }), "Remove");
    await saveAfter(owner, "Their key stops working", "Remove");
    await go(manager, "Plans");
    await shows(manager, "You were signed out");
    await signIn(manager, keys.Karim);
    await shows(manager, "That is no valid key");
    await go(owner, "Overview");
    await shows(sectionOf(owner, "Since this time yesterday"), "Amina");
    await owner.goto(`${proxy.url}/admin/#plans?plan=plan:oneclickdz:G`);
    await shows(topDialog(owner), "Karim");
    assert.deepEqual(proxy.strays.filter((url) => url !== "/favicon.ico"), []);
  });
});
