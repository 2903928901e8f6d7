// What price lists are called.

import { say } from "../language.js";

/** The public list comes with an English name, which is translated until the reseller gives it another. */
export const listName = ({ code, name }) => (code === "public" && name === "Public" ? say("lists.public") : name);

/** History can name a list that has since been deleted. */
export const listNameOf = (lists, code) => listName(lists.find((list) => list.code === code) ?? { code, name: code });

export const listOptions = (lists) => lists.map((list) => [list.code, listName(list)]);
