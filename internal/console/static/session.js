// Signing in and out, and what the one who is signed in may do. The server enforces roles: here they only hide buttons.

import { ask, postJSON, reach, troubleWith } from "./api.js";
import { localized, say } from "./language.js";

export let me = null;

export const mayEdit = () => me.role !== "VIEWER";
export const isOwner = () => me.role === "OWNER";

/** Resolves to whether the person or their role is another than before. */
export async function readMe() {
  const before = JSON.stringify(me);
  ({ me } = await ask(`query Me { me { id name${localized} role } }`));
  return JSON.stringify(me) !== before;
}

export async function readSession() {
  const response = await reach("session");
  if (!response.ok) throw troubleWith(response);
  return (await response.text()).trim();
}

export async function signIn(token) {
  const response = await reach("session", postJSON({ token }));
  if (response.status === 401) throw new Error(say("signIn.wrongKey"));
  if (response.status === 403) throw new Error(say("signIn.wrongOrigin"));
  if (response.status === 429) throw new Error(say("signIn.wait", { count: Number(response.headers.get("Retry-After")) }));
  if (!response.ok) throw troubleWith(response);
  if ((await readSession()) !== "SIGNED_IN") throw new Error(say("signIn.noCookies"));
}

export async function signOut() {
  const response = await reach("session", { method: "DELETE" });
  if (!response.ok) throw troubleWith(response);
}
