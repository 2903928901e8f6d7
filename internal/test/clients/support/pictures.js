// With SCREENSHOTS set to a folder, the tests that walk through views do so in every language at both widths, and leave a
// picture of each view there.

import { join } from "node:path";

const folder = process.env.SCREENSHOTS;
const everyLook = ["en", "fr", "ar"].flatMap((language) => [[language, "wide"], [language, "phone"]]);

/** A look is [language, width, colour scheme]. `usual` holds those that are tested when no pictures are wanted. */
export const looks = (usual) => (folder ? everyLook : usual);

export async function takePicture(page, view, language, width) {
  if (folder) await page.screenshot({ path: join(folder, `${view}-${language}-${width}.png`), fullPage: (await page.getByRole("dialog").count()) === 0 });
}
