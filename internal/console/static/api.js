// Requests to the server. Every URL is relative, so the console also works behind a proxy that adds a path.

import { withLocalAmounts, withLocalTimes } from "./format.js";
import { localized, say } from "./language.js";

let signInAgain;
/** A request that finds the session over waits for `ask` to resolve, and is then sent again. So no form is lost. */
export const onSignedOut = (ask) => (signInAgain = ask);

let clockError = 0;
/** The server's time, which decides what is running, whatever this computer's clock says. */
export const now = () => new Date(Date.now() + clockError);

export const troubleWith = (response) => new Error(say("trouble.status", { status: String(response.status) }));

/** Sends a request that needs no session. */
export async function reach(url, options = {}) {
  const response = await fetch(url, options).catch((error) => {
    throw options.signal?.aborted ? error : new Error(say("trouble.unreachable"));
  });
  // The header is cut to whole seconds, and was written a moment ago. The time is rather put too late than too early,
  // so that a promotion which has just begun is never shown as coming.
  const serverTime = Date.parse(response.headers.get("Date"));
  if (serverTime) clockError = serverTime + 1000 - Date.now();
  return response;
}

/** A request that is refused for its session or by the rate limit did nothing, so it is safe to repeat. */
export async function send(url, options) {
  const response = await reach(url, options);
  if (response.status === 401) await signInAgain();
  else if (response.status === 429) await new Promise((resolve) => setTimeout(resolve, 1000 * (Number(response.headers.get("Retry-After")) || 1)));
  else return response;
  return send(url, options);
}

/** What a proxy answers in the server's place is not JSON. */
export const readJSON = (response) => response.json().catch(() => Promise.reject(troubleWith(response)));

export const postJSON = (body, headers) => ({ method: "POST", headers: { "Content-Type": "application/json", ...headers }, body: JSON.stringify(body) });

/** Runs an operation and resolves to its data. With `priceList`, plans have that list's prices. */
export async function ask(query, variables, { signal, priceList } = {}) {
  const request = postJSON({ query, variables }, priceList && { "Plangraph-Price-List": priceList });
  const { data, errors } = await readJSON(await send("graphql", { ...request, signal }));
  if (!errors) return data;
  // These errors are written for programmers, and in English.
  throw new Error(errors[0].extensions?.code === "FORBIDDEN" ? say("trouble.forbidden") : say("trouble.refused", { reason: errors[0].message }));
}

export const errorFields = `errors { message${localized} }`;

/** Runs an operation whose one field has `errorFields`, and resolves to that field unless it was refused. */
export async function attempt(query, variables) {
  const [payload] = Object.values(await ask(query, variables));
  if (payload.errors.length > 0) throw new Error(inSentences(payload.errors));
  return payload;
}

export function asSentence(message) {
  const text = withLocalAmounts(withLocalTimes(message));
  return `${text[0].toUpperCase()}${text.slice(1)}${/[.!?؟]$/.test(text) ? "" : "."}`;
}

/** A bulk change can be refused for the same reason many times over. */
export const inSentences = (errors) => [...new Set(errors.map(({ message }) => asSentence(message)))].slice(0, 3).join(" ");
