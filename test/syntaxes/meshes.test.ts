import assert from "node:assert/strict";
import { test } from "node:test";
import { scopesOf } from "../support/grammar.js";

const kinds = async (grammar: string, text: string) =>
  (await scopesOf(grammar, text)).map(([piece, scope]) => `${piece}:${scope.split(".").at(-2)}`).join(" ");

test("a .msh is coloured by section, and a section left open does not swallow the next", async () => {
  const text = `$Nodes\n1 -1.5e-3 nan\n$EndNodes\n$NodeData\n"a $b"\n2\n7 .5\n$Comments\n1 "x\n$EndComments\n3`;
  assert.equal(
    await kinds("msh.tmLanguage.json", text),
    `$Nodes:section 1:integer -1.5e-3:float nan:not-finite $EndNodes:section $NodeData:section "a $b":double ` +
      `2:integer 7:tag .5:float $Comments:section 1 "x:block $EndComments:section 3:integer`,
  );
});

test("a Medit file has keywords, numbers and comments", async () => {
  assert.equal(
    await kinds("medit.tmLanguage.json", "Dimension 2\nTrianglesP2 # Edges 3\n1.e2 inf 4#x\nEnd"),
    "Dimension:header 2:integer TrianglesP2:section # Edges 3:number-sign 1.e2:float inf:not-finite 4:integer " +
      "#x:number-sign End:header",
  );
});
