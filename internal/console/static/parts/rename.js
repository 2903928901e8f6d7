// The reseller's own names for a plan or an operator.

import { ask } from "../api.js";
import { languageName } from "../format.js";
import { field, textInput, Unfinished } from "../forms.js";
import { languages, say } from "../language.js";
import { mayEdit } from "../session.js";
import { button, hint, name } from "../ui.js";
import { openEdit } from "./edit.js";

const query = `
  query Texts($id: ID!) { checkpoint node(id: $id) { ... on Plan { name texts { ...Text } } ... on Operator { name texts { ...Text } } } }
  fragment Text on Text { locale name description }`;

export const renameButton = (target) => mayEdit() && button(say("rename"), () => openRename(target), { key: `rename:${target.id}` });

async function openRename(target) {
  const { checkpoint, node } = await ask(query, { id: target.id });
  const locales = new Set([null, ...Object.keys(languages), "hi", ...node.texts.map((text) => text.locale)]);
  const texts = [...locales].map((locale) => {
    const stored = node.texts.find((text) => text.locale === locale);
    return { locale, stored, input: textInput({ value: stored?.name ?? "", maxLength: 200, placeholder: locale ? "" : node.name }) };
  });
  const label = (locale) => (locale ? say("rename.nameIn", { language: languageName(locale) }) : say("name"));
  openEdit({
    title: [say("rename"), " · ", name(target.name)],
    content: [hint(say("rename.help")), texts.map(({ locale, input }) => field(label(locale), input))],
    basedOn: checkpoint,
    read() {
      const changed = texts.filter(({ stored, input }) => input.value.trim() !== (stored?.name ?? ""));
      if (changed.length === 0) throw new Unfinished(say("rename.typeAName"));
      // A text is replaced whole, so its description is sent again.
      return changed.map(({ locale, stored, input }) =>
        ({ setText: { target: target.id, locale, name: input.value.trim() || null, description: stored?.description } }));
    },
  });
}
