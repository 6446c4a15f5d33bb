import type { TextDocument } from "vscode-languageserver-textdocument";
import { geoLanguage } from "../language/geo/index.js";
import type { Language } from "../language/language.js";
import { meshLanguage } from "../language/mesh/index.js";

interface Registration {
  /** The language's identifier in the editor. */
  id: string;
  /** The first is given to a document that has no file. */
  extensions: string[];
  language: Language;
  /** Whether its files are read with others of their kind: a script with what it includes, a mesh with its solution. */
  linked?: boolean;
}

const LANGUAGES: Registration[] = [
  { id: "msh", extensions: [".msh"], language: meshLanguage },
  { id: "medit", extensions: [".mesh", ".sol"], language: meshLanguage, linked: true },
  { id: "geo", extensions: [".geo"], language: geoLanguage, linked: true },
];

/** By the file's extension, since editors do not agree on identifiers. */
export function languageOf({ uri, languageId }: TextDocument): Registration | undefined {
  const name = uri.toLowerCase();
  return (
    LANGUAGES.find(({ extensions }) => extensions.some((extension) => name.endsWith(extension))) ??
    LANGUAGES.find(({ id }) => id === languageId)
  );
}
