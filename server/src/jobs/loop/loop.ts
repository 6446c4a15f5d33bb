import { combineErrors, parseNorm } from "../../estimate/norm.js";
import type { Field } from "../../field/field.js";
import { gatherCells } from "../../mesh/classify/cells.js";
import type { Mesh } from "../../mesh/mesh.js";
import { ProgramError } from "../../support/errors.js";
import { SILENT } from "../../support/progress.js";
import { adaptMesh, MOST_PASSES, type Adaptation } from "../adaptMesh.js";
import { warnOfMissedBudget } from "../missedBudget.js";
import type { AdaptContext } from "../job.js";
import { carryFields } from "../carry.js";
import { planMetric } from "../metricPlan.js";
import type { AdaptSettings } from "../options/index.js";
import type { MeshFigures, PassFigures } from "../report.js";
import { correctedAim, hasConverged } from "./aim.js";
import type { Exchange, Solved } from "./exchange.js";

export interface LoopContext extends AdaptContext {
  exchange: Exchange;
  /** Is given each mesh that the solver has got through, with its fields, so that a later failure loses little. */
  keep(mesh: Mesh): void;
}

const TIME_ROUNDING = 1e-6;

/** Solves and adapts in turn. A pass is one adaptation; every mesh's error is estimated from its own solution. */
export class SolverLoop {
  private first?: Adaptation;
  private last!: Adaptation;
  private readonly askedError?: number;
  private readonly passes: PassFigures[] = [];

  constructor(
    private settings: AdaptSettings,
    private readonly context: LoopContext,
  ) {
    this.askedError = settings.error;
  }

  async run(input: Mesh): Promise<Adaptation> {
    const { unsteady, until } = this.settings;
    const solved = await this.solve(input, 0);
    this.followFieldsOf(solved);
    const mesh = await (unsteady === "forecast"
      ? this.marchWithForecasts(input, solved)
      : unsteady === "march" || until !== undefined || solved.advanced
        ? this.march(solved)
        : this.converge(solved));
    const { first = this.last, last, passes } = this;
    const before: MeshFigures = { ...first.figures.before, ...reported(solved) };
    const after: MeshFigures = { ...last.figures.after, ...passes.at(-1) };
    const asked = { settings: { ...this.settings, error: this.askedError }, progress: this.context.progress };
    if (this.askedError === undefined || !hasConverged(passes, this.askedError))
      warnOfMissedBudget(asked, last.wanted, after);
    return { ...last, mesh, before: first.before, figures: { ...last.figures, before, after, passes } };
  }

  /** The result holds the solver's own solution on the last mesh. */
  private async converge(solved: Solved): Promise<Mesh> {
    const most = this.settings.passes ?? MOST_PASSES;
    for (let pass = 1; pass <= most; pass++) {
      this.context.keep(solved.mesh);
      solved = await this.solve(await this.adapt(solved.mesh), pass);
      await this.estimate(solved.mesh);
      const { askedError: asked, passes } = this;
      if (hasConverged(passes, asked)) return solved.mesh;
      const [aim, got] = [this.settings.error, passes[pass - 1].estimatedError];
      if (pass > 1 && asked && aim && got) this.settings = { ...this.settings, error: correctedAim(aim, asked, got) };
    }
    if (this.settings.passes === undefined)
      this.context.progress.warn(`the error had not settled after ${most} passes: --passes allows more`);
    return solved.mesh;
  }

  /** The result holds the last state, carried over to a mesh that fits it. */
  private async march(solved: Solved): Promise<Mesh> {
    for (let pass = 1; ; pass++) {
      this.context.keep(solved.mesh);
      const mesh = await this.adapt(solved.mesh);
      if (this.hasArrived(solved, pass)) return mesh;
      solved = await this.solve(mesh, pass);
    }
  }

