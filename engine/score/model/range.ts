/** Offsets into the text of a score. */
export interface Range {
  readonly from: number;
  readonly to: number;
}
