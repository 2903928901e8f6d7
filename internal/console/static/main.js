// Starts the console, and shows what the address names.

import { clearAddress, followAddress, readAddress } from "./address.js";
import { onSignedOut } from "./api.js";
import { closeTopDialog, removeDialogs } from "./dialog.js";
import { direction, language, say } from "./language.js";
import { openChangeset } from "./parts/activity.js";
import { header } from "./parts/header.js";
import { openPlan } from "./parts/plan.js";
import { overviewScreen } from "./screens/overview.js";
import { plansScreen } from "./screens/plans.js";
import { pricesScreen } from "./screens/prices.js";
import { promotionsScreen } from "./screens/promotions.js";
import { sheetsScreen } from "./screens/sheets.js";
import { askToSignInAgain, noTokenScreen, signInScreen } from "./screens/sign-in.js";
import { staffScreen } from "./screens/staff.js";
import { readMe, readSession, signIn } from "./session.js";
import { el } from "./ui.js";

const tabs = { overview: overviewScreen, plans: plansScreen, prices: pricesScreen, promotions: promotionsScreen, sheets: sheetsScreen };
const screens = { ...tabs, staff: staffScreen };
/** These open over any screen, for the ID that the address has under their name. */
const pages = { changeset: openChangeset, plan: openPlan };

const root = document.getElementById("page");
let isSignedIn = false;

function drawScreen() {
  const { screen } = readAddress();
  const current = Object.hasOwn(screens, screen) ? screen : "overview";
  const title = el("h1", { tabIndex: -1 }, say(`screen.${current}`));
  root.replaceChildren(header(Object.keys(tabs), current), el("main", {}, title, screens[current]()));
  document.title = `${title.textContent} · plangraph`;
  title.focus({ preventScroll: true }); // so that a screen reader says where the link led
}

/** What the screen shows, whatever is open over it. */
const viewOf = ({ screen, params }) => JSON.stringify([screen || "overview", [...params].filter(([name]) => !Object.hasOwn(pages, name))]);

function showAddress(before) {
  const address = readAddress();
  removeDialogs();
  if (!before || viewOf(before) !== viewOf(address)) drawScreen();
  if (before?.screen !== address.screen) scrollTo(0, 0);
  for (const [name, open] of Object.entries(pages)) {
    if (address.params.get(name)) open(address.params.get(name));
  }
}

/** An owner may have changed this person's role, or someone else has signed in. A failure shows in the screen's own requests. */
const followRole = () => readMe().then((hasChanged) => hasChanged && drawScreen(), () => {});

async function enter() {
  await readMe();
  isSignedIn = true;
  showAddress();
}

function showEntrance(screen) {
  isSignedIn = false;
  removeDialogs();
  root.replaceChildren(screen);
  root.querySelector("input")?.focus();
}

// The demo's link holds a secret after the #, which a browser never sends.
const linkSecret = () => new URLSearchParams(location.hash.slice(1)).get("sign-in");

async function start() {
  const secret = linkSecret();
  let refusal;
  try {
    if (secret) {
      clearAddress();
      refusal = await signIn(secret).catch(() => say("signIn.oldLink"));
    }
    const state = await readSession();
    if (state === "SIGNED_IN") await enter();
    else showEntrance(state === "NO_ADMIN_TOKEN" ? noTokenScreen() : signInScreen(refusal, enter));
  } catch (error) {
    showEntrance(signInScreen(error.message, enter));
  }
}

Object.assign(document.documentElement, { lang: language, dir: direction });

let signingIn = null; // all the requests that find the session over wait for one dialog
onSignedOut(() => (signingIn ??= askToSignInAgain().then(() => {
  signingIn = null;
  followRole();
})));

followAddress({
  showAddress(before) {
    if (!isSignedIn || linkSecret()) return start();
    showAddress(before);
    followRole();
  },
  closeDialog: closeTopDialog,
});
start();
