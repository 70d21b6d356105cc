import type { Analysis } from '../../core/analysis.ts';
import { loaderOf } from '../modules.ts';

export const loadAnalysis = loaderOf(
  'analysis',
  import.meta.glob<Analysis>('../../core/**/*.analysis.ts', { import: 'default' }),
);
