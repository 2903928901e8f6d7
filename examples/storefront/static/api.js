// Everything that the shop asks of plangraph.

import { request } from "./connection.js";
import { locale } from "./words.js";

const money = "fragment Amount on Money { amount formatted(locale: $locale) }";

const card = `
  fragment Card on Plan {
    id kind name(locale: $locale)
    operator { name(locale: $locale) }
    price { ...Amount } regularPrice { ...Amount } receives { ...Amount } promotion { name endsAt }
    ... on BillerPlan {
      data { ...Included } calls { ...Included } sms { ...Included }
      talkTime { ...Amount } pricePerDay { ...Amount } pricePerGB { ...Amount }
    }
    ... on SubscriptionPlan { frequency }
  }
  fragment Included on Allowance { isUnlimited perDay total text }
  ${money}`;

/** Resolves to whose prices these are, and to the countries and kinds of plan that are on sale, the largest first. */
export async function getOverview(signal) {
  const query = `query Overview { priceList { name } plans(first: 0) { facets { countries { value } kinds { value } } } }`;
  const { priceList, plans: { facets } } = await request(query, {}, signal);
  return { priceList, countries: facets.countries.map(({ value }) => value), kinds: facets.kinds.map(({ value }) => value) };
}

/** Resolves to null if the text is not a mobile number. */
export async function readPhoneNumber(number, signal) {
  const query = `
    query Phone($number: String!, $locale: String!) {
      phoneNumber(number: $number) { msisdn country operator { name(locale: $locale) } }
    }`;
  return (await request(query, { number, locale }, signal)).phoneNumber;
}

export async function findOperators({ country, search, after }, signal) {
  const query = `
    query Operators($country: String, $search: String, $after: String, $locale: String!) {
      operators(country: $country, search: $search, first: 60, after: $after) {
        pageInfo { hasNextPage endCursor }
        nodes { id name(locale: $locale) country isWholesale plans(first: 0) { totalCount } }
      }
    }`;
  return (await request(query, { country, search, after, locale }, signal)).operators;
}

/** Leaves out those that are gone. */
export async function getOperators(ids, signal) {
  const query = `
    query Chosen($ids: [ID!]!, $locale: String!) {
      nodes(ids: $ids) { ... on Operator { code name(locale: $locale) provider { id } } }
    }`;
  return (await request(query, { ids, locale }, signal)).nodes.filter((node) => node?.code);
}

export async function findPlans({ filter, sort, after }, signal) {
  const query = `
    query Plans($filter: PlanFilter, $promoted: PlanFilter, $sort: PlanSort!, $after: String, $locale: String!) {
      plans(filter: $filter, sort: $sort, first: 24, after: $after) {
        totalCount
        correctedSearch
        pageInfo { hasNextPage endCursor }
        facets { kinds { value } categories { value } circles { value } frequencies { value } }
        nodes { ...Card }
      }
      promoted: plans(filter: $promoted, first: 0) { totalCount }
    }
    ${card}`;
  const { plans, promoted } = await request(query, { filter, promoted: { ...filter, onPromotion: true }, sort, after, locale }, signal);
  return { ...plans, hasPromotions: promoted.totalCount > 0 };
}

/** Resolves to null if there is no such plan. */
export async function getPlan(id, signal) {
  const query = `
    query Plan($id: ID!, $locale: String!) {
      plan(id: $id) {
        ...Card
        availability description(locale: $locale)
        ... on DynamicPlan { minAmount { ...Amount } maxAmount { ...Amount } suggestedAmounts { faceValue { amount } } }
        ... on BillerPlan { circles }
        ... on SubscriptionPlan { trialDays initialDebitAmount { ...Amount } }
      }
    }
    ${card}`;
  return (await request(query, { id, locale }, signal)).plan;
}

/** Resolves to a { quote, error } for each item, of which one is null. */
export async function getQuotes(items, signal) {
  const query = `
    query Quotes($items: [QuoteInput!]!, $locale: String!) {
      quotes(items: $items) {
        quote {
          msisdn faceValue { ...Amount } fee { ...Amount } saving { ...Amount }
          price { ...Amount } regularPrice { ...Amount } promotion { name endsAt }
        }
        error { code message(locale: $locale) }
      }
    }
    ${money}`;
  return (await request(query, { items, locale }, signal)).quotes;
}

/** Reads the first pages of a list again, as a change can move an item from one to another. Resolves to the last, with all nodes. */
export async function readPages(count, find) {
  const nodes = [];
  let page;
  for (let n = 0; n < count && page?.pageInfo.hasNextPage !== false; n++) {
    page = await find(page?.pageInfo.endCursor);
    nodes.push(...page.nodes);
  }
  return { ...page, nodes };
}
