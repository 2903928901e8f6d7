// The requests that download and upload a price sheet.

import { asSentence, readJSON, send } from "../api.js";
import { locale, say } from "../language.js";

async function sendToSheets(route, params, options) {
  const response = await send(`sheets/${route}?${new URLSearchParams({ ...params, locale })}`, options);
  if (response.status === 403) throw new Error(say("trouble.forbidden"));
  if (!response.ok) throw new Error(asSentence((await readJSON(response)).error));
  return response;
}

export async function exportSheet(choices) {
  const response = await sendToSheets("export", choices);
  const [, name] = /filename="?([^";]+)/.exec(response.headers.get("Content-Disposition"));
  return new File([await response.blob()], name);
}

/**
 * Previews a sheet, or applies it if given an `agreement`: the `fingerprint` of its preview and the warnings to `accept`.
 * Only the rows that were edited count, so that an old export puts no colleague's rule back.
 * The answer comes as lines of JSON while the work goes on.
 */
export async function importSheet(file, { agreement, onProgress, signal }) {
  const response = await sendToSheets(agreement ? "apply" : "preview", { editedOnly: true, ...agreement }, { method: "POST", body: file, signal });
  const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
  const read = () => reader.read().catch(() => ({ done: true }));
  let unfinished = "";
  for (let piece = await read(); !piece.done; piece = await read()) {
    const lines = piece.value.split("\n");
    lines[0] = unfinished + lines[0];
    unfinished = lines.pop();
    for (const { progress, error, result } of lines.map((line) => JSON.parse(line))) {
      if (error) throw new Error(asSentence(error));
      if (result) return result;
      onProgress(progress);
    }
  }
  throw new Error(say(agreement ? "sheets.cutOffWhileApplying" : "trouble.unreachable"));
}
