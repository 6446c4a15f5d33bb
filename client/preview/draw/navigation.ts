import { centreOf } from "../elements.js";
import type { Stage } from "./stage.js";

const RADIANS_PER_PIXEL = 0.008;
const CLICK_TRAVEL = 4;
const KEY_TRAVEL = 24;
const KEY_ZOOM = 1.3;
const ARROWS: Record<string, number[]> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
};

export interface Pointing {
  click(x: number, y: number): void;
  hover(x: number, y: number): void;
}

/** Pan, zoom and orbit, by mouse and by keyboard. */
export function navigate(stage: Stage, pointing: Pointing): void {
  const { element } = stage;
  const drag = (right: number, down: number, pan: boolean): void =>
    stage.move((camera) =>
      pan || stage.flat ? camera.pan(right, down) : camera.orbit(right * RADIANS_PER_PIXEL, down * RADIANS_PER_PIXEL),
    );
  let last: PointerEvent | undefined;

  element.onpointerdown = (event) => {
    last = event;
    element.setPointerCapture(event.pointerId);
  };
  element.onpointermove = (event) => {
    if (!last) return pointing.hover(event.offsetX, event.offsetY);
    const [right, down] = [event.clientX - last.clientX, event.clientY - last.clientY];
    if (!stage.moving && Math.hypot(right, down) < CLICK_TRAVEL) return;
    stage.moving = true;
    last = event;
    drag(right, down, event.shiftKey || event.buttons !== 1);
  };
  element.onpointerup = element.onpointercancel = (event) => {
    if (stage.moving) drag(0, 0, true);
    else if (last && event.button === 0) pointing.click(event.offsetX, event.offsetY);
    last = undefined;
    stage.moving = false;
  };
  element.ondblclick = ({ offsetX, offsetY }) => {
    const side = stage.sideAt(offsetX, offsetY);
    const [scene, hit] = [stage.models[side]?.scene, stage.ownerAt(offsetX, offsetY)];
    if (scene && hit >= 0) stage.move((camera) => camera.target.fromArray(centreOf(scene, hit)));
    else stage.fit();
  };
  element.oncontextmenu = (event) => event.preventDefault();
  element.onwheel = (event) => {
    event.preventDefault();
    const { left, top, width, height } = stage.panes[Math.max(0, stage.sideAt(event.offsetX, event.offsetY))];
    // A pinch on a trackpad comes as small turns of the wheel with Ctrl held.
    const factor = Math.exp(-event.deltaY * (event.ctrlKey ? 0.01 : 0.002));
    stage.move((camera, size) =>
      camera.zoom(factor, event.offsetX - left - width / 2, event.offsetY - top - height / 2, size),
    );
  };
  element.onkeydown = (event) => {
    const { key, shiftKey } = event;
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    const axis = ["x", "y", "z"].indexOf(key.toLowerCase());
    const { left, top, width, height } = stage.panes[stage.panes.length - 1];
    if (key in ARROWS) drag(KEY_TRAVEL * ARROWS[key][0], KEY_TRAVEL * ARROWS[key][1], shiftKey);
    else if (["+", "=", "-"].includes(key))
      stage.move((camera, size) => camera.zoom(key === "-" ? 1 / KEY_ZOOM : KEY_ZOOM, 0, 0, size));
    else if (key === "Enter") pointing.click(left + width / 2, top + height / 2);
    else if (axis >= 0) {
      const [x, y, z] = [0, 1, 2].map((other) => (other !== axis ? 0 : shiftKey ? -1 : 1));
      stage.move((camera) => camera.lookFrom(x, y, z));
      stage.fit();
    } else return;
    event.preventDefault();
  };
}
