// Compiles each module.ts of AssemblyScript into a compiled.ts beside it. That file holds the WebAssembly, so that the
// engine needs no file access, and a class that loads it, typed from the module's exports.
import { existsSync, readdirSync, writeFileSync } from 'node:fs';
import { posix } from 'node:path';
import asc from 'assemblyscript/asc';
import { signaturesOf } from './kernel-signatures.js';
import { fail, inProject, ROOT } from './project.js';

const FLAGS =
  '--outFile kernels.wasm -O3 --enable simd --runtime stub --importMemory --zeroFilledMemory --noAssert --use abort=';
/** This warns of every function that takes a vector, though none crosses to TypeScript, and would bury an error. */
const VECTOR_WARNING = '112';
const LOADER = 'engine/kernels';
/** More than all the static tables could need. */
const STATIC_PAGES = 64;

/** Each module's folder, and the name that its types begin with. */
const MODULES = [
  { folder: 'engine/kernels/assembly', name: 'Core' },
  { folder: 'engine/parts/kernel', name: 'Parts' },
  ...readdirSync(inProject('engine/instruments')).map((id) => ({
    folder: `engine/instruments/${id}/kernel`,
    name: id.replace(/(?:^|-)(\w)/g, (_, initial) => initial.toUpperCase()),
  })),
].filter(({ folder }) => existsSync(inProject(folder, 'module.ts')));

/**
 * @param {string} entry
 * @param {number} base Where its static tables begin.
 */
async function compile(entry, base) {
  let binary = Buffer.alloc(0);
  const { error, stderr } = await asc.main(
    [entry, '--baseDir', ROOT, '--memoryBase', String(base), '--disableWarning', VECTOR_WARNING, ...FLAGS.split(' ')],
    {
      writeFile(_name, contents) {
        binary = Buffer.from(contents);
      },
    },
  );
  if (error) fail(`${entry} did not compile:\n${stderr.toString()}`);
  return binary;
}

/** @param {Buffer<ArrayBuffer>} binary */
function staticEndOf(binary) {
  const env = { memory: new WebAssembly.Memory({ initial: STATIC_PAGES }) };
  const { staticEnd } = new WebAssembly.Instance(new WebAssembly.Module(binary), { env }).exports;
  return /** @type {() => number} */ (staticEnd)();
}

// The modules share one memory, so each has its static tables after those of the last.
const binaries = [];
let staticBytes = 1024;
for (const { folder } of MODULES) {
  const binary = await compile(`${folder}/module.ts`, staticBytes);
  binaries.push(binary);
  staticBytes = staticEndOf(binary);
}

for (const [index, { folder, name }] of MODULES.entries()) {
  const loader = posix.relative(folder, LOADER);
  const source = `// Written by scripts/build-kernels.js from module.ts. Booleans cross as 0 and 1.
import { type Address, Kernels } from '${loader}/kernels';
import type { KernelMemory } from '${loader}/memory';

export interface ${name}Functions {
${signaturesOf(`${folder}/module.ts`).join('\n')}
}

const MODULE = { staticBytes: ${staticBytes}, wasm: '${binaries[index].toString('base64')}' };

export class ${name}Kernels extends Kernels<${name}Functions> {
  /** \`bytes\` is the most that will be allocated. With no memory to share, it has one of its own. */
  constructor(bytes: number, shared?: KernelMemory) {
    super(MODULE, bytes, shared);
  }
}
`;
  writeFileSync(inProject(folder, 'compiled.ts'), source);
}
