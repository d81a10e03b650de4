/** How a note is to be played, where that is not left to the player. */
export interface Manner {
  /** Counted from 0 in the order of the instrument's tuning. A string that cannot reach the note is not used. */
  readonly string?: number;
}
