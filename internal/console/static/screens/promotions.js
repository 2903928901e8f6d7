// Promotions: those that are running, coming and over.

import { ask, now } from "../api.js";
import { timeZone } from "../format.js";
import { say } from "../language.js";
import { describeDiscount, describePeriod } from "../parts/describe.js";
import { listName } from "../parts/list-names.js";
import { openDeletePromotion, openEndEarly, openPromotionEditor } from "../parts/promotion.js";
import { sharedCurrency, targetFragment } from "../parts/targets.js";
import { pager, region } from "../region.js";
import { mayEdit } from "../session.js";
import { badge, button, card, el, hint, joined, name, row, section, small, subheading } from "../ui.js";

const query = `
  query Promotions($after: String) {
    checkpoint
    promotions(first: 50, after: $after) {
      pageInfo { hasNextPage endCursor }
      nodes { id name percentOff amountOff startsAt endsAt priceLists { code name } targets { ...Target } }
    }
  }
  ${targetFragment}`;

const stageOf = ({ startsAt, endsAt }) => (now() >= new Date(endsAt) ? "over" : now() >= new Date(startsAt) ? "running" : "coming");

export function promotionsScreen() {
  const pages = pager("page");
  const load = async (signal) => {
    const { checkpoint, promotions: { nodes, pageInfo } } = await ask(query, { after: pages.after() }, { signal });
    return { checkpoint, pageInfo, promotions: nodes.map((promotion) => ({ ...promotion, stage: stageOf(promotion) })) };
  };
  const draw = ({ checkpoint, promotions, pageInfo }) => [
    promotions.length === 0 && card(hint(say("promotions.none"))),
    ["running", "coming", "over"].map((stage) => {
      const ofStage = promotions.filter((promotion) => promotion.stage === stage);
      if (stage === "coming") ofStage.sort((a, b) => Date.parse(a.startsAt) - Date.parse(b.startsAt));
      const cards = ofStage.map((promotion) => promotionCard(promotion, checkpoint));
      return cards.length > 0 && section(say(`promotions.stage.${stage}`), el("div", { className: "cards" }, cards));
    }),
    pages.buttons(pageInfo),
  ];
  return [
    el("div", { className: "heading" },
      hint(say("promotions.help"), " ", say("timeZone", { zone: timeZone })),
      mayEdit() && button(say("promotions.add"), () => openPromotionEditor(), { className: "primary" }),
    ),
    region(load, draw, () => 15_000),
  ];
}

const shownTargets = 4;

function promotionCard(promotion, checkpoint) {
  const { id, stage, targets } = promotion;
  const action = (key, open, className) => button(say(key), () => open(promotion, checkpoint), { key: `${key}:${id}`, className });
  return card(
    subheading(name(promotion.name), badge(describeDiscount(promotion, sharedCurrency(targets)), stage === "running" ? "good" : "")),
    el("ul", {},
      targets.slice(0, shownTargets).map((target) => el("li", {}, name(target.name))),
      targets.length > shownTargets && el("li", {}, say("andMore", { count: targets.length - shownTargets })),
    ),
    el("p", {},
      small(say("promotions.forLists"), " ", joined(promotion.priceLists.map((list) => name(listName(list))), say("comma"))),
      small(describePeriod(promotion)),
    ),
    stage !== "over" && mayEdit() && row(
      action("promotions.edit", openPromotionEditor, ""),
      stage === "running" ? action("promotions.endNow", openEndEarly, "link danger") : action("delete", openDeletePromotion, "link danger"),
    ),
  );
}
