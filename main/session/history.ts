const MOST_STEPS = 200;
/** Moves of one control that follow each other within this time are one step. */
const SAME_GESTURE_MS = 800;
const HELD = ' (held)';

/** For a control that a hand keeps hold of, which is one step however long it rests. The name must never be used again. */
export function heldGesture(name: string): string {
  return name + HELD;
}

export type Direction = 'undo' | 'redo';

export interface Step<State> {
  readonly state: State;
  /** What made it, or nothing. */
  readonly gesture: string;
  /** Rises through all histories, so that of two the one with the later step can be told. */
  readonly serial: number;
}

let serial = 0;

/** The states before and after the present one. */
export class History<State> {
  private readonly steps: Record<Direction, Step<State>[]> = { undo: [], redo: [] };
  private lastMove = { gesture: '', timeMs: -Infinity };

  /** `share` is how much of the history's room a state takes, for states that can be large. */
  constructor(private readonly share: (state: State) => number = () => 0) {}

  /** The step that would be taken. */
  next(direction: Direction): Step<State> | undefined {
    return this.steps[direction].at(-1);
  }

  /** Notes the state that is about to be left. `gesture` names the knob, if one is being turned. */
  leave(state: State, gesture = '', timeMs: number = performance.now()): void {
    const { undo, redo } = this.steps;
    const inTime = gesture.endsWith(HELD) || timeMs - this.lastMove.timeMs < SAME_GESTURE_MS;
    const continues = gesture !== '' && gesture === this.lastMove.gesture && inTime;
    this.lastMove = { gesture, timeMs };
    redo.length = 0;
    if (continues) return;
    undo.push({ state, gesture, serial: ++serial });
    while (undo.length > MOST_STEPS || undo.reduce((sum, step) => sum + this.share(step.state), 0) > 1) undo.shift();
  }

  /** Gives the present state if there is no step to take. */
  go(direction: Direction, present: State): State {
    this.endGesture();
    const step = this.steps[direction].pop();
    if (!step) return present;
    this.steps[direction === 'undo' ? 'redo' : 'undo'].push({ ...step, state: present, serial: ++serial });
    return step.state;
  }

  /** For what has become true of every state, such as the patch that they came from having been saved over. */
  revise(change: (state: State) => State): void {
    for (const direction of ['undo', 'redo'] as const)
      this.steps[direction] = this.steps[direction].map((step) => ({ ...step, state: change(step.state) }));
    this.endGesture();
  }

  clear(): void {
    this.steps.undo.length = this.steps.redo.length = 0;
    this.endGesture();
  }

  private endGesture(): void {
    this.lastMove = { gesture: '', timeMs: -Infinity };
  }
}
