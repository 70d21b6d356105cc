import { BookOpen } from 'lucide-react';
import type { Actions } from '../../state/actions.ts';

export default {
  library: [
    {
      title: 'Healthy references…',
      icon: BookOpen,
      order: 50,
      run: async () => (await import('./references-dialog.tsx')).showReferences(),
    },
  ],
} satisfies Actions;
