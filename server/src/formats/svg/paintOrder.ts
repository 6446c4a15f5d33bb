/** A face that is hidden at so many pixels, and seen at none, is left out. */
const SURELY_HIDDEN = 8;
/** In pixels: how far behind the surface a face too thin to cover a pixel may lie, and still be taken for part of it. */
const THICKNESS = 4;

/**
 * The polygons that can be seen, each after those that it hides. Sorting by depth fails on stretched faces, so the
 * order is read from a depth buffer. A polygon is its corners' offsets into `screen`: x, y and depth in pixels.
 */
export function paintOrder(polygons: number[][], screen: Float64Array, width: number, height: number): number[] {
  const columns = Math.ceil(width) + 1;
  const depths = new Float64Array(columns * (Math.ceil(height) + 1)).fill(-Infinity);
  const front = new Int32Array(depths.length).fill(-1);
  polygons.forEach((corners, polygon) =>
    rasterize(corners, screen, columns, (pixel, depth) => {
      if (depth <= depths[pixel]) return;
      depths[pixel] = depth;
      front[pixel] = polygon;
    }),
  );

  const centres = polygons.map((corners) =>
    [0, 1, 2].map((axis) => corners.reduce((sum, at) => sum + screen[at + axis], 0) / corners.length),
  );
  const hiders = polygons.map((corners, polygon) => {
    const own = new Set<number>();
    let [seen, hidden] = [0, 0];
    rasterize(corners, screen, columns, (pixel, depth) => {
      if (depth > depths[pixel] - 1e-6) seen++;
      else {
        hidden++;
        own.add(front[pixel]);
      }
    });
    if (seen) return own;
    const [x, y, depth] = centres[polygon];
    return hidden >= SURELY_HIDDEN || depth < depths[Math.round(y) * columns + Math.round(x)] - THICKNESS
      ? undefined
      : own;
  });

  // Depth-first from the nearest, each after its hiders, and then reversed. A cycle is cut where it closes.
  const order: number[] = [];
  const entered = new Uint8Array(polygons.length);
  const stack = polygons.map((_, polygon) => polygon).sort((a, b) => centres[a][2] - centres[b][2]);
  for (let next = stack.pop(); next !== undefined; next = stack.pop()) {
    if (next < 0) order.push(~next);
    else if (!entered[next] && hiders[next]) {
      entered[next] = 1;
      stack.push(~next);
      hiders[next]?.forEach((hider) => stack.push(hider));
    }
  }
  return order.reverse();
}

function rasterize(
  corners: number[],
  screen: Float64Array,
  columns: number,
  visit: (pixel: number, depth: number) => void,
): void {
  for (let fan = 2; fan < corners.length; fan++) {
    const triangle = [corners[0], corners[fan - 1], corners[fan]];
    const heights = triangle.map((at) => screen[at + 1]);
    for (let y = Math.ceil(Math.min(...heights)), last = Math.max(...heights); y <= last; y++) {
      let [left, right, leftDepth, rightDepth] = [Infinity, -Infinity, 0, 0];
      for (let side = 0; side < 3; side++) {
        const [a, b] = [triangle[side], triangle[(side + 1) % 3]];
        const share = (y - screen[a + 1]) / (screen[b + 1] - screen[a + 1]);
        if (!(share >= 0 && share <= 1)) continue;
        const x = screen[a] + share * (screen[b] - screen[a]);
        const depth = screen[a + 2] + share * (screen[b + 2] - screen[a + 2]);
        if (x < left) [left, leftDepth] = [x, depth];
        if (x > right) [right, rightDepth] = [x, depth];
      }
      for (let x = Math.ceil(left); x < right; x++)
        visit(y * columns + x, leftDepth + ((x - left) / (right - left)) * (rightDepth - leftDepth));
    }
  }
}
