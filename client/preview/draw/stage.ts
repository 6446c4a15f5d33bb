import { Vector3 } from "three";
import type { Scene } from "../../../server/src/protocol/index.js";
import { h } from "../dom.js";
import { centreOf, outlineOf } from "../elements.js";
import type { Store } from "../state.js";
import { Camera, type Pane, type Pose } from "./camera.js";
import { colouringOf, colourInUse, groupColourOf, type Colouring } from "./colouring.js";
import { layOut } from "./layout.js";
import { Model } from "./model.js";
import { drawOverlay } from "./overlay.js";
import { Painter } from "./painter.js";
import { currentTheme, groupColour } from "./palette.js";
import type { Frame } from "./tessellate.js";
import { wireNear } from "./wires.js";

/** How much must be made anew for the next frame. Each implies those before it. */
const enum Stale {
  Nothing,
  Picture,
  Marks,
  Colours,
  Shapes,
}

const FIT_SHARE = 0.92;
/** Single precision places a vertex to a tenth of a pixel up to this many pixels from the origin. */
const PRECISE_PIXELS = 1e6;

/** The picture: one or two meshes under one camera, redrawn at most once a frame. */
export class Stage {
  readonly camera = new Camera();
  readonly element = h("div", { className: "stage", tabIndex: 0, role: "application" });
  models: (Model | undefined)[] = [];
  whole: Pane = { left: 0, top: 0, width: 1, height: 1 };
  panes: Pane[] = [];
  theme = currentTheme();
  colouring!: Colouring;
  /** While it is dragged, what is slow to draw is left out. */
  moving = false;
  onDrawn?: () => void;
  private readonly painter = new Painter();
  private readonly overlay = h("canvas");
  private frame: Frame = { origin: [0, 0, 0], unit: 1 };
  private stale = Stale.Nothing;
  /** Until the user moves the camera, it keeps all in view. */
  private fitting = true;
  private turned = false;

  constructor(
    private readonly store: Store,
    pose?: Pose,
  ) {
    if (pose) this.move((camera) => (camera.pose = pose));
    this.element.append(this.painter.canvas, this.overlay);
    store.watch(["sides", "hidden", "cut", "colour"], () => this.request(Stale.Shapes));
    store.watch(["component", "stepsBack", "range"], () => this.request(Stale.Colours));
    store.watch(["bars", "selection"], () => this.request(Stale.Marks));
    store.watch(["edges", "ellipses", "labels"], () => this.request(Stale.Picture));
    new ResizeObserver(() => this.request(Stale.Picture)).observe(this.element);
    new MutationObserver(() => this.request(Stale.Colours)).observe(document.documentElement, { attributes: true });
    this.painter.canvas.addEventListener("webglcontextrestored", () => this.request(Stale.Shapes));
  }

  get flat(): boolean {
    return this.store.scenes.every(({ flat }) => flat);
  }

  /** Undefined while the camera follows the model. */
  get pose(): Pose | undefined {
    return this.fitting ? undefined : this.camera.pose;
  }

  move(change: (camera: Camera, size: number) => void): void {
    change(this.camera, this.frame.unit);
    this.fitting = false;
    this.turned = true;
    this.request(Stale.Picture);
  }

  fit(): void {
    this.fitting = true;
    this.request(Stale.Picture);
  }

  /** Brings an element to the middle, large enough to see and with its neighbours round it. */
  focus(scene: Scene, element: number): void {
    const centre = new Vector3(...centreOf(scene, element));
    const reach = Math.max(
      ...outlineOf(scene, element).map((line) => centre.distanceTo(new Vector3().fromArray(line))),
    );
    this.move((camera) => {
      camera.target.copy(centre);
      camera.pixel = Math.min(
        reach / 50 || camera.pixel,
        scene.box.diagonal / Math.min(this.panes[0].width, this.panes[0].height),
      );
    });
  }

  sideAt(x: number, y: number): number {
    return this.panes.findIndex(
      ({ left, top, width, height }) => x >= left && x < left + width && y >= top && y < top + height,
    );
  }

  ownerAt(x: number, y: number): number {
    return this.painter.ownerAt(x, y);
  }

