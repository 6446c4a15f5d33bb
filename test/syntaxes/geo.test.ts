import assert from "node:assert/strict";
import { test } from "node:test";
import { SYNONYMS } from "../../server/src/geo/syntax/tokens.js";
import { CONSTANTS, FUNCTIONS, KEYWORDS } from "../../server/src/geo/syntax/vocabulary.js";
import { scopesOf } from "../support/grammar.js";

const scopes = async (text: string) =>
  (await scopesOf("geo.tmLanguage.json", text)).map(([piece, scope]) => `${piece}:${scope.split(".")[0]}`);

test("a .geo has keywords, names, numbers, strings and comments", async () => {
  assert.equal(
    (await scopes('Line(p1) = Sin(.5e1); // "a\nMesh.Order /* If\n*/ "//" “')).join(" "),
    'Line:storage p1:variable =:keyword Sin:support .5e1:constant // "a:comment Mesh:support Order:variable ' +
      '/*:comment  If:comment */:comment ":string //:string ":string “:invalid',
  );
});

test("the grammar knows every word that the parser does", async () => {
  const coloured = await scopes([...KEYWORDS, ...FUNCTIONS, ...CONSTANTS, ...SYNONYMS.keys()].join(";"));
  assert.deepEqual(
    coloured.filter((piece) => piece.endsWith(":variable")),
    [],
  );
});
