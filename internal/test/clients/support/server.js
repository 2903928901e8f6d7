import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";

/** In the demo: any amount from 40 to 3999 DZD, with a cost of 0.96. */
export const dynamicPlan = "plan:oneclickdz:PREPAID_MOBILIS";
export const fixedPlan = "plan:oneclickdz:MIX500_MOBILIS";

export const startDemo = (binary) => startServer({ binary, flags: ["--demo"], prints: "Agents' key" });

/** Starts a server that shares nothing with any other, and waits until it is ready and has printed the text `prints`. */
export async function startServer({ binary = process.env.PLANGRAPH_BIN, flags = [], settings, prints = "" }) {
  assert.ok(binary, "PLANGRAPH_BIN must name the built binary: run `make clients`");
  const token = randomUUID();
  const authorization = `Bearer ${token}`;

  const cwd = await mkdtemp(join(tmpdir(), "plangraph-clients-"));
  // The developer's own settings are not passed on.
  const env = { PLANGRAPH_ADDR: "127.0.0.1:0", PLANGRAPH_ADMIN_TOKEN: token, TMPDIR: cwd, ...settings };
  const child = spawn(resolve(binary), ["serve", ...flags], { cwd, env });
  let output = "";
  for (const stream of [child.stdout, child.stderr]) stream.on("data", (chunk) => (output += chunk));
  await once(child, "spawn");
  const exited = once(child, "exit");

  async function stop() {
    child.kill();
    await exited;
    await rm(cwd, { recursive: true });
  }

  const listening = /"msg":"listening".*"address":"([^"]+)"/;
  const deadline = Date.now() + 60_000;
  while (!listening.test(output) || !output.includes(prints)) {
    if (child.exitCode !== null || Date.now() > deadline) {
      await stop();
      assert.fail(`the server did not become ready:\n${output}`);
    }
    await sleep(50);
  }
  const url = `http://${listening.exec(output)[1]}`;
  const endpoint = `${url}/graphql`;

  async function query(document, variables, headers) {
    const response = await fetch(endpoint, {
      method: "POST",
      headers: { "Content-Type": "application/json", ...headers },
      body: JSON.stringify({ query: document, variables }),
    });
    const { data, errors } = await response.json();
    assert.equal(errors, undefined);
    return data;
  }

  async function setPriceRule(input) {
    const mutation = "mutation ($input: PriceRuleInput!) { setPriceRule(input: $input) { errors { message } } }";
    assert.deepEqual(await query(mutation, { input }, { authorization }), { setPriceRule: { errors: [] } });
  }

  return { url, endpoint, token, authorization, output: () => output, query, setPriceRule, stop };
}
