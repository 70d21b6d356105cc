import { useEffect, useRef } from 'react';
import type { Analysis, InputOf } from '../../core/analysis.ts';
import { inputFingerprint } from '../../shared/study.ts';
import { useCurrent } from '../state/current.ts';
import { type AnalysisState, useAnalysis } from './use-analysis.ts';

/** An analysis that starts by itself when `isDue`, and only once for each state of the file, so a cancel holds. */
export function useUpkeep<A extends Analysis>(analysis: A, isDue: boolean, key?: string): AnalysisState<A> {
  const { recording } = useCurrent();
  const state = useAnalysis(analysis, key);
  const isOutdated = state.isOutdated || (state.run !== null && state.run.version !== analysis.version);
  const tried = useRef('');
  useEffect(() => {
    const version = `${recording.id} ${inputFingerprint(recording)}`;
    if (!isDue || tried.current === version || (state.run && !isOutdated)) return;
    const isUnderWay = state.job && !tried.current.startsWith(recording.id);
    tried.current = version;
    if (!isUnderWay) void state.start(undefined as InputOf<A>);
  });
  return { ...state, isOutdated };
}
