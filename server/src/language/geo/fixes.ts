import { CodeActionKind, type CodeAction, type Diagnostic } from "vscode-languageserver";
import type { GeoText } from "./geoText.js";

/** By a diagnostic's code: the title of its fix, and what the underlined text becomes. */
const FIXES: Record<string, [title: string, mend: (text: string) => string]> = {
  "curly-quote": ["Use straight quotes", (text) => `"${text.slice(1).replace(/[“”‘’"']$/, "")}"`],
  "missing-semicolon": ["Add the ';'", (text) => `${text};`],
  "fortran-exponent": ["Write the exponent with e", (text) => text.replace(/d/i, "e")],
};

export function fixesFor({ document }: GeoText, diagnostics: Diagnostic[]): CodeAction[] {
  return diagnostics.flatMap((diagnostic) => {
    const { code, range, relatedInformation } = diagnostic;
    // One with related information stands for a problem in another file.
    if (!Object.hasOwn(FIXES, String(code)) || relatedInformation) return [];
    const [title, mend] = FIXES[String(code)];
    const edit = { changes: { [document.uri]: [{ range, newText: mend(document.getText(range)) }] } };
    return [{ title, kind: CodeActionKind.QuickFix, diagnostics: [diagnostic], isPreferred: true, edit }];
  });
}
