// Reads what an AssemblyScript module exports, and declares the same for TypeScript.
import typescript from 'typescript';
import { fail, inProject } from './project.js';

const NUMBERS = new Set(['bool', 'i32', 'u32', 'f32', 'f64']);

/**
 * A pointer and an instance of a class both cross as an address.
 * @param {typescript.TypeNode | undefined} node
 * @param {typescript.TypeChecker} checker
 */
function crossingType(node, checker) {
  if (!node) return undefined;
  const name = node.getText();
  if (name === 'void') return name;
  if (NUMBERS.has(name)) return 'number';
  return name === 'usize' || checker.getTypeFromTypeNode(node).isClass() ? 'Address' : undefined;
}

/**
 * One member of an interface for each exported function, with its doc comment.
 * @param {string} entry The module's path within the project.
 * @returns {string[]}
 */
export function signaturesOf(entry) {
  const program = typescript.createProgram([inProject(entry)], { noLib: true, types: [] });
  const checker = program.getTypeChecker();
  const file = program.getSourceFile(inProject(entry));
  const module = (file && checker.getSymbolAtLocation(file)) ?? fail(`${entry} exports nothing.`);
  return checker.getExportsOfModule(module).map((symbol) => {
    const { valueDeclaration } =
      symbol.flags & typescript.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
    if (!valueDeclaration || !typescript.isFunctionDeclaration(valueDeclaration))
      fail(`${entry} exports ${symbol.name}, which is not a function. Constants belong in layout.ts.`);
    /** @param {typescript.TypeNode | undefined} node */
    const typeOf = (node) =>
      crossingType(node, checker) ??
      fail(`${entry} exports ${symbol.name}, but ${node?.getText() ?? 'an unstated type'} cannot cross to TypeScript.`);
    const parameters = valueDeclaration.parameters.map(({ name, type }) => `${name.getText()}: ${typeOf(type)}`);
    const comments = typescript.getJSDocCommentsAndTags(valueDeclaration).map((comment) => `${comment.getText()}\n`);
    const member = `${comments.join('')}${symbol.name}(${parameters.join(', ')}): ${typeOf(valueDeclaration.type)};`;
    return member.replace(/^/gm, '  ');
  });
}
