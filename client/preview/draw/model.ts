import { BufferAttribute, BufferGeometry, Mesh, Scene as World, type ShaderMaterial } from "three";
import type { Scene } from "../../../server/src/protocol/index.js";
import { divideSelection } from "../elements.js";
import type { State } from "../state.js";
import { colourInUse, sampleValues, shareOf, type Colouring } from "./colouring.js";
import { channelsOf, faceMaterial, NO_VALUE } from "./material.js";
import type { Theme } from "./palette.js";
import { tessellate, type Frame } from "./tessellate.js";
import { behindCut, inShownGroups, visibleFaces, type FaceList } from "./visibility.js";
import { Wires } from "./wires.js";

/** One scene on the graphics card: its skin, its curves, and the elements that are marked in it. */
export class Model {
  readonly world = new World();
  readonly wires = new Wires();
  /** 1 for each element that is neither hidden nor cut away. */
  kept: Uint8Array = new Uint8Array(0);
  private readonly skin = new Mesh(new BufferGeometry(), faceMaterial());
  private readonly marks = new Mesh(new BufferGeometry(), faceMaterial());
  private lists: FaceList[] = [];

  constructor(readonly scene: Scene) {
    this.world.add(this.marks, this.skin, this.wires.object);
    this.skin.frustumCulled = this.marks.frustumCulled = false;
    // Curves lie on the faces, and must win.
    for (const { material } of [this.skin, this.marks])
      Object.assign(material, { polygonOffset: true, polygonOffsetFactor: 1.5, polygonOffsetUnits: 2 });
  }

  shape(state: State, scenes: Scene[], frame: Frame): void {
    const { scene } = this;
    const shown = inShownGroups(scene, state.hidden);
    this.kept = state.cut && !scene.flat ? behindCut(scene, shown, state.cut) : shown;
    this.lists = visibleFaces(scene, shown, this.kept, colourInUse(scenes, state) === "group");
    this.upload(this.skin, this.lists, frame);
  }

  paint(colouring: Colouring): void {
    const { scale } = colouring;
    const values = sampleValues(this.lists, colouring.samplerFor(this.scene));
    for (let i = 0; i < values.length; i++) {
      const value = scale ? shareOf(scale, values[i]) : values[i];
      values[i] = Number.isNaN(value) ? NO_VALUE : Math.min(value, 2 ** 16);
    }
    // Disposing is the only way to free the buffer of the values before.
    this.skin.geometry.dispose();
    this.skin.geometry.setAttribute("value", new BufferAttribute(values, 1));
    this.skin.material.uniforms.graded.value = scale !== undefined;
  }

  /** Paints the elements of the selected bars, or a large selection, and lets the rest fade. */
  mark({ bars, selection }: State, side: number, frame: Frame): void {
    const bins = this.scene.measures.distributions.find(({ name }) => name === bars?.name)?.bins;
    const { painted } = divideSelection(this.scene, selection?.side === side ? selection.elements : []);
    this.marks.visible = bins !== undefined || painted.length > 0;
    Object.assign(this.skin.material, {
      transparent: this.marks.visible,
      depthWrite: !this.marks.visible,
      needsUpdate: true,
    });
    this.skin.material.uniforms.opacity.value = this.marks.visible ? (this.scene.flat ? 0.3 : 0.15) : 1;
    this.skin.material.uniforms.ghostly.value = this.marks.visible && !this.scene.flat;
    if (!this.marks.visible) return;
    const marked = this.kept.map((kept, element) => (kept && bins && bars && bins[element] & bars.mask ? 1 : 0));
    for (const element of painted) marked[element] = 1;
    const samples = this.upload(this.marks, visibleFaces(this.scene, marked, marked, false), frame);
    this.marks.geometry.setAttribute("value", new BufferAttribute(new Float32Array(samples).fill(NO_VALUE), 1));
  }

  style(theme: Theme, edgeWidth: number): void {
    const dress = ({ uniforms }: ShaderMaterial, colour: string): void => {
      uniforms.surface.value = channelsOf(colour);
      uniforms.edgeWidth.value = edgeWidth;
    };
    dress(this.skin.material, theme.surface);
    dress(this.marks.material, theme.accent);
  }

  /** Runs `draw` with only what can be clicked in the world. */
  withSolidFaces(draw: () => void): void {
    this.wires.object.visible = false;
    this.skin.visible = this.scene.flat || !this.marks.visible;
    draw();
    this.wires.object.visible = this.skin.visible = true;
  }

  dispose(): void {
    for (const { geometry, material } of [this.skin, this.marks, this.wires.object]) {
      geometry.dispose();
      material.dispose();
    }
  }

  private upload(mesh: Mesh, lists: FaceList[], frame: Frame): number {
    const { positions, borders, owners, triangles } = tessellate(this.scene, lists, frame);
    mesh.geometry.dispose();
    mesh.geometry = new BufferGeometry()
      .setIndex(new BufferAttribute(triangles, 1))
      .setAttribute("position", new BufferAttribute(positions, 3))
      .setAttribute("border", new BufferAttribute(borders, 4, true))
      .setAttribute("owner", new BufferAttribute(new Uint8Array(owners.buffer), 4, true));
    return owners.length;
  }
}
