const MOST_STEPS = 200;
/** Moves of one control that follow each other within this time are one step. */
const SAME_GESTURE_MS = 800;

/** The states before and after the present one. */
export class History<State> {
  private past: State[] = [];
  private future: State[] = [];
  private lastMove = { control: '', timeMs: -Infinity };

  get canUndo(): boolean {
    return this.past.length > 0;
  }

  get canRedo(): boolean {
    return this.future.length > 0;
  }

  /** Notes the state that is about to be left. `control` names the knob, if one is being turned. */
  leave(state: State, control = '', timeMs: number = performance.now()): void {
    const continues =
      control !== '' && control === this.lastMove.control && timeMs - this.lastMove.timeMs < SAME_GESTURE_MS;
    this.lastMove = { control, timeMs };
    this.future = [];
    if (!continues) this.past = [...this.past, state].slice(-MOST_STEPS);
  }

  undo(present: State): State {
    return this.step(this.past, this.future, present);
  }

  redo(present: State): State {
    return this.step(this.future, this.past, present);
  }

  /** For what has become true of every state, such as the patch that they came from having been saved over. */
  revise(change: (state: State) => State): void {
    this.past = this.past.map(change);
    this.future = this.future.map(change);
    this.lastMove = { control: '', timeMs: -Infinity };
  }

  private step(from: State[], to: State[], present: State): State {
    this.lastMove = { control: '', timeMs: -Infinity };
    const state = from.pop();
    if (state === undefined) return present;
    to.push(present);
    return state;
  }
}