  /** The element at a place on the canvas. Points and lines come first, unless a face may be hiding them. */
  pick(x: number, y: number): { side: number; element: number } | undefined {
    const side = this.sideAt(x, y);
    const model = this.models[side];
    if (!model || this.stale === Stale.Shapes) return undefined;
    const face = this.ownerAt(x, y);
    const wire =
      model.scene.flat || face < 0
        ? wireNear(model.scene, model.kept, this.camera.projector(this.panes[side]), x, y)
        : undefined;
    return (wire ?? face) < 0 ? undefined : { side, element: wire ?? face };
  }

  picture(): Promise<Blob> {
    // The WebGL canvas holds its picture only until the browser next paints.
    this.draw();
    const copy = new OffscreenCanvas(this.overlay.width, this.overlay.height);
    for (const layer of [this.painter.canvas, this.overlay]) copy.getContext("2d")?.drawImage(layer, 0, 0);
    return copy.convertToBlob();
  }

  private request(stale: Stale): void {
    if (!this.stale) requestAnimationFrame(() => this.draw());
    this.stale = Math.max(this.stale, stale);
    this.element.ariaBusy = "true";
  }

  private draw(): void {
    const { store, camera } = this;
    this.theme = currentTheme();
    this.arrange();
    if (camera.target.distanceTo(new Vector3(...this.frame.origin)) > PRECISE_PIXELS * camera.pixel)
      this.stale = Stale.Shapes;
    const { stale } = this;
    this.stale = Stale.Nothing;
    if (stale >= Stale.Shapes) this.reshape();
    if (stale >= Stale.Colours) this.repaint();
    const shots = this.models.flatMap((model, side) => {
      if (stale >= Stale.Marks) model?.mark(store.state, side, this.frame);
      model?.style(this.theme, store.state.edges ? Math.sqrt(devicePixelRatio) : 0);
      return model ? { model, pane: this.panes[side], lens: camera.lens(this.panes[side], this.frame) } : [];
    });
    this.painter.draw(this.whole, shots, this.theme.background);
    drawOverlay(this.overlay.getContext("2d") as CanvasRenderingContext2D, this, store);
    this.element.ariaBusy = String(store.state.sides.some(({ scene, failure }) => !scene && !failure));
    this.onDrawn?.();
  }

  private arrange(): void {
    const { camera, store, overlay } = this;
    const [width, height] = [this.element.clientWidth || 1, this.element.clientHeight || 1];
    const pixels = { width: Math.floor(width * devicePixelRatio), height: Math.floor(height * devicePixelRatio) };
    if (overlay.width !== pixels.width || overlay.height !== pixels.height) {
      this.whole = { left: 0, top: 0, width, height };
      Object.assign(overlay, pixels);
    }
    const [scene] = store.scenes;
    if (scene && this.flat) camera.lookFrom(0, 0, 1);
    else if (scene && !this.turned) camera.lookFrom(1, -1.6, 1.1);
    const extent = [0, 1].map((axis) => (scene && this.flat ? scene.box.high[axis] - scene.box.low[axis] : 1));
    this.panes = layOut(this.whole, store.state.sides.length, extent);
    if (scene && this.fitting) camera.fit(scene, FIT_SHARE * this.panes[0].width, FIT_SHARE * this.panes[0].height);
  }

  private reshape(): void {
    const { state, scenes } = this.store;
    const before = this.models;
    this.models = state.sides.map(
      ({ scene }, side) => scene && (before[side]?.scene === scene ? before[side] : new Model(scene)),
    );
    for (const model of before) if (!this.models.includes(model)) model?.dispose();
    const { target } = this.camera;
    const reaches = scenes.map(({ box }) => box.diagonal + target.distanceTo(new Vector3(...box.low)));
    this.frame = { origin: target.toArray(), unit: Math.max(0, ...reaches) || 1 };
    for (const model of this.models) model?.shape(state, scenes, this.frame);
  }

  private repaint(): void {
    const { state, scenes } = this.store;
    const byGroup = colourInUse(scenes, state) === "group";
    this.colouring = colouringOf(scenes, state);
    for (const model of this.models) {
      if (!model) continue;
      const colourOf = groupColourOf(model.scene, scenes, state);
      model.paint(this.colouring);
      model.wires.object.material.linewidth = byGroup && model.scene.dimension > 1 ? 3 : 1.5;
      model.wires.update(model.scene, model.kept, this.frame, (element) =>
        byGroup ? groupColour(colourOf(element)) : this.theme.foreground,
      );
    }
  }
}
