import { WebGLRenderer, WebGLRenderTarget, type Camera as Lens } from "three";
import type { Pane } from "./camera.js";
import { OWNER_MATERIAL } from "./material.js";
import type { Model } from "./model.js";

export interface Shot {
  model: Model;
  pane: Pane;
  lens: Lens;
}

/** Draws models into panes of one WebGL canvas, and tells which element is at a pixel. */
export class Painter {
  private readonly renderer = new WebGLRenderer({ antialias: true });
  private readonly target = new WebGLRenderTarget();
  private whole: Pane = { left: 0, top: 0, width: 1, height: 1 };
  private shots: Shot[] = [];
  private owners?: Uint32Array;
  readonly canvas = this.renderer.domElement;

  draw(whole: Pane, shots: Shot[], background: string): void {
    const { renderer } = this;
    if (whole !== this.whole) renderer.setDrawingBufferSize(whole.width, whole.height, devicePixelRatio);
    Object.assign(this, { whole, shots, owners: undefined });
    renderer.autoClear = renderer.sortObjects = false;
    renderer.setClearColor(background, 1);
    renderer.clear();
    for (const { model, pane, lens } of shots) {
      renderer.setViewport(pane.left, whole.height - pane.top - pane.height, pane.width, pane.height);
      renderer.render(model.world, lens);
    }
  }

  /** The element whose face was last drawn here, or -1. */
  ownerAt(x: number, y: number): number {
    const { width, height } = this.whole;
    this.owners ??= this.drawOwners();
    return (this.owners[(height - 1 - Math.floor(y)) * width + Math.floor(x)] ?? 0) - 1;
  }

  private drawOwners(): Uint32Array {
    const { renderer, target } = this;
    const { width, height } = this.whole;
    target.setSize(width, height);
    renderer.setRenderTarget(target);
    renderer.setClearColor(0, 0);
    renderer.clear();
    for (const { model, pane, lens } of this.shots) {
      target.viewport.set(pane.left, height - pane.top - pane.height, pane.width, pane.height);
      renderer.setRenderTarget(target);
      model.world.overrideMaterial = OWNER_MATERIAL;
      model.withSolidFaces(() => renderer.render(model.world, lens));
      model.world.overrideMaterial = null;
    }
    const owners = new Uint32Array(width * height);
    renderer.readRenderTargetPixels(target, 0, 0, width, height, new Uint8Array(owners.buffer));
    renderer.setRenderTarget(null);
    return owners;
  }
}
