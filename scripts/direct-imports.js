// The test runner reads an imported name through a getter each time that it is used, which slows the tests that
// compute by about a sixth. This has each module read its imports once.

const SOURCE = /\/(engine|main|test)\/.*\.ts$/;
const NAMED_IMPORT = /^import \{([^}]+)\} from (["']\.[^"']*["']);/gm;

/**
 * It holds as long as no export is assigned again, and no two modules import each other's values. Lines keep their numbers.
 * @returns {import('vite').Plugin}
 */
export function directImports() {
  return {
    name: 'direct-imports',
    enforce: 'post',
    transform(code, id) {
      if (!SOURCE.test(id) || id.includes('/node_modules/')) return undefined;
      const direct = code.replace(NAMED_IMPORT, (_, /** @type {string} */ names, from, at) => {
        return `import * as module$${at} from ${from}; const {${names.replaceAll(' as ', ': ')}} = module$${at};`;
      });
      return { code: direct, map: null };
    },
  };
}
