type Child = Node | string | undefined | false;

/** Makes an element. Strings become text nodes, so a name from a file is never read as markup. */
export function h<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]> = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const element = Object.assign(document.createElement(tag), properties);
  fill(element, ...children);
  return element;
}

export function fill(parent: Element, ...children: Child[]): void {
  parent.replaceChildren(...children.filter((child) => child !== undefined && child !== false));
}

export function svg(tag: string, attributes: Record<string, string | number>, ...children: Child[]): SVGElement {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  fill(element, ...children);
  return element;
}

export function iconButton(icon: string, title: string, onclick: () => void): HTMLButtonElement {
  return h("button", { type: "button", className: `icon codicon codicon-${icon}`, title, ariaLabel: title, onclick });
}

export function textButton(text: string, title: string, onclick: () => void): HTMLButtonElement {
  return h("button", { type: "button", className: "flat", title, onclick }, text);
}

export function dropdown(title: string, onChoice: (value: string) => void): HTMLSelectElement {
  const select = h("select", { title, ariaLabel: title, onchange: () => onChoice(select.value) });
  return select;
}

export function slider(title: string, onSlide: (value: number) => void): HTMLInputElement {
  const input = h("input", { type: "range", title, ariaLabel: title, oninput: () => onSlide(input.valueAsNumber) });
  return input;
}

/** Leaves the list alone if it is the same, so that an open one stays open. */
export function offer(select: HTMLSelectElement, choices: [value: string, text: string][], chosen: string): void {
  const present = [...select.options].map(({ value, text }) => [value, text]);
  if (JSON.stringify(present) !== JSON.stringify(choices))
    fill(select, ...choices.map(([value, text]) => h("option", { value }, text)));
  select.value = chosen;
}
