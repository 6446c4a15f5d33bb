import type { OptionGroup, Options } from "../../../server/src/protocol/index.js";
import type { FromPreview } from "../../src/panel/messages.js";
import { fill, h, iconButton } from "../dom.js";
import { fieldNames } from "../draw/colouring.js";
import type { Store } from "../state.js";
import { optionInput, type OptionInput } from "./optionInput.js";

const GROUPS_OPEN_AT_FIRST = 2;

/** The options of an adaptation, laid out from their declarations. */
export class Form {
  readonly element = h("form");
  private readonly fields = h("div", { className: "columns" });
  private readonly adapt = h("button", { type: "submit", className: "primary" }, "Adapt");
  private readonly cancel = h("button", { type: "button", className: "secondary", disabled: true }, "Cancel");
  private readonly hint = h("p", { className: "hint" }, "What is left empty takes the default shown in it.");
  private readonly inputs = new Map<string, OptionInput>();
  private configured: Options = {};

  constructor(store: Store, send: (message: FromPreview) => void) {
    const remember = (): void => send({ kind: "remember", options: this.read() });
    const copy = iconButton("copy", "Copy as a command line", () => send({ kind: "copy", options: this.read() }));
    const reset = iconButton("discard", "Return to the settings", () => {
      this.write(this.configured);
      remember();
    });
    this.cancel.onclick = () => send({ kind: "cancel" });
    this.element.onchange = remember;
    this.element.onsubmit = (event) => {
      event.preventDefault();
      send({ kind: "adapt", options: this.read() });
    };
    fill(
      this.element,
      h("div", { className: "actions" }, this.adapt, this.cancel, h("span", { className: "end" }, copy, reset)),
      this.fields,
      this.hint,
      suggestions(store),
    );
  }

  set running(running: boolean) {
    this.adapt.disabled = running;
    this.cancel.disabled = !running;
  }

  build(groups: OptionGroup[], chosen: Options, configured: Options): void {
    this.configured = configured;
    fill(
      this.fields,
      ...groups.map((group, place) =>
        this.section(
          group,
          place < GROUPS_OPEN_AT_FIRST ||
            group.options.some(({ key, fallback }) => (chosen[key] ?? fallback) !== fallback),
        ),
      ),
    );
    this.write(chosen);
  }

  private section({ heading, options, exclusive }: OptionGroup, open: boolean): HTMLElement {
    const rows = options.map((option) => {
      const { key, flag, otherwise } = option;
      // A narrow box shows only the start of its default.
      const help = `${option.help}.${otherwise ? ` By default: ${otherwise}.` : ""}`;
      const input = optionInput(option);
      this.inputs.set(key, input);
      const clearOthers = (): void =>
        options.forEach((other) => other !== option && this.inputs.get(other.key)?.write(undefined));
      const label = h("label", { htmlFor: key }, flag.slice(2).replaceAll("-", " "));
      const row = h(
        "div",
        { className: "option", title: help, oninput: exclusive ? clearOthers : null },
        label,
        input.element,
      );
      row.addEventListener("focusin", () => (this.hint.textContent = `${flag}: ${help}`));
      return row;
    });
    return h("details", { open }, h("summary", {}, heading), ...rows);
  }

  private read(): Options {
    return Object.fromEntries(
      [...this.inputs].map(([key, input]) => [key, input.read()]).filter(([, value]) => value !== undefined),
    );
  }

  private write(options: Options): void {
    for (const [key, input] of this.inputs) input.write(options[key]);
  }
}

function suggestions(store: Store): HTMLElement {
  const lists = h("div");
  store.watch(["sides"], ({ sides }) => {
    const input = sides[0]?.scene ? [sides[0].scene] : [];
    const fields = fieldNames(input);
    const groups = input.flatMap((scene) => scene.groups.flatMap(({ physical }) => physical ?? []));
    const known = { field: fields, metric: fields, keep: groups, norm: ["L1", "L2", "L4", "Linf", "H1"] };
    fill(
      lists,
      ...Object.entries(known).map(([key, values]) =>
        h("datalist", { id: `suggestions-${key}` }, ...values.map((value) => h("option", { value }))),
      ),
    );
  });
  return lists;
}
