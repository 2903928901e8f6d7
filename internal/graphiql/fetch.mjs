// Fetches the files that bundle.json lists into static/bundle, where Go embeds them.
// It unpacks the pinned packages alone: `npm install` would add a hundred more, which the bundle already holds.
import { execSync } from "node:child_process";
import { createHash } from "node:crypto";
import { cpSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

const readJSON = (path) => JSON.parse(readFileSync(path, "utf8"));
const scratch = mkdtempSync(join(tmpdir(), "graphiql-"));
const run = (command) => execSync(command, { cwd: scratch, encoding: "utf8", stdio: ["ignore", "pipe", "inherit"] });

try {
  for (const [name, version] of Object.entries(readJSON("package.json").dependencies)) {
    run(`npm pack --loglevel=error --fetch-retries=0 ${name}@${version}`);
    run(`mkdir ${name}@${version} && tar -xzf ${name}-${version}.tgz --strip-components=1 -C ${name}@${version}`);
  }

  const files = readJSON("bundle.json");
  for (const { path, integrity } of files) {
    const actual = "sha384-" + createHash("sha384").update(readFileSync(join(scratch, path))).digest("base64");
    if (actual !== integrity) throw new Error(`${path} has the hash ${actual}, not the one in bundle.json`);
  }

  rmSync("static/bundle", { recursive: true, force: true });
  for (const { path } of files) cpSync(join(scratch, path), join("static/bundle", path));
} finally {
  rmSync(scratch, { recursive: true });
}