  /**
   * Each stretch of time is solved twice: as a trial, then on a mesh for all of the trial (Bois, Fortin, Fortin and
   * Couët, 5.2.1).
   */
  private async marchWithForecasts(state: Mesh, trial: Solved): Promise<Mesh> {
    if (this.settings.steps === "last") this.settings = { ...this.settings, steps: "all" };
    for (let pass = 1; ; pass++) {
      const fields = trial.mesh.fields.map((field) => fromStateOn(state, field));
      const mesh = await this.adapt({ ...state, fields });
      const carried = carryFields(
        state,
        mesh,
        this.last.nodeOrigins,
        this.settings,
        this.context.progress,
        this.context.crew,
      );
      const solved = await this.solve({ ...mesh, fields: carried }, pass);
      state = solved.mesh;
      if (this.hasArrived(solved, pass)) return state;
      this.context.keep(state);
      trial = await this.context.exchange.solve(state, pass, this.context.progress);
    }
  }

  private hasArrived({ time, advanced }: Solved, pass: number): boolean {
    const { passes, until } = this.settings;
    if (until === undefined) return pass === (passes ?? MOST_PASSES);
    const arrived = time >= until - TIME_ROUNDING * Math.abs(until);
    if (!arrived && !advanced) throw new ProgramError(`the solver's time stays at ${time}, short of --until ${until}`);
    return arrived || pass === passes;
  }

  private async solve(mesh: Mesh, pass: number): Promise<Solved> {
    const { exchange, progress } = this.context;
    const solved = await exchange.solve(mesh, pass, progress);
    for (const name of this.settings.watch)
      if (!Object.hasOwn(solved.watched, name)) progress.warn(`--watch: the solver printed no number after "${name}"`);
    if (pass > 0) Object.assign(this.passes[pass - 1], reported(solved));
    return solved;
  }

  private async adapt(mesh: Mesh): Promise<Mesh> {
    const { settings, context } = this;
    this.last = await adaptMesh(mesh, { ...settings, passes: 1 }, { ...context, isProvisional: true });
    this.passes.push(...this.last.figures.passes);
    if (!this.first) this.fixBudget((this.first = this.last));
    return context.exchange.tagged(this.last.mesh);
  }

  /** A count that is relative to the input must not be taken anew of each pass's mesh. */
  private fixBudget({ wanted }: Adaptation): void {
    const { dofs, error } = this.settings;
    if (dofs === undefined && error === undefined)
      this.settings = { ...this.settings, factor: undefined, elements: wanted };
  }

  /** Unless the user says what to follow, it is what the solver writes, and not what the input happened to hold. */
  private followFieldsOf({ mesh, fields }: Solved): void {
    const { field, function: formulas, metric, geometry, presentSizes } = this.settings;
    const chosen = field.length + formulas.length + metric.length > 0 || geometry !== undefined || presentSizes;
    if (!chosen && fields.length < mesh.fields.length)
      this.settings = { ...this.settings, field: fields.map(({ name }) => name) };
  }

  /** Replaces what the last pass expected of its mesh by what the solution on it shows. */
  private async estimate(mesh: Mesh): Promise<void> {
    if (!this.last.after.errors) return;
    this.context.progress.stage("measuring");
    const { simplices: cells, elements: cellElements } = gatherCells(mesh, SILENT);
    const errors = (await planMetric(mesh, cells, this.settings, { cellElements }, SILENT)).errorsOn?.(cells);
    if (errors)
      this.passes[this.passes.length - 1].estimatedError = combineErrors(errors, parseNorm(this.settings.norm));
  }
}

function reported({ advanced, time, watched }: Solved): Pick<PassFigures, "time" | "watched"> {
  return { ...(advanced && { time }), ...(Object.keys(watched).length > 0 && { watched }) };
}

/** The field with the state's last step before its own: the new mesh must hold what the stretch starts from, too. */
function fromStateOn<Kind extends Field>(state: Mesh, field: Kind): Kind {
  const start = state.fields
    .find(
      (old): old is Kind => old.name === field.name && old.kind === field.kind && old.components === field.components,
    )
    ?.steps.at(-1);
  if (!start || !(start.time < field.steps[0]?.time)) return field;
  return { ...field, steps: [{ ...start, index: field.steps[0].index - 1 }, ...field.steps] };
}
