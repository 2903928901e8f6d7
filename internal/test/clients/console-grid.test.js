import assert from "node:assert/strict";
import { mkdtemp, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { test } from "node:test";
import { enter, go, press, saveAfter, settled, shows, startReseller, widths } from "./support/console.js";
import { looks, takePicture } from "./support/pictures.js";

/** Writes 30 providers as files, with 700 operators among them: 120 for the first, and 20 for each other. None states a cost. */
async function writeProviders(t) {
  const folder = await mkdtemp(join(tmpdir(), "plangraph-providers-"));
  t.after(() => rm(folder, { recursive: true }));
  const slugs = Array.from({ length: 30 }, (_, i) => `wholesaler${i + 10}`);
  for (const [i, slug] of slugs.entries()) {
    const rows = Array.from({ length: i === 0 ? 120 : 20 }, (_, j) => `P${j},Network ${i + 10}x${j + 100},1000`);
    await writeFile(join(folder, `${slug}.csv`), ["code,operator,faceValue", ...rows, ""].join("\n"));
    await writeFile(join(folder, `${slug}.yaml`), `name: Wholesaler ${i + 10}\ncurrency: INR\ncountry: IN\nsource: { file: ${slug}.csv }\n`);
  }
  return { folder, slugs };
}

test("with 30 providers and 700 operators, the grid starts with the providers, and both it and the plans' filter lead to any operator", async (t) => {
  const { folder, slugs } = await writeProviders(t);
  const server = await startReseller(t, { settings: { PLANGRAPH_PROVIDERS_DIR: folder, ONECLICKDZ_API_KEY: "", ONECLICKDZ_BASE_URL: "" } });
  for (const slug of slugs) await server.admin("mutation ($id: ID) { syncProvider(id: $id) { run { status } } }", { id: `provider:${slug}` });
  assert.equal((await server.admin("{ operators { totalCount } }")).operators.totalCount, 700);

  const page = await enter(t, server, "#prices");
  const rows = page.locator(".grid tbody tr");
  await press(page, "Wholesaler 10, Commission: Enter commission");
  assert.equal(await rows.count(), 30);
  await page.getByLabel("Your commission").fill("3");
  await saveAfter(page, "No price moves");

  await page.getByRole("link", { name: "Operators of Wholesaler 10" }).click();
  await press(page, "Next");
  await page.getByRole("button", { name: "Network 10x125, Commission: follows 3%" }).waitFor();
  assert.equal(await rows.count(), 26);

  await page.getByLabel(/^Provider/).selectOption("All providers");
  await page.getByLabel("Find an operator").fill("39x119");
  await shows(rows, "Network 39x119");
  assert.deepEqual(await rows.locator("th bdi").allInnerTexts(), ["Wholesaler 39", "Network 39x119"]);

  await go(page, "Plans");
  await page.getByLabel(/^Operator/).selectOption("Network 39x119");
  await shows(page, /^1 plan\b/);
  assert.equal(await page.getByLabel(/^Operator/).locator("option").count(), 701);
  await page.getByLabel(/^Provider/).selectOption("Wholesaler 10");
  await shows(page, "120 plans");
  await page.getByLabel(/^Operator/).selectOption("Network 10x219");
  await shows(page, /^1 plan\b/);

  for (const [language, width] of looks([])) {
    for (const [view, address] of Object.entries({ "many-providers": "#prices", "many-operators": "#prices?provider=provider:wholesaler10" })) {
      const visitor = await enter(t, server, address, { ...widths[width], locale: language });
      await visitor.locator(".grid").waitFor();
      await settled(visitor);
      await takePicture(visitor, view, language, width);
    }
  }
});
