// An ESLint rule that keeps imports between folders pointing one way.
import { dirname, relative, resolve, sep } from 'node:path';

/**
 * The option lists the layers from the top down, each as folders below the project's root. A file may import from its
 * own folder and from lower layers, but not from another folder of its layer or of a higher one.
 * @type {import('eslint').Rule.RuleModule}
 */
export const layersRule = {
  meta: { type: 'problem', schema: { type: 'array', items: { type: 'array' } } },
  create(context) {
    /** @param {string} path */
    const below = (path) => `${relative(context.cwd, path).split(sep).join('/')}/`;
    /**
     * @param {string[][]} layers
     * @param {string} path
     */
    const find = (layers, path) =>
      layers
        .flatMap((folders, depth) => folders.map((folder) => ({ folder, depth })))
        .find(({ folder }) => below(path).startsWith(`${folder}/`));
    /** @param {{ source?: import('estree').Node | null }} node */
    const check = ({ source }) => {
      if (source?.type !== 'Literal' || !String(source.value).startsWith('.')) return;
      const target = resolve(dirname(context.filename), String(source.value));
      for (const layers of /** @type {string[][][]} */ (context.options)) {
        const [from, to] = [find(layers, context.filename), find(layers, target)];
        if (from && to && from.folder !== to.folder && to.depth <= from.depth)
          context.report({ node: source, message: `${from.folder} may import only from the layers below it.` });
      }
    };
    return {
      ImportDeclaration: check,
      ImportExpression: check,
      ExportNamedDeclaration: check,
      ExportAllDeclaration: check,
    };
  },
};
