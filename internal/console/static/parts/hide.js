// Takes a plan, an operator or a provider out of the shop, or puts it back.

import { say } from "../language.js";
import { mayEdit } from "../session.js";
import { button, hint, name } from "../ui.js";
import { openEdit } from "./edit.js";
import { kindOf } from "./targets.js";

/** `basedOn` is the checkpoint that was read with `isHidden`. */
export function hideButton(target, isHidden, basedOn, properties) {
  const action = isHidden ? "show" : "hide";
  const label = say(`visibility.${action}`);
  const open = () => openEdit({
    title: [label, " · ", name(target.name)],
    content: hint(say(`visibility.${action}.${kindOf(target)}`)),
    saveLabel: label,
    basedOn,
    read: () => [{ setHidden: { target: target.id, hidden: !isHidden } }],
  });
  return mayEdit() && button(label, open, { key: `hide:${target.id}`, ...properties });
}
