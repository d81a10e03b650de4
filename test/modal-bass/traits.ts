// A finger that lifts is meant to be heard, and is no click.
export const traitsOf = () => ({ releasedWith: { handNoise: 0 } });
