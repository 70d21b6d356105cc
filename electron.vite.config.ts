import react from '@vitejs/plugin-react';
import { defineConfig } from 'electron-vite';

/** Loaded at run time because they bring binaries, workers or data files, or are large. The rest is bundled, which starts faster, and so belongs in devDependencies. */
const UNBUNDLED = ['electron', 'better-sqlite3', 'piscina', 'fontkit', /^pdfmake/, /^echarts/];

/** The notices of the bundled libraries, which their licences require us to ship. */
const license = { fileName: 'third-party-licences.md' };

export default defineConfig({
  main: {
    // Its build for Node declares a `require` that clashes with the bundle's own.
    resolve: { alias: [{ find: /^fflate$/, replacement: 'fflate/browser' }] },
    build: {
      externalizeDeps: false,
      license,
      rolldownOptions: {
        external: UNBUNDLED,
        input: {
          desktop: 'src/main/entry/desktop/main.ts',
          cli: 'src/main/entry/cli/main.ts',
          worker: 'src/main/entry/worker.ts',
          workbook: 'src/main/entry/workbook.ts',
          vendors: 'src/main/frame/files/vendor-sets.ts',
        },
        // Each file costs start-up time, so what every command needs, and what opens a recording, are one file each.
        output: {
          codeSplitting: {
            groups: [
              {
                name: 'common',
                test: /main[\\/]frame[\\/](failures|installation|modules)\.ts$/,
                priority: 1,
              },
              { name: 'recordings', test: /open-recording\.ts$/ },
            ],
          },
        },
      },
    },
  },
  preload: {
    // A sandboxed preload must be one CommonJS file.
    build: {
      externalizeDeps: false,
      rolldownOptions: { output: { format: 'cjs', entryFileNames: 'index.cjs' } },
    },
  },
  renderer: {
    plugins: [react()],
    // Fonts stay files, since the content security policy allows no inline ones.
    build: { minify: true, license, assetsInlineLimit: 0, chunkSizeWarningLimit: 3000 },
  },
});
