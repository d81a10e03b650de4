// Compiles each module.ts of AssemblyScript into a compiled.ts beside it. That file holds the WebAssembly, so that the
// engine needs no file access, and a class that loads it, typed from the module's exports.
import { existsSync, readdirSync, writeFileSync } from 'node:fs';
import { posix } from 'node:path';
import asc from 'assemblyscript/asc';
import { signaturesOf } from './kernel-signatures.js';
import { fail, inProject, ROOT } from './project.js';

const FLAGS = '-O3 --enable simd --runtime stub --importMemory --zeroFilledMemory --noAssert --use abort=';
/** This warns of every function that takes a vector, though none crosses to TypeScript, and would bury an error. */
const VECTOR_WARNING = '112';
const LOADER = 'engine/kernels/kernels';

/** Each module's folder, and the name that its types begin with. */
const MODULES = [
  { folder: 'engine/kernels/assembly', name: 'Core' },
  { folder: 'engine/parts/kernel', name: 'Parts' },
  ...readdirSync(inProject('engine/instruments')).map((id) => ({
    folder: `engine/instruments/${id}/kernel`,
    name: id.replace(/(?:^|-)(\w)/g, (_, initial) => initial.toUpperCase()),
  })),
].filter(({ folder }) => existsSync(inProject(folder, 'module.ts')));

/** @param {string} entry */
async function compile(entry) {
  let binary = Buffer.alloc(0);
  const { error, stderr } = await asc.main(
    [entry, '--baseDir', ROOT, '--outFile', 'kernels.wasm', '--disableWarning', VECTOR_WARNING, ...FLAGS.split(' ')],
    {
      writeFile(_name, contents) {
        binary = Buffer.from(contents);
      },
    },
  );
  if (error) fail(`${entry} did not compile:\n${stderr.toString()}`);
  return binary;
}

for (const { folder, name } of MODULES) {
  const entry = `${folder}/module.ts`;
  const binary = await compile(entry);
  const source = `// Written by scripts/build-kernels.js from module.ts. Booleans cross as 0 and 1.
import { type Address, Kernels } from '${posix.relative(folder, LOADER)}';

export interface ${name}Functions {
${signaturesOf(entry).join('\n')}
}

const WASM_BASE64 = '${binary.toString('base64')}';

export class ${name}Kernels extends Kernels<${name}Functions> {
  /** \`bytes\` is the most that will be allocated. */
  constructor(bytes: number) {
    super(WASM_BASE64, bytes);
  }
}
`;
  writeFileSync(inProject(folder, 'compiled.ts'), source);
}
