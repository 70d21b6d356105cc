import { Magnet } from 'lucide-react';
import type { Actions } from '../../state/actions.ts';

export async function openCleaning(): Promise<void> {
  await (await import('./cleaning-dialog.tsx')).showCleaning();
}

export default {
  recording: [{ title: 'Scanner cleaning…', icon: Magnet, order: 50, run: openCleaning }],
} satisfies Actions;
