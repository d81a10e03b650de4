// Compiles the AssemblyScript kernels and embeds them in a module, so that the engine needs no file access.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import asc from 'assemblyscript/asc';

const FLAGS = '-O3 --enable simd --runtime stub --importMemory --zeroFilledMemory --noAssert --use abort=';

/** @param {string} root The project's folder. */
export async function buildKernels(root) {
  let binary = Buffer.alloc(0);
  const { error, stderr } = await asc.main(
    ['engine/kernels/assembly/index.ts', '--baseDir', root, '--outFile', 'kernels.wasm', ...FLAGS.split(' ')],
    {
      writeFile(_name, contents) {
        binary = Buffer.from(contents);
      },
    },
  );
  if (error) throw new Error(`The kernels did not compile:\n${stderr.toString()}`);
  writeFileSync(
    join(root, 'engine/kernels/compiled.ts'),
    `// Written by scripts/build-kernels.js.\nexport const COMPILED_KERNELS: string = '${binary.toString('base64')}';\n`,
  );
}
