import type { OptionDescription, OptionValue } from "../../../server/src/protocol/index.js";
import { fill, h, offer } from "../dom.js";

export interface OptionInput {
  element: HTMLElement;
  /** Undefined if it is empty or at its default. */
  read(): OptionValue | undefined;
  write(value: unknown): void;
}

/** The control for one option. Text inputs suggest what the datalist `suggestions-KEY` holds. */
export function optionInput(option: OptionDescription): OptionInput {
  if (option.repeatable) return listInput(option);
  const { key, kind, choices, fallback, otherwise } = option;
  if (kind === "switch") {
    const element = h("input", { type: "checkbox", id: key });
    const read = (): boolean | undefined => (element.checked === Boolean(fallback) ? undefined : element.checked);
    return { element, read, write: (value) => void (element.checked = Boolean(value ?? fallback)) };
  }
  if (kind === "choice") {
    const element = h("select", { id: key });
    const unset: [string, string][] = fallback === undefined ? [["", otherwise ?? ""]] : [];
    offer(element, [...unset, ...choices.map((choice): [string, string] => [choice, choice])], "");
    const read = (): string | undefined => (element.value === (fallback ?? "") ? undefined : element.value);
    return { element, read, write: (value) => void (element.value = String(value ?? fallback ?? "")) };
  }
  const element = Object.assign(textInput(option), { id: key });
  return {
    element,
    read: () => valueIn(element, option),
    write: (value) => void (element.value = String(value === fallback ? "" : (value ?? ""))),
  };
}

/** A box for each value, and always an empty one to add another. */
function listInput(option: OptionDescription): OptionInput {
  const element = h("div", { className: "list" });
  const boxes = (): HTMLInputElement[] => [...element.querySelectorAll("input")];
  const box = (value: unknown, place: number): HTMLInputElement =>
    Object.assign(
      textInput(option),
      { value: String(value) },
      place ? { placeholder: "another", ariaLabel: `Another ${option.key}` } : { id: option.key },
    );
  element.oninput = () => boxes().at(-1)?.value && element.append(box("", boxes().length));
  return {
    element,
    read() {
      const values = boxes().flatMap((input) => valueIn(input, option) ?? []);
      return values.length ? values : undefined;
    },
    write: (values) => fill(element, ...[...[values ?? []].flat(), ""].map(box)),
  };
}

function textInput({ key, otherwise, fallback, value }: OptionDescription): HTMLInputElement {
  const placeholder = otherwise ?? (String(fallback ?? "") || (value ?? ""));
  const input = h("input", { type: "text", placeholder, spellcheck: false, autocomplete: "off" });
  input.setAttribute("list", `suggestions-${key}`);
  return input;
}

/** Text that is no number is passed on as it is, for the job to accept or to refuse in its own words. */
function valueIn({ value }: HTMLInputElement, { kind }: OptionDescription): string | number | undefined {
  const text = value.trim();
  if (!text) return undefined;
  return kind === "number" && Number.isFinite(Number(text)) ? Number(text) : text;
}
