// The bar above every screen.

import { select } from "../forms.js";
import { language, languages, say, switchLanguage } from "../language.js";
import { isOwner, me, signOut } from "../session.js";
import { button, el, name, newTabLink } from "../ui.js";

export function header(tabs, current) {
  const link = (screen) => el("a", { href: `#${screen}`, ariaCurrent: screen === current ? "page" : null }, say(`screen.${screen}`));
  const leave = () => signOut().then(() => location.reload()); // which also drops every cost that the page has read
  return el("header", {},
    el("div", { className: "top" },
      el("span", { className: "brand" }, el("img", { src: "icon.svg", alt: "" }), el("span", {}, "plangraph")),
      el("span", { className: "me" }, name(me.name), " · ", say(`role.${me.role}`)),
      languageSwitch(),
    ),
    el("nav", {}, tabs.map(link)),
    el("div", { className: "tools" },
      isOwner() && link("staff"),
      newTabLink("preview/public/shop/", say("header.shop")),
      newTabLink("explorer/", "GraphiQL"),
      button(say("header.signOut"), leave, { className: "link" }),
    ),
  );
}

export function languageSwitch() {
  const control = select(Object.entries(languages).map(([code, each]) => [code, each.name]), language);
  for (const option of control.options) option.lang = option.value;
  return Object.assign(control, { className: "language", ariaLabel: say("header.language"), onchange: () => switchLanguage(control.value) });
}
