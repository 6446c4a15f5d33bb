import { boundingBox, meshDimension, type ElementBlock, type Mesh } from "../../mesh/mesh.js";
import { figure, plural } from "../../support/words.js";
import { escapeXml } from "../markup.js";
import { cameraFor, project } from "./camera.js";
import { Colouring } from "./colouring.js";
import { hex, INK, onRamp } from "./colours.js";
import { drawPanel } from "./panel.js";

const MARGIN = 24;
const CAPTION = 34;
const LEGEND_ROW = 22;
const LEGEND_ENTRIES = 20;
/** Roughly, for laying out text in a font that we do not know. */
const LETTER_WIDTH = 7.2;

export interface Panel {
  mesh: Mesh;
  title: string;
  /** What to draw, if it is only a part of the mesh. */
  shown?: Mesh;
}

export interface PictureOptions {
  width: number;
  azimuth: number;
  elevation: number;
  field?: string;
}

/** The meshes with one camera, scale and legend: side by side, or under each other if they are wide. */
export function drawMeshes(panels: Panel[], { width, azimuth, elevation, field }: PictureOptions): string {
  const camera = cameraFor(panels[0].mesh, azimuth, elevation);
  const screens = panels.map(({ mesh }) => project(mesh.points, camera));
  const boxes = screens.flatMap((screen, i) =>
    cellsOf(panels[i].shown ?? panels[i].mesh).map(({ nodes }) => boundingBox(screen, nodes)),
  );
  const { low, high, diagonal } = boundingBox(Float64Array.from(boxes.flatMap((box) => [...box.low, ...box.high])));
  const [wide, tall] = [0, 1].map((axis) => Math.max(high[axis] - low[axis], 1e-3 * diagonal) || 1);
  const columns = wide > 1.8 * tall ? 1 : panels.length;
  const column = (width - MARGIN) / columns;
  const scale = Math.min((column - MARGIN) / wide, (0.8 * width) / tall);
  const frame = { width: scale * wide, height: scale * tall, flat: camera.flat };
  const row = CAPTION + frame.height + MARGIN;

  const colouring = new Colouring(
    panels.map(({ mesh }) => mesh),
    field,
  );
  const drawings = panels.map(({ mesh, title, shown }, i) => {
    const screen = screens[i].map((value, at) => scale * (at % 3 === 1 ? high[1] - value : value - low[at % 3]));
    const [left, top] = [MARGIN + (i % columns) * column, MARGIN + Math.floor(i / columns) * row];
    const inset = (column - MARGIN - frame.width) / 2;
    return `<g transform="translate(${left.toFixed(1)} ${top.toFixed(1)})">
<text x="${((column - MARGIN) / 2).toFixed(1)}" y="14" text-anchor="middle" font-size="15"><tspan font-weight="600">${escapeXml(title)}</tspan> · ${countCells(mesh)}</text>
<g transform="translate(${inset.toFixed(1)} ${CAPTION})">
${drawPanel({ ...frame, mesh: shown ?? mesh, screen }, colouring)}
</g></g>`;
  });
  const top = MARGIN + Math.ceil(panels.length / columns) * row;
  const legend = colouring.range ? colourBar(field ?? "", colouring.range, width) : groupLegend(colouring, width);
  const height = Math.ceil(top + legend.height);
  return `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" font-family="system-ui, sans-serif" font-size="13" fill="${INK}">
<rect width="100%" height="100%" fill="#fff"/>
${drawings.join("\n")}
<g transform="translate(0 ${top.toFixed(1)})">${legend.markup}</g>
</svg>
`;
}

function cellsOf(mesh: Mesh): ElementBlock[] {
  const dim = meshDimension(mesh);
  return mesh.blocks.filter(({ type, tags }) => type.dim === dim && tags.length > 0);
}

function countCells(mesh: Mesh): string {
  const cells = cellsOf(mesh);
  const total = cells.reduce((sum, { tags }) => sum + tags.length, 0);
  const isUniform = cells.every(({ type }) => type.shape === cells[0].type.shape);
  return plural(total, isUniform ? cells[0].type.shape : "element");
}

interface Legend {
  markup: string;
  height: number;
}

function colourBar(name: string, { min, max }: { min: number; max: number }, width: number): Legend {
  const length = Math.min(320, width / 2);
  const left = (width - length) / 2;
  const stops = Array.from({ length: 11 }, (_, i) => `<stop offset="${i / 10}" stop-color="${hex(onRamp(i / 10))}"/>`);
  const markup = `<linearGradient id="ramp">${stops.join("")}</linearGradient>
<rect x="${left}" width="${length}" height="12" fill="url(#ramp)" stroke="${INK}" stroke-width="0.5"/>
<text x="${left - 8}" y="11" text-anchor="end">${figure(min, 4)}</text><text x="${left + length + 8}" y="11">${figure(max, 4)}</text>
<text x="${width / 2}" y="30" text-anchor="middle">${escapeXml(name)}</text>`;
  return { markup, height: 30 + MARGIN };
}

function groupLegend({ legend }: Colouring, width: number): Legend {
  const groups = [...legend.values()].sort((a, b) => b.dim - a.dim || a.tag - b.tag);
  let [x, y] = [MARGIN, 0];
  const entry = (label: string, swatch: (left: number, top: number) => string): string => {
    const length = Math.round(42 + LETTER_WIDTH * label.length);
    if (x > MARGIN && x + length > width) [x, y] = [MARGIN, y + LEGEND_ROW];
    const left = (x += length) - length;
    return `${swatch(left, y)}<text x="${left + 22}" y="${y + 11}">${escapeXml(label)}</text>`;
  };
  const entries = groups.slice(0, LEGEND_ENTRIES).map(({ label, colour, dim }) => {
    const style = dim > 1 ? `height="12" stroke="${INK}" stroke-width="0.5"` : 'height="3"';
    return entry(
      label,
      (left, top) => `<rect x="${left}" y="${dim > 1 ? top : top + 5}" width="16" ${style} fill="${hex(colour)}"/>`,
    );
  });
  if (groups.length > LEGEND_ENTRIES) entries.push(entry(`and ${groups.length - LEGEND_ENTRIES} more`, () => ""));
  return { markup: entries.join("\n"), height: groups.length ? y + 12 + MARGIN : 0 };
}
