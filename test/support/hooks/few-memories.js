// V8's sandbox, as in Electron, lets a process have 124 WebAssembly memories over all its threads. This counts every one
// that is ever made, as a byte in a file, so it is stricter: none is given back.
import { appendFileSync, statSync } from 'node:fs';

const MOST_MEMORIES = 124;
const { Memory } = WebAssembly;

WebAssembly.Memory = new Proxy(Memory, {
  construct(_, [descriptor]) {
    appendFileSync(process.env.MEMORY_TALLY, '.');
    if (statSync(process.env.MEMORY_TALLY).size > MOST_MEMORIES) throw new RangeError('could not allocate memory');
    return new Memory(descriptor);
  },
});
