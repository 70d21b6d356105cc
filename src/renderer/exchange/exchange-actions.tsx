import { FileDown, FileInput, FileOutput, SlidersHorizontal } from 'lucide-react';
import type { Actions } from '../state/actions.ts';

export default {
  recording: [
    {
      title: 'Channels…',
      icon: SlidersHorizontal,
      order: 20,
      run: async (current) => (await import('./channels-dialog.tsx')).editChannels(current),
    },
    {
      title: 'Import events…',
      icon: FileInput,
      order: 30,
      run: async (current) => (await import('./import-events-dialog.tsx')).chooseAndImportEvents(current),
    },
    {
      title: 'Export events…',
      icon: FileOutput,
      order: 31,
      run: async (current) => (await import('./export-events-dialog.tsx')).exportEvents(current),
    },
    {
      title: 'Export the recording…',
      icon: FileDown,
      order: 32,
      run: async (current) => (await import('./export-recording-dialog.tsx')).exportRecording(current),
    },
  ],
} satisfies Actions;
