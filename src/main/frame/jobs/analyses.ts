import type { Analysis } from '../../../core/analysis.ts';
import { byFileName, loaderOf } from '../modules.ts';

const MODULES = import.meta.glob<Analysis>('../../../core/**/*.analysis.ts', { import: 'default' });

export const loadAnalysis = loaderOf('analysis', MODULES);

/** Undefined for the run of a job that is no analysis, such as a cleaning. */
export async function analysisOfRun({ name }: { name: string }): Promise<Analysis | undefined> {
  return byFileName(MODULES).get(name)?.();
}
