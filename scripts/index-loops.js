// Compiles each `for...of` of the code that renders sound into a loop over indices. V8 gives every step of a `for...of`
// an object. Its optimiser usually takes that away again, but not always, and never in code that runs rarely.
import ts from 'typescript';

const REAL_TIME =
  /\/(engine\/(dsp|effects|host(?!\/offline)|instruments|kernels|midi|parts|patches)|main\/audio)\/.*\.ts$/;

/**
 * What is not an array is still iterated, though a `break` does not close it. Lines keep their numbers.
 * @param {string} code
 */
export function withIndexLoops(code) {
  const source = ts.createSourceFile('loops.ts', code, ts.ScriptTarget.Latest);
  /** @type {{ from: number, to: number, text: string }[]} */
  const edits = [];
  /** @param {ts.Node} node */
  const visit = (node) => {
    if (ts.isForOfStatement(node) && !node.awaitModifier && ts.isVariableDeclarationList(node.initializer)) {
      const { initializer, expression, statement } = node;
      const [list, iterator, step, index] = ['list', 'iterator', 'step', 'index'].map((name) => `${name}$${node.pos}`);
      const start = `Array.isArray(${list}) || ArrayBuffer.isView(${list}) ? undefined : ${list}[Symbol.iterator]()`;
      const goesOn = `${iterator} ? !(${step} = ${iterator}.next()).done : ${index} < ${list}.length`;
      const steps = `), ${iterator} = ${start}, ${step}, ${index} = 0; ${goesOn}; ${index}++)`;
      const binding = `{ ${initializer.getText(source)} = ${iterator} ? ${step}.value : ${list}[${index}];`;
      edits.push(
        { from: initializer.pos, to: expression.pos, text: `let ${list} = (` },
        { from: expression.end, to: statement.pos, text: `${steps} ${binding}` },
        { from: statement.end, to: statement.end, text: ' }' },
      );
    }
    ts.forEachChild(node, visit);
  };
  visit(source);
  return edits
    .sort((first, second) => second.from - first.from)
    .reduce((text, edit) => text.slice(0, edit.from) + edit.text + text.slice(edit.to), code);
}

/** @returns {import('vite').Plugin} */
export function indexLoops() {
  return {
    name: 'index-loops',
    enforce: 'pre',
    transform: (code, id) =>
      REAL_TIME.test(id) && code.includes(' of ') ? { code: withIndexLoops(code), map: null } : undefined,
  };
}
