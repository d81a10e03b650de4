// What V8 is told for the audio thread's sake. It needs no launcher, and holds for the whole process.
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';

const FROM_THE_START = [
  // A shared collection waits for all its threads, which on a busy machine holds the audio thread up for milliseconds.
  '--no-parallel-scavenge',
  // A fraction is boxed as it passes to or from a function that is not inlined. These inline every one of a few lines.
  '--max-inlined-bytecode-size-small=120',
  '--max-inlined-bytecode-size-absolute=20000',
  '--min-inlining-frequency=0',
  // A function is inlined only if it has gathered feedback, which one that is seldom called would not have yet.
  '--invocation-count-for-feedback-allocation=1',
  // What the warm-up leaves half optimised waits this many more calls for TurboFan, and not thousands.
  '--invocation-count-for-turbofan=300',
  // An instrument that has rested for some minutes would otherwise have to be compiled again at its first note.
  '--no-flush-bytecode',
  // A full collection takes some 5 ms. V8 would start one when a thread seems idle, and whenever its heap has grown a little.
  '--memory-reducer-gc-count=0',
  '--heap-growing-percent=150',
  '--expose-gc',
];

/** Only TurboFan's code keeps fractions off the heap. So it takes over soon, even for what runs only once a note. */
const ONCE_WARM = ['--no-maglev', '--invocation-count-for-turbofan=100', '--minimum-invocations-after-ic-update=20'];

/**
 * V8 doubles a thread's space for new objects whenever enough of them have outlived a collection, until it has 128 MB.
 * That takes an hour or two of editing, and nothing else limits it for the main thread. So every thread keeps the space
 * that it has, and one that starts later is given enough to work in.
 */
const LEVEL_MEMORY = ['--semi-space-growth-factor=1', '--min-semi-space-size=8'];

/**
 * Call it once the thread's modules have loaded, since changed flags make V8 refuse the compiled code that Node brings.
 * `start` does the warming up, which TurboFan's work would make a second longer on two cores.
 */
export function withV8Tuned<Result>(start: () => Result): Result {
  setFlagsFromString(FROM_THE_START.join(' '));
  const result = start();
  // The next full collection is then due only when the heap has grown far past what the warm-up has left.
  runInNewContext('gc()');
  setFlagsFromString([...ONCE_WARM, ...LEVEL_MEMORY].join(' '));
  return result;
}
