/** The frets and fingerboard points under one string: whole vectors of them, and at most 64. */
export const MAX_OBSTACLES = 52;
