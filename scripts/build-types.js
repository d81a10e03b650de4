// Writes the types of the package's entry. Its exports name no type from elsewhere, so one file is enough.
import { readFileSync, writeFileSync } from 'node:fs';
import typescript from 'typescript';
import { fail, inProject } from './project.js';

const source = readFileSync(inProject('main/shells/package/index.ts'), 'utf8');
const { outputText, diagnostics = [] } = typescript.transpileDeclaration(source, { reportDiagnostics: true });
if (diagnostics.length > 0 || /^import /m.test(outputText))
  fail("The types of the package's entry do not stand alone.");
writeFileSync(inProject('out/main/package.d.ts'), outputText);
