// Staff: who may sign in, and with which role. For owners.

import { ask, attempt, errorFields } from "../api.js";
import { field, openForm, textInput, tick } from "../forms.js";
import { say } from "../language.js";
import { showSecrets } from "../parts/secrets.js";
import { region } from "../region.js";
import { isOwner, me, signIn } from "../session.js";
import { badge, button, card, el, hint, name, row, small, table } from "../ui.js";

export function staffScreen() {
  if (!isOwner()) return card(hint(say("staff.ownersOnly")));
  const columns = [[say("name")], [say("staff.role")], [say("column.actions"), "actions"]];
  return [
    el("div", { className: "heading" }, hint(say("staff.help")), button(say("staff.add"), openNewMember, { className: "primary" })),
    region(
      (signal) => ask("query Staff { staff { id name role } }", {}, { signal }),
      ({ staff }) => (staff.length > 0 ? table(columns, staff.map(memberCells), { className: "staff" }) : card(hint(say("staff.none")))),
    ),
  ];
}

function memberCells(member) {
  const action = (key, open, className) => button(say(key), () => open(member), { key: `${key}:${member.id}`, className });
  return [
    [name(member.name), " ", member.id === me.id && badge(say("staff.you"))],
    say(`role.${member.role}`),
    row(action("staff.changeRole", openRole, "link"), action("staff.replaceKey", openReplaceKey, "link"), action("staff.remove", openRemove, "link danger")),
  ];
}

function roleChoice(chosen) {
  const option = (role) => tick(el("input", { type: "radio", name: "role", value: role, checked: role === chosen }), say(`role.${role}`), small(say(`role.${role}.help`)));
  const element = el("fieldset", { className: "stack tight" }, el("legend", {}, say("staff.role")), ["OWNER", "MANAGER", "VIEWER"].map(option));
  return { element, read: () => element.querySelector(":checked").value };
}

const showKey = ({ member, secret }) =>
  showSecrets(say("staff.keyOf", { name: member.name }), [{ label: say("secret.key"), value: secret, help: say("staff.keyHelp") }]);

function openNewMember() {
  const mutation = `mutation AddMember($name: String!, $role: Role!) { addStaffMember(name: $name, role: $role) { member { name } secret ${errorFields} } }`;
  const memberName = textInput({ required: true, maxLength: 100 });
  const role = roleChoice("MANAGER");
  const { dialog } = openForm({
    title: say("staff.add"),
    content: [field(say("name"), memberName, say("staff.nameHelp")), role.element],
    async save() {
      const added = await attempt(mutation, { name: memberName.value, role: role.read() });
      dialog.close();
      showKey(added);
    },
  });
}

function openRole({ id, name: memberName, role: present }) {
  const mutation = `mutation SetRole($id: ID!, $role: Role!) { setStaffRole(id: $id, role: $role) { ${errorFields} } }`;
  const role = roleChoice(present);
  openForm({
    title: [say("staff.changeRole"), " · ", name(memberName)],
    content: role.element,
    async save() {
      await attempt(mutation, { id, role: role.read() });
      if (id === me.id) location.reload();
      return say("saved");
    },
  });
}

function openReplaceKey({ id, name: memberName }) {
  const mutation = `mutation ReplaceKey($id: ID!) { replaceStaffKey(id: $id) { member { name } secret ${errorFields} } }`;
  const { dialog } = openForm({
    title: [say("staff.replaceKey"), " · ", name(memberName)], content: hint(say("staff.replaceKeyHelp")), saveLabel: say("staff.replaceKey"),
    async save() {
      const replaced = await attempt(mutation, { id });
      dialog.close();
      showKey(replaced);
      // One's own session has just ended, and the request to sign in would cover the only copy of the key.
      if (id === me.id) await signIn(replaced.secret);
    },
  });
}

function openRemove({ id, name: memberName }) {
  const mutation = `mutation RemoveMember($id: ID!) { removeStaffMember(id: $id) { ${errorFields} } }`;
  openForm({
    title: [say("staff.remove"), " · ", name(memberName)], content: hint(say("staff.removeHelp")), saveLabel: say("staff.remove"), tone: "primary danger",
    save: () => attempt(mutation, { id }).then(() => say("staff.removed")),
  });
}
