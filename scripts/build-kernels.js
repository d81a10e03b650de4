// Compiles the AssemblyScript kernels and embeds them in TypeScript files, so that the engine needs no file access.
import { mkdirSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import asc from 'assemblyscript/asc';
import { fail, inProject, ROOT } from './project.js';

const MODULES = 'engine/kernels/assembly/modules';
const COMPILED = 'engine/kernels/compiled';
const FLAGS = '-O3 --enable simd --runtime stub --importMemory --zeroFilledMemory --noAssert --use abort=';

rmSync(inProject(COMPILED), { recursive: true, force: true });
mkdirSync(inProject(COMPILED));
for (const file of readdirSync(inProject(MODULES))) {
  let binary = Buffer.alloc(0);
  const { error, stderr } = await asc.main(
    [`${MODULES}/${file}`, '--baseDir', ROOT, '--outFile', 'kernels.wasm', ...FLAGS.split(' ')],
    {
      writeFile(_name, contents) {
        binary = Buffer.from(contents);
      },
    },
  );
  if (error) fail(`The kernels did not compile:\n${stderr.toString()}`);
  writeFileSync(
    inProject(COMPILED, file),
    `// Written by scripts/build-kernels.js.\nexport const WASM_BASE64: string = '${binary.toString('base64')}';\n`,
  );
}
