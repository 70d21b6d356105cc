import type { CohortAnalysis } from '../../../core/cohorts/method.ts';
import { LIBRARY } from '../../../shared/api/session.ts';
import { goTo } from '../../state/place.ts';
import { saveSetting } from '../../state/settings.ts';

export type View = 'members' | CohortAnalysis | 'rating' | 'followUp' | 'markups';

export const VIEW_SETTING = 'cohorts.view';

export function showView(view: View): void {
  void saveSetting(LIBRARY, VIEW_SETTING, view);
  goTo('cohorts');
}
