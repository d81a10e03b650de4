// The sizes that TypeScript and the contact kernels share. Both languages compile it. contact.ts has the equation.

/** The frets and fingerboard points under one string: whole vectors of them, and at most 64. */
export const MAX_OBSTACLES = 52;
