import { setFlagsFromString } from 'node:v8';

const FLAGS = [
  // A shared collection waits for all its threads, which on a busy machine holds the audio thread up for milliseconds.
  '--no-parallel-scavenge',
  // Only TurboFan's code keeps fractions off the heap. So it takes over soon, even for what runs only once a note.
  '--no-maglev',
  '--invocation-count-for-turbofan=100',
  '--minimum-invocations-after-ic-update=20',
  // A fraction is boxed as it passes to or from a function that is not inlined. These inline every one of a few lines.
  '--max-inlined-bytecode-size-small=120',
  '--max-inlined-bytecode-size-absolute=20000',
  '--min-inlining-frequency=0',
  // A function is inlined only if it has gathered feedback, which one that is seldom called would not have yet.
  '--invocation-count-for-feedback-allocation=1',
  // An instrument that has rested for some minutes would otherwise have to be compiled again at its first note.
  '--no-flush-bytecode',
];

/** Call before the audio thread starts. It works in any Node and in Electron, and holds for the whole process. */
export function tuneV8(): void {
  setFlagsFromString(FLAGS.join(' '));
}
