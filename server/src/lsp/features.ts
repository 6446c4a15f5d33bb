import {
  CodeActionKind,
  LSPErrorCodes,
  ResponseError,
  type CodeAction,
  type ServerCapabilities,
  type TextDocumentIdentifier,
} from "vscode-languageserver";
import type { Analysis } from "../language/language.js";
import { InputError } from "../support/errors.js";
import type { Session } from "./session.js";

export const FEATURE_CAPABILITIES: ServerCapabilities = {
  hoverProvider: true,
  definitionProvider: true,
  referencesProvider: true,
  documentSymbolProvider: true,
  foldingRangeProvider: true,
  codeLensProvider: {},
  codeActionProvider: { codeActionKinds: [CodeActionKind.QuickFix], resolveProvider: true },
  completionProvider: { triggerCharacters: ["."] },
  renameProvider: { prepareProvider: true },
};

/** What an action without an edit carries to its resolution. */
interface Unresolved {
  uri: string;
  version: number;
  data: unknown;
}

/** Hands each request to the analysis of its document's present text. Not every client can ask for a fix's edit later. */
export function registerFeatures(session: Session, resolvesLater: () => boolean): void {
  const { connection } = session;
  const answer =
    <Params extends { textDocument: TextDocumentIdentifier }, Result>(
      ask: (analysis: Analysis, params: Params) => Result | Promise<Result> | undefined,
    ) =>
    (params: Params): Promise<Result | null> =>
      refusingBadInput(async () => {
        const analysis = await session.analysisOf(params.textDocument.uri);
        return (analysis && ask(analysis, params)) ?? null;
      });

  connection.onHover(answer((it, { position }) => it.hover?.(position)));
  connection.onDefinition(answer((it, { position }) => it.definition?.(position)));
  connection.onReferences(answer((it, { position, context }) => it.references?.(position, context.includeDeclaration)));
  connection.onDocumentSymbol(answer((it) => it.symbols?.()));
  connection.onFoldingRanges(answer((it) => it.foldingRanges?.()));
  connection.onCodeLens(answer((it) => it.codeLenses?.()));
  connection.onCompletion(answer((it, { position }) => it.completions?.(position)));
  connection.onPrepareRename(answer((it, { position }) => it.prepareRename?.(position)));
  connection.onRenameRequest(answer((it, { position, newName }) => it.rename?.(position, newName)));
  connection.onCodeAction(
    answer((it, { textDocument: { uri }, range, context }) => {
      const offer = async (action: CodeAction): Promise<CodeAction> => {
        if (!action.data) return action;
        if (resolvesLater()) return { ...action, data: { uri, version: session.versionOf(uri), data: action.data } };
        const refuse = ({ message }: Error): CodeAction => ({ title: action.title, disabled: { reason: message } });
        return (await it.resolveCodeAction?.(action).catch(refuse)) ?? action;
      };
      return Promise.all((it.codeActions?.(range, context.diagnostics) ?? []).map(offer));
    }),
  );
  connection.onCodeActionResolve((action) =>
    refusingBadInput(async () => {
      if (!action.data) return action;
      const { uri, version, data } = action.data as Unresolved;
      const resolved = await (await session.analysisOf(uri))?.resolveCodeAction?.({ ...action, data });
      if (session.versionOf(uri) !== version) throw new InputError("The file has changed since this fix was offered");
      return resolved ?? action;
    }),
  );
}

async function refusingBadInput<Result>(work: () => Promise<Result>): Promise<Result> {
  try {
    return await work();
  } catch (error) {
    throw error instanceof InputError ? new ResponseError(LSPErrorCodes.RequestFailed, error.reason) : error;
  }
}
