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

const TOKEN = new RegExp(
  [
    /[ \t\r\n\f]+|\/\/[^\r\n]*|\/\*[^]*?(?:\*\/|$)/,
    /([A-Za-z_]\w*)/,
    /((?:\d+(?:\.(?!\.\.)\d*)?|\.\d+)(?:[EeDd][-+]?\d+)?)/,
    /("[^"]*"|'[^']*'|[“”„‘’][^“”‘’"'\r\n]*[“”‘’"']?)/,
    /(\.\.\.|::|\|\||&&|\+\+|--|<<|>>|[-+*/=!<>]=|[-+*/%^=!<>|&?:;,.#~(){}[\]])/,
    /([^])/,
  ]
    .map((part) => part.source)
    .join("|"),
  "uy",
);

/** Splits a script into tokens. Slips whose meaning is plain, such as curly quotes, are reported and read as meant. */
export function tokenize(source: Source, findings: Finding[]): Token[] {
  const { text } = source;
  const tokens: Token[] = [];
  for (let start = 0, end = 0; start < text.length; start = end) {
    TOKEN.lastIndex = start;
    const [all, word, number, string, sign, other] = TOKEN.exec(text)!;
    end = start + all.length;
    const add = (kind: Token["kind"], text: string): number => tokens.push({ kind, text, start, end });
    const report = (severity: Finding["severity"], code: string, message: string, last = end): number =>
      findings.push({ severity, code, message, span: { source, start, end: last } });

    if (word) add("word", SYNONYMS.get(word) ?? word);
    else if (sign) add("sign", sign === "..." ? ":" : sign);
    else if (number) {
      const usual = number.replace(/d/i, "e");
      if (usual !== number) report("warning", "fortran-exponent", `Gmsh itself cannot read ${number}: write ${usual}`);
      add("number", usual);
    } else if (string) {
      if (string[0] > "'") report("error", "curly-quote", `curly quotes do not make a string: use straight ones (")`);
      add("string", string.slice(1, -1));
    } else if (other && /[−–]/.test(other)) {
      report("error", "syntax", `${other} is a dash, not a minus sign: use -`);
      add("sign", "-");
    } else if (other && /[\s\u200b]/.test(other)) {
      report("error", "syntax", `an unusual space (${codePoint(other)}): use a plain one`);
    } else if (other) add("stray", other);
    else if (all.startsWith("/*") && (all.length < 4 || !all.endsWith("*/"))) {
      report("error", "syntax", "this comment is never closed with */", start + 2);
    }
  }
  tokens.push({ kind: "end", text: "", start: text.length, end: text.length });
  return tokens;
}

export function codePoint(character: string): string {
  return `U+${character.codePointAt(0)!.toString(16).toUpperCase().padStart(4, "0")}`;
}
