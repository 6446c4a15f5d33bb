import { fill, h, textButton } from "../dom.js";
import type { Store } from "../state.js";

/** Messages over the picture: what is wrong with a file, what is loading, and how far an adaptation is. */
export class Notices {
  readonly element = h("div", { className: "notices", ariaLive: "polite" });
  private readonly text = h("span");
  private readonly progress: HTMLElement;

  constructor(store: Store, cancel: () => void) {
    const notes = h("div");
    this.progress = h(
      "p",
      { className: "busy", hidden: true },
      this.text,
      textButton("Cancel", "Stop adapting", cancel),
    );
    fill(this.element, this.progress, notes);
    store.watch(["sides"], ({ sides }) => {
      const all = sides.flatMap(({ name, scene, failure }) => {
        if (failure) return [h("p", { className: "error" }, failure)];
        return (
          scene?.notes.map((note) => h("p", { className: "warning" }, note)) ?? [
            h("p", { className: "busy" }, `Reading ${name}`),
          ]
        );
      });
      for (const notice of all) Object.assign(notice, { title: "Click to dismiss", onclick: () => notice.remove() });
      fill(notes, ...all);
    });
  }

  showProgress(text: string | undefined): void {
    this.progress.hidden = text === undefined;
    this.text.textContent = text ?? "";
  }
}
