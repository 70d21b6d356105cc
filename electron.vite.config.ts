import { join } from 'node:path';
import react from '@vitejs/plugin-react';
import { defineConfig } from 'electron-vite';

/** Loaded at run time because they bring binaries, workers or data files, or are large. The rest is bundled, which starts faster, and so belongs in devDependencies. */
const UNBUNDLED = ['electron', 'better-sqlite3', 'piscina', 'fontkit', /^pdfmake/, /^echarts/];

/** The notices of the bundled libraries, which their licences require us to ship. */
const license = { fileName: 'third-party-licences.md' };

/**
 * Each file costs start-up time, so modules that load together are one file. A group also takes what its modules
 * import, unless an earlier group has it.
 */
const CHUNKS = {
  common:
    /frame\/(failures|installation|lazy-table|jobs\/threads|files\/temporaries)\.ts$|(shared\/product|core\/wording)\.ts$/,
  recordings: /files\/open-(recording|files)\.ts$/,
  signals:
    /core\/(eeg\/(eeg-block|reading|hum|matching|artefacts)|dsp\/(band-power|fir|runs)|stats\/(random|select))\.ts$/,
  scans: /(artefact|pattern)-block\.task\.ts$/,
  parameters: /node_modules\/zod\/|shared\/parameters\.ts$/,
  reading: /reading-of\.ts$/,
  'event-tables': /files\/event-files\.ts$/,
};
const groups = Object.entries(CHUNKS).map(([name, pattern], index, all) => ({
  name,
  test: (id: string) => pattern.test(id.replaceAll('\\', '/')),
  priority: all.length - index,
}));

/** The declarations of routes that the window loads as it starts. It gets them without their schemas. */
const UNCHECKED = /src\/shared\/(api\/[\w-]+|doctor\/api|scanner\/api|review\/view-settings)\.ts$/;
const withoutSchemas = {
  name: 'without-schemas',
  enforce: 'pre' as const,
  resolveId: (id: string, importer = '') =>
    id === 'zod' && UNCHECKED.test(importer.replaceAll('\\', '/'))
      ? join(import.meta.dirname, 'src/renderer/unchecked.ts')
      : null,
};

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
        output: { codeSplitting: { groups } },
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
    plugins: [react(), withoutSchemas],
    // Fonts stay files, since the content security policy allows no inline ones.
    build: { minify: true, license, assetsInlineLimit: 0, chunkSizeWarningLimit: 3000 },
  },
});
