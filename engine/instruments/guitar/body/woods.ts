// Woods for a top, as typical ratios to spruce. One board differs from the next by more than some of these do.

interface Wood {
  readonly density: number;
  /** Stiffness along the grain, across it, and in twist. */
  readonly along: number;
  readonly across: number;
  readonly twist: number;
}

export const WOODS = {
  spruce: { density: 1, along: 1, across: 1, twist: 1 },
  cedar: { density: 0.8, along: 0.7, across: 0.75, twist: 0.95 },
  redwood: { density: 1, along: 0.85, across: 0.95, twist: 0.9 },
  mahogany: { density: 1.2, along: 0.95, across: 1.3, twist: 1 },
  maple: { density: 1.6, along: 1.15, across: 1.95, twist: 2 },
} satisfies Record<string, Wood>;

export const WOOD_NAMES = Object.keys(WOODS) as (keyof typeof WOODS)[];
