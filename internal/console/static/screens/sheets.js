// Sheets: download the prices as a spreadsheet, and upload it again with changes.

import { ask } from "../api.js";
import { field, fields, select, setOptions } from "../forms.js";
import { say } from "../language.js";
import { listOptions } from "../parts/list-names.js";
import { findOperators } from "../parts/operators.js";
import { sheetReport } from "../parts/sheet-report.js";
import { exportSheet, importSheet } from "../parts/sheet-routes.js";
import { isPriceable } from "../parts/targets.js";
import { latestOnly, region } from "../region.js";
import { mayEdit } from "../session.js";
import { button, card, code, el, fact, hint, name, notify, problem, progress, redraw, row, section, small, working } from "../ui.js";

/** A sheet's headings are the same in every language. */
const explainedColumns = { price: "fixed_price", base: "base", percent: "percent", fee: "fee, round_up_to", commission: "commission" };

export function sheetsScreen() {
  const explanation = ([key, heading]) => fact(el("code", {}, code(heading)), say(`sheets.column.${key}`));
  return region(
    (signal) => ask("query SheetChoices { providers { id slug name ruleCurrency } priceLists { code name } }", {}, { signal }),
    ({ providers, priceLists }) => [
      section(say("sheets.download"), downloadCard(providers.filter(isPriceable), priceLists)),
      mayEdit() && [
        section(say("sheets.edit"), card(el("dl", { className: "columns" }, Object.entries(explainedColumns).map(explanation)))),
        section(say("sheets.upload"), uploadCard(priceLists)),
      ],
    ],
  );
}

function downloadCard(providers, lists) {
  const anyOperator = ["", say("filter.anyOperator")];
  const controls = {
    provider: select([["", say("filter.anyProvider")], ...providers.map((provider) => [provider.slug, provider.name])]),
    operator: Object.assign(select([anyOperator]), { disabled: true }),
    priceList: select([["", say("sheets.allLists")], ...listOptions(lists)]),
    format: select([["xlsx", "Excel"], ["csv", "CSV"]]),
  };
  const loadOperators = latestOnly(
    async (signal) => {
      setOptions(controls.operator, [anyOperator]).disabled = true;
      const provider = providers.find(({ slug }) => slug === controls.provider.value);
      if (!provider) return;
      const operators = await findOperators(provider.id, signal);
      setOptions(controls.operator, [anyOperator, ...operators.map((operator) => [operator.id, operator.name])]).disabled = false;
    },
    (error) => notify(error.message, "bad"),
  );
  controls.provider.onchange = () => loadOperators();

  const outcome = el("div", {});
  const download = async () => {
    redraw(outcome, working(say("sheets.preparing")));
    try {
      const file = await exportSheet(Object.fromEntries(Object.entries(controls).map(([key, { value }]) => [key, value])));
      const href = URL.createObjectURL(file);
      el("a", { href, download: file.name }).click();
      setTimeout(() => URL.revokeObjectURL(href), 60_000);
      redraw(outcome, hint(say("sheets.downloaded", { name: file.name })));
    } catch (error) {
      redraw(outcome, problem(error.message));
    }
  };
  return card(
    fields(
      field(say("filter.provider"), controls.provider), field(say("filter.operator"), controls.operator),
      field(say("filter.list"), controls.priceList), field(say("sheets.format"), controls.format),
    ),
    row(button(say("sheets.downloadButton"), download, { className: "primary" }), outcome),
  );
}

function uploadCard(lists) {
  // The browser would word its own button, in its own language.
  const chooser = el("input", { type: "file", accept: ".xlsx,.csv,.tsv,.txt", hidden: true, ariaLabel: say("sheets.file") });
  const choose = button(say("sheets.choose"), () => chooser.click());
  const outcome = el("div", { className: "stack", tabIndex: -1 });
  const show = (...content) => {
    redraw(outcome, content);
    choose.ariaDisabled = null;
    outcome.focus();
  };

  const send = latestOnly(
    async (signal, chosen, agreement) => {
      const onProgress = ({ stage, done, total }) => redraw(outcome, working(say(`sheets.stage.${stage}`)), progress(say("sheets.file"), done, total));
      onProgress({ stage: "sending" });
      if (agreement) choose.ariaDisabled = "true"; // choosing another file would hide how this one went
      // A copy, so that what is applied is what was previewed, even if the file is saved again in between.
      const file = new File([await chosen.arrayBuffer()], chosen.name);
      const result = await importSheet(file, { agreement, onProgress, signal });
      const apply = (accept) => send(file, { fingerprint: result.fingerprint, accept: accept.join() });
      show(el("h3", {}, name(file.name), small(say("sheets.rows", { count: result.rows }))), sheetReport(result, { lists, apply, onUndone: show }));
    },
    (error) => show(problem(error.message)),
  );
  chooser.onchange = () => {
    if (chooser.files[0]) send(chooser.files[0]);
    chooser.value = ""; // or choosing the same file again, once it is mended, would do nothing
  };
  return card(row(choose, chooser, hint(say("sheets.fileHelp"))), outcome);
}
