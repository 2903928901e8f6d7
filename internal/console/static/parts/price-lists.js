// Price lists and their keys.

import { ask, attempt, errorFields } from "../api.js";
import { time } from "../format.js";
import { field, openForm, textInput } from "../forms.js";
import { say } from "../language.js";
import { region } from "../region.js";
import { isOwner, mayEdit } from "../session.js";
import { button, card, code, el, heading, hint, name, newTabLink, row, small } from "../ui.js";
import { listName } from "./list-names.js";
import { findShop, showSecrets } from "./secrets.js";

const findLists = async (signal) => (await ask("query Lists { priceLists { code name keys { id label createdAt } } }", {}, { signal })).priceLists;

export function priceListsSection() {
  return el("section", {},
    heading(say("lists.title"), mayEdit() && button(say("lists.add"), openNewList, { key: "new list" })),
    hint(say("lists.help")),
    region(findLists, (lists) => el("div", { className: "cards" }, lists.map(listCard))),
  );
}

function listCard(list) {
  const isPublic = list.code === "public";
  const action = (key, open, className) => button(say(key), () => open(list), { key: `${key}:${list.code}`, className });
  const keyLine = (key) => el("li", { className: "heading" },
    el("span", {}, name(key.label), small(say("lists.keyMade", { time: time(key.createdAt) }))),
    mayEdit() && button(say("lists.revoke"), () => openRevoke(key), { key: key.id, className: "link danger" }),
  );
  return card(
    el("div", { className: "heading" }, el("h3", {}, name(listName(list)), small(code(list.code))), newTabLink(`preview/${list.code}/shop/`, say("lists.preview"))),
    list.keys.length > 0 ? el("ul", { className: "lines" }, list.keys.map(keyLine)) : hint(say(isPublic ? "lists.forEveryone" : "lists.noKeys")),
    mayEdit() && row(
      !isPublic && action("lists.makeKey", openNewKey, ""),
      action("rename", openRename, "link"),
      !isPublic && isOwner() && action("delete", openDelete, "link danger"),
    ),
  );
}

const saveList = (code, name) =>
  attempt(`mutation SetList($code: String!, $name: String!) { setPriceList(code: $code, name: $name) { ${errorFields} } }`, { code, name });

/** A name in Arabic letters gives no code, and gets a numbered one. */
const suggestCode = (title, lists) =>
  (title.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase().match(/[a-z0-9]+/g) ?? ["list", lists.length]).join("-").slice(0, 32);

async function openNewList() {
  const lists = await findLists();
  const title = textInput({ required: true, maxLength: 100 });
  const listCode = textInput({ required: true, maxLength: 32, autocapitalize: "none", dir: "ltr" });
  title.oninput = () => (listCode.value = suggestCode(title.value, lists));
  listCode.oninput = () => (title.oninput = null);
  openForm({
    title: say("lists.add"),
    content: [hint(say("lists.startsAsPublic")), field(say("name"), title), field(say("code"), listCode, say("lists.codeHelp"))],
    async save() {
      // The API would rename the list that has the code.
      if ((await findLists()).some((list) => list.code === listCode.value.trim())) throw new Error(say("lists.codeTaken"));
      await saveList(listCode.value.trim(), title.value);
      return say("saved");
    },
  });
}

function openRename(list) {
  const title = textInput({ required: true, maxLength: 100, value: listName(list) });
  openForm({
    title: [say("rename"), " · ", name(listName(list))],
    content: field(say("name"), title),
    save: () => saveList(list.code, title.value).then(() => say("saved")),
  });
}

function openDelete(list) {
  const mutation = `mutation DeleteList($code: String!) { deletePriceList(code: $code) { ${errorFields} } }`;
  openForm({
    title: [say("delete"), " · ", name(list.name)], content: hint(say("lists.deleteHelp")), saveLabel: say("delete"), tone: "primary danger",
    save: () => attempt(mutation, { code: list.code }).then(() => say("lists.deleted")),
  });
}

function openNewKey(list) {
  const mutation = `mutation MakeKey($list: String!, $label: String!) { createPriceListKey(priceList: $list, label: $label) { secret ${errorFields} } }`;
  const label = textInput({ required: true, maxLength: 100 });
  const { dialog } = openForm({
    title: [say("lists.makeKey"), " · ", name(list.name)], content: field(say("lists.holder"), label, say("lists.holderHelp")), saveLabel: say("lists.makeKey"),
    async save() {
      const [{ secret }, shop] = await Promise.all([attempt(mutation, { list: list.code, label: label.value }), findShop()]);
      dialog.close();
      showSecrets(say("lists.newKey"), [
        // The key is after the #, which a browser never sends, so that no log holds it.
        shop && { label: say("lists.agentLink"), value: `${shop}#${new URLSearchParams({ key: secret })}`, help: say("lists.agentLinkHelp") },
        { label: say("secret.key"), value: secret, help: say("lists.keyHelp") },
      ]);
    },
  });
}

function openRevoke({ id, label }) {
  const mutation = `mutation RevokeKey($id: ID!) { revokePriceListKey(id: $id) { ${errorFields} } }`;
  openForm({
    title: [say("lists.revoke"), " · ", name(label)], content: hint(say("lists.revokeHelp")), saveLabel: say("lists.revoke"), tone: "primary danger",
    save: () => attempt(mutation, { id }).then(() => say("lists.revoked")),
  });
}
