import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import svelte from 'eslint-plugin-svelte';
import globals from 'globals';
import typescript from 'typescript-eslint';
import { layersRule } from './scripts/eslint-layers.js';

/**
 * Keeps imports pointing one way: shells, then the workstation, then the engine.
 * @param {string[]} files
 * @param {{ regex: string, message: string, allowTypeImports?: boolean }[]} patterns
 * @returns {import('eslint').Linter.Config}
 */
function forbidImports(files, ...patterns) {
  return { files, rules: { '@typescript-eslint/no-restricted-imports': ['error', { patterns }] } };
}

/**
 * Layers from the top down. Spaces part the folders of one layer.
 * @param {string} parent
 * @param {string[]} rows
 */
function layers(parent, ...rows) {
  return rows.map((row) => row.split(' ').map((folder) => `${parent}/${folder}`));
}

const ENGINE_LAYERS = [
  layers('engine', 'lab', 'score', 'host', 'instruments', 'effects parts', 'midi patches', 'dsp kernels', 'formats'),
  layers('engine/score', 'edit', 'import export notation', 'text', 'perform', 'model'),
  layers('engine/score/text', 'band', 'guitar', 'syntax'),
  layers('engine/instruments', 'modal-bass waveguide-bass guitar electric-guitar violin drums', 'bass guitar-family'),
];

const PLATFORM = '^(node:|electron|better-sqlite3|naudiodon|@julusian/|ws$)';

export default defineConfig(
  { ignores: ['out', 'test-results', 'engine/**/compiled*'] },
  js.configs.recommended,
  typescript.configs.strictTypeChecked,
  typescript.configs.stylisticTypeChecked,
  svelte.configs.recommended,
  svelte.configs.prettier,
  {
    languageOptions: { parserOptions: { projectService: true, extraFileExtensions: ['.svelte'] } },
    rules: {
      eqeqeq: 'error',
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/no-confusing-void-expression': [
        'error',
        { ignoreArrowShorthand: true, ignoreVoidReturningFunctions: true },
      ],
      '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true }],
    },
  },
  {
    files: ['**/*.svelte', '**/*.svelte.ts'],
    languageOptions: { globals: globals.browser, parserOptions: { parser: typescript.parser } },
  },
  {
    // The linter sees one component's types as `any` from another. svelte-check sees them truly.
    files: ['**/*.svelte'],
    extends: [typescript.configs.disableTypeChecked],
  },
  {
    // Scripts carry their types in comments, which tsc checks. Tests carry none.
    files: ['**/*.js', 'test/**'],
    extends: [typescript.configs.disableTypeChecked],
    languageOptions: { globals: globals.node },
    rules: { '@typescript-eslint/explicit-function-return-type': 'off' },
  },
  {
    // AssemblyScript only looks like TypeScript: its casts convert numbers, and its == is exact.
    files: ['engine/kernels/assembly/**', 'engine/**/kernel/**'],
    extends: [typescript.configs.disableTypeChecked],
    rules: { eqeqeq: 'off', '@typescript-eslint/consistent-type-assertions': 'off' },
  },
  forbidImports(
    ['engine/**'],
    { regex: PLATFORM, message: 'The engine has no Electron, file or device code.' },
    { regex: '/(main|preload|renderer)/|^svelte', message: 'The engine imports only from itself.' },
  ),
  {
    files: ['engine/**'],
    plugins: { soundpost: { rules: { layers: layersRule } } },
    rules: {
      'soundpost/layers': ['error', ...ENGINE_LAYERS],
      'no-console': 'error',
      'no-restricted-globals': ['error', 'fetch', 'self', 'navigator'],
    },
  },
  forbidImports(['main/**'], {
    regex: '/(shells|preload|renderer)/|^electron$',
    message: 'Only a shell knows of shells.',
  }),
  forbidImports(['main/shells/**'], { regex: '/(preload|renderer)/', message: 'A shell serves the window as files.' }),
  forbidImports(
    ['renderer/**'],
    { regex: PLATFORM, message: 'The window runs in a sandbox or a browser.' },
    {
      regex: '/(main|preload)/',
      allowTypeImports: true,
      message: 'The window imports only types from the main process.',
    },
  ),
);
