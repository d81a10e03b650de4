import { setFlagsFromString } from 'node:v8';

const FLAGS = [
  // A shared collection waits for all its threads, which on a busy machine holds the audio thread up for milliseconds.
  '--no-parallel-scavenge',
  ...(
    process.env.FLAGS ??
    '--no-maglev --invocation-count-for-turbofan=100 --minimum-invocations-after-ic-update=20 --no-flush-bytecode --max-inlined-bytecode-size-small=120 --max-inlined-bytecode-size-cumulative=3000 --min-inlining-frequency=0'
  ).split(' '),
];

/** Call before the audio thread starts. It works in any Node and in Electron, and holds for the whole process. */
export function tuneV8(): void {
  setFlagsFromString(FLAGS.join(' '));
}
