import type { Analysis } from '../../../core/analysis.ts';
import { type LazyTable, loadFrom } from '../lazy-table.ts';

export const ANALYSES: LazyTable<Analysis> = {
  alpha: () => import('../../../core/alpha/alpha.analysis.ts'),
  artefacts: () => import('../../../core/artefacts/artefacts.analysis.ts'),
  bursts: () => import('../../../core/bursts/bursts.analysis.ts'),
  gpfa: () => import('../../../core/gpfa/gpfa.analysis.ts'),
  'network-age': () => import('../../../core/networks/network-age.analysis.ts'),
  'network-control': () => import('../../../core/networks/network-control.analysis.ts'),
  'network-discharges': () => import('../../../core/networks/network-discharges.analysis.ts'),
  'network-survey': () => import('../../../core/networks/network-survey.analysis.ts'),
  network: () => import('../../../core/networks/network.analysis.ts'),
  'marked-seizures': () => import('../../../core/patterns/marked-seizures.analysis.ts'),
  patterns: () => import('../../../core/patterns/patterns.analysis.ts'),
  'f-map': () => import('../../../core/review/f-map.analysis.ts'),
  'mean-field': () => import('../../../core/review/mean-field.analysis.ts'),
  slowing: () => import('../../../core/slowing/slowing.analysis.ts'),
  source: () => import('../../../core/source/source.analysis.ts'),
  'class-means': () => import('../../../core/spikes/class-means.analysis.ts'),
  sort: () => import('../../../core/spikes/sort.analysis.ts'),
  spikes: () => import('../../../core/spikes/spikes.analysis.ts'),
  spindles: () => import('../../../core/spindles/spindles.analysis.ts'),
  overview: () => import('../../../core/trends/overview.analysis.ts'),
  trends: () => import('../../../core/trends/trends.analysis.ts'),
};

export function loadAnalysis(name: string): Promise<Analysis> {
  return loadFrom(ANALYSES, name);
}

/** Undefined for the run of a job that is no analysis, such as a cleaning. */
export async function analysisOfRun({ name }: { name: string }): Promise<Analysis | undefined> {
  return Object.hasOwn(ANALYSES, name) ? loadAnalysis(name) : undefined;
}
