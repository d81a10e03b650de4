// What program changes step through.

export const PROGRAM_MODES = ['patches', 'sets', 'off'] as const;
export type ProgramMode = (typeof PROGRAM_MODES)[number];

/** The patches that program numbers count: the favourites, or all while there are none. */
export function numberedPatches<Summary extends { readonly favourite: boolean }>(
  patches: readonly Summary[],
): readonly Summary[] {
  return patches.some(({ favourite }) => favourite) ? patches.filter(({ favourite }) => favourite) : patches;
}
