import { Color } from "three";

/** Viridis (Smith and van der Walt, 2015), whose lightness rises evenly. */
export const RAMP = [
  "#440154",
  "#482878",
  "#3e4989",
  "#31688e",
  "#26828e",
  "#1f9e89",
  "#35b779",
  "#6ece58",
  "#b5de2b",
  "#fde725",
];

export const GROUP_COLOURS = 64;

/** Hues in golden steps from blue, so that neighbours in the list differ. Reds are left to the selection. */
export function groupColour(index: number): string {
  const turn = index % GROUP_COLOURS;
  const hue = 0.06 + 0.76 * ((0.68 + 0.381966 * turn) % 1);
  return `#${new Color().setHSL(hue, 0.58, [0.68, 0.58, 0.52][turn % 3], "srgb").getHexString()}`;
}

export interface Theme {
  background: string;
  foreground: string;
  /** Of faces that have no value. */
  surface: string;
  accent: string;
  link: string;
  font: string;
}

export function currentTheme(): Theme {
  const style = getComputedStyle(document.body);
  const light = document.body.matches(".vscode-light, .vscode-high-contrast-light");
  return {
    background: style.backgroundColor,
    foreground: style.color,
    surface: light ? "#e4e9f0" : "#3a4350",
    accent: "#ff4f7b",
    link: light ? "#005fb8" : "#6cb6ff",
    font: style.fontFamily,
  };
}
