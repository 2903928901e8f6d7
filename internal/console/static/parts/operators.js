// All the operators, for a menu.

import { ask } from "../api.js";
import { localized } from "../language.js";

const query = `query AllOperators($provider: ID, $after: String) {
  operators(providerId: $provider, first: 250, after: $after) { pageInfo { hasNextPage endCursor } nodes { id code name${localized} } } }`;

/** Gives them by name. With a null `provider`, they are those of every provider. */
export async function findOperators(provider, signal, after) {
  const { nodes, pageInfo } = (await ask(query, { provider, after }, { signal })).operators;
  return pageInfo.hasNextPage ? [...nodes, ...(await findOperators(provider, signal, pageInfo.endCursor))] : nodes;
}
