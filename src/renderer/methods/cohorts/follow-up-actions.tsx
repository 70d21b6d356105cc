import { TrendingUp } from 'lucide-react';
import type { Actions } from '../../state/actions.ts';
import { showView } from './views.ts';

export default {
  recording: [{ title: 'Measures over time', icon: TrendingUp, order: 18, run: () => showView('followUp') }],
} satisfies Actions;
