// How the shop reaches plangraph. Everything is a POST, which no CDN answers from its cache, so an agent never gets
// an answer that was meant for the public.

import { key } from "./address.js";

// Relative, so that the shop also works behind a proxy that adds a path.
const endpoint = "../graphql";

/** The link's key is wrong, or was revoked. */
export class KeyRefused extends Error {}

/** Something on the way dropped the key, so the answer holds the public's prices. */
export class KeyLost extends Error {}

async function post(body, accept, signal) {
  const headers = { "Content-Type": "application/json", Accept: accept };
  if (key !== undefined) headers.Authorization = `Bearer ${encodeURIComponent(key)}`;
  const response = await fetch(endpoint, { method: "POST", headers, body: JSON.stringify(body), signal });
  if (key !== undefined && response.status === 401) throw new KeyRefused();
  return response;
}

export async function request(query, variables, signal) {
  const response = await post({ query, variables }, "application/json", signal);
  const { data, errors } = await response.json();
  if (errors) throw new Error(errors[0].message);
  if (key !== undefined && !response.headers.has("Plangraph-Price-List")) throw new KeyLost();
  return data;
}

/**
 * Calls onChange when plans change, and on connecting, since changes may have been missed until then.
 * It listens only while the page is in view, to spare the phone's battery and the server's connections.
 */
export function watchCatalog({ onChange, onKeyRefused }) {
  let listening;
  async function keepListening() {
    listening?.abort();
    if (document.hidden) return;
    listening = new AbortController();
    const { signal } = listening;
    while (!signal.aborted) {
      try {
        await listen(onChange, signal);
      } catch (error) {
        if (error instanceof KeyRefused) return onKeyRefused(error);
      }
      // At random, so that all customers do not come back at once after a restart.
      await new Promise((resume) => setTimeout(resume, 1000 + Math.random() * 3000));
    }
  }
  document.addEventListener("visibilitychange", keepListening);
  keepListening();
}

/** Reads an event stream until it ends. EventSource could not send a key. */
async function listen(onChange, signal) {
  const response = await post({ query: "subscription { catalogChanged { revision } }" }, "text/event-stream", signal);
  if (!response.ok) return;
  onChange();
  const reader = response.body.getReader();
  const decoder = new TextDecoder();
  let unfinished = "";
  for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
    const events = (unfinished + decoder.decode(chunk.value, { stream: true })).split("\n\n");
    unfinished = events.pop();
    if (events.some((event) => event.startsWith("event: next"))) onChange();
  }
}
