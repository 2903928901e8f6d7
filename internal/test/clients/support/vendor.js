import { once } from "node:events";
import { createServer } from "node:http";

/** A stand-in for OneClickDz on loopback. It lists whatever is in `plans` when it is asked, and fails while `isDown`. */
export async function startVendor(plans, dynamicPlans = []) {
  const vendor = { plans, isDown: false };
  const server = createServer((_, response) => {
    const reply = vendor.isDown
      ? { success: false, error: { code: "INVALID_ACCESS_TOKEN", message: "<b>Unknown key</b>" } }
      : { success: true, data: { dynamicPlans, fixedPlans: vendor.plans } };
    response.writeHead(vendor.isDown ? 401 : 200, { "Content-Type": "application/json" }).end(JSON.stringify(reply));
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  return Object.assign(vendor, {
    settings: { ONECLICKDZ_API_KEY: "test-key", ONECLICKDZ_BASE_URL: `http://127.0.0.1:${server.address().port}`, PLANGRAPH_SYNC_SCHEDULE: "off" },
    stop: () => server.close().closeAllConnections(),
  });
}
