// Apollo Client, set up as docs/clients.md says.

import assert from "node:assert/strict";
import { createHash } from "node:crypto";
import { after, test } from "node:test";
import { ApolloClient, gql, HttpLink, InMemoryCache } from "@apollo/client";
import { Defer20220824Handler } from "@apollo/client/incremental";
import { PersistedQueryLink } from "@apollo/client/link/persisted-queries";
import { relayStylePagination } from "@apollo/client/utilities";
import { firstValueFrom, filter } from "rxjs";
import { fixedPlan, startDemo } from "./support/server.js";

const demo = await startDemo();
after(demo.stop);

const planTypes = ["DynamicPlan", "FixedPlan", "BillerPlan", "SubscriptionPlan"];
const possibleTypes = { Plan: planTypes, Node: [...planTypes, "Operator", "Provider"] };

/** Returns a client, and the list to which each of its HTTP exchanges is added. */
function connect(outerLink) {
  const exchanges = [];
  const http = new HttpLink({
    uri: demo.endpoint,
    async fetch(url, init) {
      const response = await fetch(url, init);
      exchanges.push({ method: init.method, params: new URL(url).searchParams, headers: response.headers });
      return response;
    },
  });
  const client = new ApolloClient({
    link: outerLink?.concat(http) ?? http,
    incrementalHandler: new Defer20220824Handler(),
    cache: new InMemoryCache({
      possibleTypes,
      typePolicies: {
        Query: { fields: { plans: relayStylePagination(["filter", "sort"]) } },
        Money: { merge: true },
      },
    }),
  });
  return { client, exchanges };
}

const Page = gql`
  query Page($after: String) {
    plans(first: 40, after: $after) {
      totalCount
      edges { cursor node { ...Card } }
      pageInfo { hasNextPage endCursor }
    }
  }
  fragment Card on Plan { id name price { amount } }
`;

async function readAllPages(client) {
  let plans;
  do {
    await client.query({ query: Page, variables: { after: plans?.pageInfo.endCursor }, fetchPolicy: "network-only" });
    ({ plans } = client.readQuery({ query: Page }));
  } while (plans.pageInfo.hasNextPage);
  return plans;
}

test("the documented possibleTypes are the schema's", async () => {
  for (const [name, documented] of Object.entries(possibleTypes)) {
    const { __type } = await demo.query(`{ __type(name: "${name}") { possibleTypes { name } } }`);
    assert.deepEqual(__type.possibleTypes.map((type) => type.name).toSorted(), documented.toSorted());
  }
});

test("Relay paging gathers every plan once in the cache", async () => {
  const { client, exchanges } = connect();
  const { edges, totalCount } = await readAllPages(client);

  assert.ok(exchanges.length > 2, "the demo must span several pages");
  assert.equal(edges.length, totalCount);
  assert.equal(new Set(edges.map(({ node }) => node.id)).size, totalCount);
  assert.deepEqual(new Set(edges.map(({ node }) => node.__typename)), new Set(planTypes));
});

test("a plan read by ID updates the cached list", async () => {
  const { client } = connect();
  await readAllPages(client);

  await demo.setPriceRule({ target: fixedPlan, fixedPrice: "777" });
  await client.query({ query: gql`query One($id: ID!) { plan(id: $id) { id price { amount } } }`, variables: { id: fixedPlan } });

  const { edges } = client.readQuery({ query: Page }).plans;
  assert.equal(edges.find(({ node }) => node.id === fixedPlan).node.price.amount, "777.00");
});

test("a persisted query is registered once, and then is a GET that a CDN may keep", async () => {
  const sha256 = (text) => createHash("sha256").update(text).digest("hex");
  const { client, exchanges } = connect(new PersistedQueryLink({ sha256, useGETForHashedQueries: true }));
  const ask = () => client.query({ query: gql`query Persisted { providers { id } }`, fetchPolicy: "no-cache" });

  const first = await ask();
  assert.equal(first.data.providers.length, 4);
  assert.deepEqual(await ask(), first);

  assert.deepEqual(exchanges.map(({ method }) => method), ["GET", "POST", "GET"]);
  const [miss, , hit] = exchanges;
  assert.match(miss.headers.get("Cache-Control"), /no-store/);
  assert.equal(hit.params.has("query"), false);
  assert.match(hit.headers.get("Cache-Control"), /s-maxage=[1-9]/);
  assert.ok(hit.headers.has("ETag"));
});

test("@defer delivers over multipart what a plain query does", async () => {
  const plansWith = (directive) => gql`
    query Deferred {
      plans(first: 20, filter: { kinds: [BILLER] }) {
        nodes { id ... ${directive} { operator { id name } } }
        ... ${directive} { totalCount facets { kinds { value count } } }
      }
    }
  `;
  const { client, exchanges } = connect();
  const results = client.watchQuery({ query: plansWith("@defer") });
  const deferred = await firstValueFrom(results.pipe(filter(({ loading }) => !loading)));
  const plain = await connect().client.query({ query: plansWith("") });

  assert.equal(deferred.error, undefined);
  assert.deepEqual(deferred.data, plain.data);
  assert.match(exchanges[0].headers.get("Content-Type"), /^multipart\/mixed;.*deferSpec=20220824/);
});
