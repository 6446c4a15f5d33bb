import type { Dice } from "./dice.js";

/** A .geo file: a star of lines or splines, with circles that are holes or inclusions. */
export function randomOutline(dice: Dice): { script: string; flat: boolean } {
  const corners = dice.integer(5, 11);
  const size = dice.between(0.12, 0.4);
  const lines = Array.from({ length: corners }, (_, i) => {
    const [radius, angle] = [dice.between(0.7, 1.3), (2 * Math.PI * (i + dice.between(-0.2, 0.2))) / corners];
    return `Point(${i + 1}) = {${radius * Math.cos(angle)}, ${radius * Math.sin(angle)}, 0, ${size}};`;
  });
  const straightFrom = dice.pick(1, 1, 3, corners - 1);
  const curves = straightFrom > 1 ? [100] : [];
  if (straightFrom > 1) lines.push(`Spline(100) = {1:${straightFrom}};`);
  for (let i = straightFrom; i <= corners; i++)
    lines.push(`Line(${curves[curves.push(i) - 1]}) = {${i}, ${(i % corners) + 1}};`);
  lines.push(`Curve Loop(1) = {${curves.join()}};`, `Physical Curve("wall", 4) = {${curves.join()}};`);

  const loops = [1];
  for (const [k, x] of [-0.2, 0.2].slice(0, dice.integer(0, 2)).entries()) {
    const [radius, id] = [dice.logBetween(0.02, 0.18), 200 + 10 * k];
    lines.push(
      `Point(${id + 3}) = {${x}, 0, 0};`,
      `For i In {0:2} Point(${id} + i) = {${x} + ${radius} * Cos(2 * Pi * i / 3), ${radius} * Sin(2 * Pi * i / 3), 0, ${radius}}; EndFor`,
      `For i In {0:2} Circle(${id} + i) = {${id} + i, ${id + 3}, ${id} + (i + 1) % 3}; EndFor`,
      `Curve Loop(${id}) = {${id}:${id + 2}};`,
      `Physical Curve("circle ${k}", ${id}) = {${id}:${id + 2}};`,
    );
    loops.push(id);
    if (dice.chance(0.4))
      lines.push(`Plane Surface(${id}) = {${id}};`, `Physical Surface("disc ${k}", ${id + 1}) = {${id}};`);
  }
  lines.push(`Plane Surface(1) = {${loops.join()}};`, `Physical Surface("matrix", 1) = {1};\n`);
  return { script: lines.join("\n"), flat: straightFrom === 1 && loops.length === 1 };
}
