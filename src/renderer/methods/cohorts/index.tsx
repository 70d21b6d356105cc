import { type ReactElement } from 'react';
import { LIBRARY } from '../../../shared/api/session.ts';
import { useSetting } from '../../state/settings.ts';
import { Boundary } from '../../ui/boundary.tsx';
import { Segmented } from '../../ui/fields.tsx';
import { Page } from '../../ui/layout.tsx';
import { AnalysisView } from './analysis-view.tsx';
import { CohortMenu, NoCohort, useCohort } from './cohort-menu.tsx';
import styles from './cohorts.module.css';
import { FollowUpView } from './follow-up-view.tsx';
import { MarkupsView } from './markups-view.tsx';
import { MembersView } from './members-view.tsx';
import { RatingView } from './rating-view.tsx';
import { type View, VIEW_SETTING } from './views.ts';

const OF_A_COHORT = [
  { value: 'members', label: 'Members' },
  { value: 'alpha', label: 'Alpha' },
  { value: 'networks', label: 'Networks' },
  { value: 'bursts', label: 'Bursts' },
  { value: 'gpfa', label: 'GPFA' },
  { value: 'spikes', label: 'Spikes' },
  { value: 'rating', label: 'Blinded rating' },
] as const;

const OF_A_PATIENT = [
  { value: 'followUp', label: 'Follow-up' },
  { value: 'markups', label: 'Two markups' },
] as const;

export default function Cohorts(): ReactElement {
  const { cohort } = useCohort();
  const [view, setView] = useSetting<View>(LIBRARY, VIEW_SETTING, 'members');
  return (
    <>
      <div className={styles.bar}>
        <CohortMenu />
        <Segmented<View> label="Cohort view" value={view} choices={OF_A_COHORT} onChange={setView} />
        <span className="grow" />
        <Segmented<View> label="Patient view" value={view} choices={OF_A_PATIENT} onChange={setView} />
      </div>
      <Boundary key={`${cohort?.id} ${view}`}>
        <Page>
          <Content view={view} />
        </Page>
      </Boundary>
    </>
  );
}

function Content({ view }: { view: View }): ReactElement {
  const { cohort } = useCohort();
  if (view === 'followUp') return <FollowUpView />;
  if (view === 'markups') return <MarkupsView />;
  if (!cohort) return <NoCohort />;
  if (view === 'members') return <MembersView cohort={cohort} />;
  return view === 'rating' ? (
    <RatingView cohort={cohort} />
  ) : (
    <AnalysisView cohort={cohort} analysis={view} />
  );
}
