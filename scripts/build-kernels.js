// Compiles the AssemblyScript kernels and embeds them in a module, so that the engine needs no file access.
import { writeFileSync } from 'node:fs';
import asc from 'assemblyscript/asc';
import { fail, inProject, ROOT } from './project.js';

const FLAGS = '-O3 --enable simd --runtime stub --importMemory --zeroFilledMemory --noAssert --use abort=';

let binary = Buffer.alloc(0);
const { error, stderr } = await asc.main(
  ['engine/kernels/assembly/index.ts', '--baseDir', ROOT, '--outFile', 'kernels.wasm', ...FLAGS.split(' ')],
  {
    writeFile(_name, contents) {
      binary = Buffer.from(contents);
    },
  },
);
if (error) fail(`The kernels did not compile:\n${stderr.toString()}`);
writeFileSync(
  inProject('engine/kernels/compiled.ts'),
  `// Written by scripts/build-kernels.js.\nexport const COMPILED_KERNELS: string = '${binary.toString('base64')}';\n`,
);
