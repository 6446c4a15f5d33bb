import "@vscode/codicons/dist/codicon.css";
import "./styles/page.css";
import "./styles/controls.css";
import "./styles/details.css";
import type { FromPreview, Subject, ToPreview } from "../src/panel/messages.js";
import { Form } from "./controls/form.js";
import { Inspector } from "./controls/inspector.js";
import { meshTab } from "./controls/meshTab.js";
import { Notices } from "./controls/notices.js";
import { reportTab } from "./controls/reportTab.js";
import { tabs } from "./controls/tabs.js";
import { toolbar } from "./controls/toolbar.js";
import { h } from "./dom.js";
import type { Pose } from "./draw/camera.js";
import { FIELD } from "./draw/colouring.js";
import { navigate } from "./draw/navigation.js";
import { Stage } from "./draw/stage.js";
import { FIRST_VIEW, Store, type Side, type View } from "./state.js";

interface Saved {
  subject: Subject;
  view: View;
  pose?: Pose;
}

declare function acquireVsCodeApi(): {
  postMessage(message: FromPreview): void;
  getState(): Saved | undefined;
  setState(saved: Saved): void;
};

const editor = acquireVsCodeApi();
const send = (message: FromPreview): void => editor.postMessage(message);
/** Narrower than this, the details would leave too little of the picture to open unasked. */
const WIDE = 760;

function start(): void {
  const saved = editor.getState();
  const view = saved?.view ?? { ...FIRST_VIEW, tab: innerWidth >= WIDE ? "mesh" : undefined };
  const store = new Store({ ...view, subject: saved?.subject ?? { files: [] }, sides: [] });
  const stage = new Stage(store, saved?.pose);
  const inspector = new Inspector(store, stage, send);
  const notices = new Notices(store, () => send({ kind: "cancel" }));
  const form = new Form(store, send);
  const savePicture = async (): Promise<void> =>
    send({ kind: "savePicture", png: await (await stage.picture()).arrayBuffer() });
  const pages = {
    mesh: meshTab(store),
    adapt: form.element,
    report: reportTab(store, () => send({ kind: "closeComparison" })),
  };
  stage.element.ariaLabel = "The mesh. Arrows move it, plus and minus zoom, Enter selects the element in the middle.";
  document.body.append(
    toolbar(store, stage, { savePicture, stepWorst: (by) => inspector.stepWorst(by) }),
    h("main", {}, h("div", { className: "picture" }, stage.element, notices.element), tabs(store, pages)),
    inspector.element,
  );
  navigate(stage, inspector);
  listenToKeys(store, stage, inspector);
  measureOnDemand(store);
  keepForReload(store, stage);
  addEventListener("message", ({ data: message }: MessageEvent<ToPreview>) => {
    if (message.kind === "options") form.build(message.groups, message.chosen, message.configured);
    else if (message.kind === "cursor") inspector.followCursor(message.side, message.line);
    else if (message.kind === "progress") {
      form.running = message.text !== undefined;
      notices.showProgress(message.text);
    } else update(store, message);
  });
  send({ kind: "ready", earlier: saved?.subject });
}

function update(store: Store, message: ToPreview): void {
  const { sides } = store.state;
  const changeSide = (side: number, change: Partial<Side>): Side[] =>
    sides.map((old, i) => (i === side ? { ...old, ...change } : old));
  if (message.kind === "turnTo")
    store.set({ tab: message.tab, colour: message.field ? FIELD + message.field : store.state.colour });
  else if (message.kind === "failure") store.set({ sides: changeSide(message.side, { failure: message.message }) });
  else if (message.kind === "scene")
    store.set({ sides: changeSide(message.side, { scene: message.scene, failure: undefined }), selection: undefined });
  else if (message.kind === "subject") {
    // The input stays in view until its new scene comes, but an earlier result must not pass for the new one.
    const named = message.names.map((name, side) => ({ name, scene: side ? undefined : sides[0]?.scene }));
    store.set({ subject: message.subject, sides: named, selection: undefined, bars: undefined });
  }
}

function listenToKeys(store: Store, stage: Stage, inspector: Inspector): void {
  const actions: Record<string, () => void> = {
    f: () => stage.fit(),
    e: () => store.set({ edges: !store.state.edges }),
    m: () => store.set({ ellipses: !store.state.ellipses }),
    t: () => store.set({ labels: !store.state.labels }),
    d: () => store.set({ tab: store.state.tab ? undefined : "mesh" }),
    w: () => inspector.stepWorst(1),
    W: () => inspector.stepWorst(-1),
    Escape: () => store.set({ selection: undefined, bars: undefined }),
  };
  addEventListener("keydown", ({ key, target, ctrlKey, metaKey, altKey }) => {
    const typing = target instanceof Element && target.matches("input[type=text], select");
    if (!typing && !ctrlKey && !metaKey && !altKey) actions[key]?.();
  });
}

/** Estimating takes as long as part of an adaptation, so it waits until errors or ellipses are wanted. */
function measureOnDemand(store: Store): void {
  let asked: boolean | undefined;
  store.watch(["subject"], () => (asked = undefined));
  store.watch(["sides", "colour", "ellipses"], ({ colour, ellipses }) => {
    const lacking = store.scenes.some(
      ({ measures }) => (colour === "error" && !measures.errors) || (ellipses && !measures.ellipsoids),
    );
    const wanted = lacking || (asked === true && (colour === "error" || ellipses));
    if (wanted !== Boolean(asked)) send({ kind: "estimate", wanted });
    asked = wanted;
  });
}

function keepForReload(store: Store, stage: Stage): void {
  const save = (): void => {
    const { subject, colour, component, stepsBack, range, edges, ellipses, labels, hidden, cut, tab } = store.state;
    const view = { colour, component, stepsBack, range, edges, ellipses, labels, hidden, cut, tab };
    if (subject.files.length && !stage.moving) editor.setState({ subject, view, pose: stage.pose });
  };
  stage.onDrawn = save;
  store.watch(["subject", "tab"], save);
}

if (document.createElement("canvas").getContext("webgl2")) start();
else
  document.body.append(
    h("p", { className: "error" }, "The preview needs WebGL2. Is VS Code's hardware acceleration turned off?"),
  );
