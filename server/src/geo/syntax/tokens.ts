import type { Finding, Source } from "./source.js";

export interface Token {
  kind: "word" | "number" | "string" | "sign" | "stray" | "end";
  /** A word in today's spelling, a string without its quotes, a number as JavaScript reads it. */
  text: string;
  start: number;
  end: number;
}

/** Gmsh reads each of these words as another. */
export const SYNONYMS: ReadonlyMap<string, string> = new Map(
  Object.entries({
    Line: "Curve",
    Function: "Macro",
    Block: "Box",
    CatmullRom: "Spline",
    Ellipsis: "Ellipse",
    Euclidian: "Euclidean",
    Reverse: "ReverseMesh",
    ArcCos: "Acos",
    ArcSin: "Asin",
    ArcTan: "Atan",
    ArcTan2: "Atan2",
    BooleanCoherence: "BooleanFragments",
    BooleanCommon: "BooleanIntersection",
    BooleanCut: "BooleanDifference",
    BooleanFuse: "BooleanUnion",
    CurrentDir: "CurrentDirectory",
    N2S: "NameToString",
    S2N: "StringToName",
    newc: "newl",
    newcl: "newll",
  }),
);

const BLANKS = new Set(" \t\r\n\f");
/** Half of all tokens, which need no pattern. */
const LONE_SIGNS = new Set(",;(){}[]");
const WORD = /[A-Za-z_]\w*/y;
const NUMBER = /(?:\d+(?:\.(?!\.\.)\d*)?|\.\d+)(?:[EeDd][-+]?\d+)?/y;
const COMMENT = /\/\/[^\r\n]*|\/\*[^]*?(?:\*\/|$)/y;
const SIGN = /\.\.\.|::|\|\||&&|\+\+|--|<<|>>|[-+*/=!<>]=|[-+*/%^=!<>|&?:.#~]/y;
const STRING = /"[^"]*"|'[^']*'|[“”„‘’][^“”‘’"'\r\n]*[“”‘’"']?/y;
const CHARACTER = /[^]/uy;

/** Splits a script into tokens. Slips whose meaning is plain, such as curly quotes, are reported and read as meant. */
export function tokenize(source: Source, findings: Finding[]): Token[] {
  const { text } = source;
  const tokens: Token[] = [];
  let [start, end] = [0, 0];
  const takes = (pattern: RegExp): boolean => {
    pattern.lastIndex = start = end;
    const matches = pattern.test(text);
    if (matches) end = pattern.lastIndex;
    return matches;
  };
  const taken = (): string => text.slice(start, end);
  const add = (kind: Token["kind"], text: string): number => tokens.push({ kind, text, start, end });
  const report = (severity: Finding["severity"], code: string, message: string, last = end): number =>
    findings.push({ severity, code, message, span: { source, start, end: last } });

  while (end < text.length) {
    const next = text[(start = end)];
    if (BLANKS.has(next)) end++;
    else if (LONE_SIGNS.has(next)) {
      end++;
      add("sign", next);
    } else if (takes(WORD)) {
      const word = taken();
      add("word", SYNONYMS.get(word) ?? word);
    } else if (takes(NUMBER)) {
      const usual = taken().replace(/d/i, "e");
      if (usual !== taken())
        report("warning", "fortran-exponent", `Gmsh itself cannot read ${taken()}: write ${usual}`);
      add("number", usual);
    } else if (next === "/" && takes(COMMENT)) {
      if (text[start + 1] === "*" && !taken().slice(2).endsWith("*/"))
        report("error", "syntax", "this comment is never closed with */", start + 2);
    } else if (takes(SIGN)) add("sign", end - start === 3 ? ":" : taken());
    else if (takes(STRING)) {
      if (text[start] > "'") report("error", "curly-quote", `curly quotes do not make a string: use straight ones (")`);
      add("string", taken().slice(1, -1));
    } else if (takes(CHARACTER) && /[−–]/.test(taken())) {
      report("error", "syntax", `${taken()} is a dash, not a minus sign: use -`);
      add("sign", "-");
    } else if (/[\s\u200b]/.test(taken()))
      report("error", "syntax", `an unusual space (${codePoint(taken())}): use a plain one`);
    else add("stray", taken());
  }
  start = end;
  add("end", "");
  return tokens;
}

export function codePoint(character: string): string {
  return `U+${character.codePointAt(0)!.toString(16).toUpperCase().padStart(4, "0")}`;
}
