import { svelte } from '@sveltejs/vite-plugin-svelte';
import { defineConfig } from 'electron-vite';
import { indexLoops } from './scripts/index-loops.js';

export default defineConfig({
  main: {
    plugins: [indexLoops()],
    build: {
      // The command line runs on plain Node, which may be older than Electron's.
      target: 'node20',
      // Loading these file by file would take a third of a short command's time, and again in each thread.
      externalizeDeps: { exclude: ['commander', 'fflate', 'jsonc-parser', 'saxes', 'zod'] },
      lib: {
        entry: {
          desktop: 'main/shells/desktop/index.ts',
          cli: 'main/shells/cli/index.ts',
          package: 'main/shells/package/index.ts',
          plugin: 'main/shells/plugin/index.ts',
          'prepare-factory': 'main/jobs/prepare-factory.ts',
          device: 'main/audio/drivers/device-process.ts',
          survey: 'main/devices/survey-process.ts',
        },
      },
      // Every script sits directly in out/main, so that each finds the other folders the same way.
      rolldownOptions: { output: { chunkFileNames: '[name]-[hash].js' } },
    },
  },
  preload: {
    // A sandboxed preload script cannot be an ES module.
    build: { lib: { entry: 'preload/index.ts', formats: ['cjs'] } },
  },
  renderer: {
    root: 'renderer',
    plugins: [svelte()],
    // The same page is served to ordinary browsers.
    build: { target: 'es2022', minify: true, rolldownOptions: { input: 'renderer/index.html' } },
  },
});
