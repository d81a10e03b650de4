/** Left alone, the audio thread's space for new objects grows to some 200 MB. */
export const AUDIO_HEAP = { maxYoungGenerationSizeMb: 24 };
