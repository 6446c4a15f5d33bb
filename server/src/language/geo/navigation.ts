import type { Location, Position, Range, WorkspaceEdit } from "vscode-languageserver";
import { SYNONYMS } from "../../geo/syntax/tokens.js";
import { descendants, type Node } from "../../geo/syntax/tree.js";
import { isReserved, OPTION_CATEGORIES } from "../../geo/syntax/vocabulary.js";
import { InputError } from "../../support/errors.js";
import { lettersOf, rangeOf, type GeoText } from "./geoText.js";
import { namesMacro, occurrencesOf, type Occurrence } from "./names.js";

function occurrencesAt(text: GeoText, position: Position): Occurrence[] | undefined {
  const name = text.nameAt(position);
  return name && occurrencesOf(text.script, name.node.text, namesMacro(name.parent, name.node));
}

/** A name leads to the assignment that last came before it, a tag to the statement that made its entity. */
export function definitionAt(text: GeoText, position: Position): Location[] {
  const offset = text.document.offsetAt(position);
  const definitions = occurrencesAt(text, position)?.filter(({ defines }) => defines) ?? [];
  const latest =
    definitions.findLast(({ source, start }) => source === text.root.source && start <= offset) ?? definitions[0];
  const origins = new Set(text.thingsAt(position)?.things.map((thing) => thing.origin));
  const fileName = text.nodesAt(position).find((node) => node.kind === "string");
  const included = [...text.script.inclusions].flatMap(([source, statement]) =>
    statement.args[1] === fileName ? [{ source, start: 0, end: 0 }] : [],
  );
  return (latest ? [latest] : [...origins, ...included.slice(0, 1)]).map((span) => text.locationOf(span));
}

export function referencesAt(text: GeoText, position: Position, withDeclaration: boolean): Location[] {
  const occurrences = occurrencesAt(text, position);
  if (occurrences)
    return occurrences.filter(({ defines }) => withDeclaration || !defines).map((span) => text.locationOf(span));
  const things = text.thingsAt(position)?.things ?? [];
  return [...text.script.mentions].flatMap(([node, mentioned]) => {
    const thing = things.find((thing) => mentioned.has(thing));
    const declares =
      thing &&
      thing.origin.source === node.source &&
      (thing.origin as Node).args.includes(node) &&
      /\(|Field/.test(node.source.text.slice(thing.origin.start, node.start));
    return thing && (withDeclaration || !declares) ? [text.locationOf(node)] : [];
  });
}

export function prepareRename(text: GeoText, position: Position): Range | undefined {
  const name = text.nameAt(position);
  return name && !OPTION_CATEGORIES.has(name.node.text) ? rangeOf(lettersOf(name.node)) : undefined;
}

export function rename(text: GeoText, position: Position, newName: string): WorkspaceEdit | undefined {
  const name = prepareRename(text, position) && text.nameAt(position);
  if (!name) return undefined;
  const macro = namesMacro(name.parent, name.node);
  if (!/^[A-Za-z_]\w*$/.test(newName))
    throw new InputError("a name has letters, digits and _, and begins with no digit");
  if (isReserved(SYNONYMS.get(newName) ?? newName)) throw new InputError(`${newName} is a word of Gmsh's language`);
  if (newName !== name.node.text && occurrencesOf(text.script, newName, macro).length)
    throw new InputError(`${newName} is already in use`);
  refuseAliases(text, name.node.text);
  const changes: NonNullable<WorkspaceEdit["changes"]> = {};
  for (const span of occurrencesOf(text.script, name.node.text, macro)) {
    const { uri, range } = text.locationOf(span);
    (changes[uri] ??= []).push({ range, newText: newName });
  }
  return { changes };
}

/** `a~{1}` and `a_1` are one variable, which renaming either would split. */
function refuseAliases({ script }: GeoText, name: string): void {
  const names = script.trees.flatMap(({ root }) => [...descendants(root)].filter((node) => node.kind === "name"));
  const stem = (text: string): string => text.replace(/(_\d+)+$/, "");
  const family = names.filter((node) => stem(node.text) === stem(name));
  const suffixed = family.find((node) => node.args.length);
  const spelt = family.find((node) => node.text !== stem(name));
  if (suffixed && spelt)
    throw new InputError(`${spelt.text} may also be written ${suffixed.text}~{...}, so it cannot be renamed safely`);
}
