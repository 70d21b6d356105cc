import { type ComponentType, lazy } from 'react';
import type { WorkspaceId } from '../state/place.ts';
import Review from '../workspaces/review/index.tsx';
import Studies from '../workspaces/studies/index.tsx';

export interface Workspace {
  id: WorkspaceId;
  title: string;
  /** What it does, for a workspace that needs a recording and has none. */
  purpose?: string;
  View: ComponentType;
}

/** The two that a launch shows come with the shell; the others load when first opened. */
const VIEWS: Record<WorkspaceId, ComponentType> = {
  studies: Studies,
  review: Review,
  spikes: lazy(() => import('../methods/spikes/index.tsx')),
  bursts: lazy(() => import('../workspaces/patterns.tsx')),
  background: lazy(() => import('../workspaces/background.tsx')),
  networks: lazy(() => import('../methods/networks/index.tsx')),
  fmri: lazy(() => import('../methods/fmri/index.tsx')),
  report: lazy(() => import('../workspaces/report/index.tsx')),
  cohorts: lazy(() => import('../methods/cohorts/index.tsx')),
};

function workspace(id: WorkspaceId, title: string, purpose?: string): Workspace {
  return { id, title, purpose, View: VIEWS[id] };
}

export const WORKSPACES: readonly Workspace[] = [
  workspace('studies', 'Studies'),
  workspace('review', 'Review', 'Page through the EEG, mark events and see their fields on the scalp.'),
  workspace('spikes', 'Spikes', 'Find discharges from a few marks, or none, and sort them into classes.'),
  // Libraries store this id, which is older than the title.
  workspace('bursts', 'Patterns', 'Find seizures, periodic and rhythmic runs, fast activity and spindles.'),
  workspace('background', 'Background', 'Measure the alpha rhythm, slowing, voltage and continuity.'),
  workspace('networks', 'Networks', 'Map functional connections, and see whether discharges change them.'),
  workspace('fmri', 'fMRI', 'Map where the BOLD signal follows the events marked in the EEG.'),
  workspace('report', 'Report', 'Write and sign a PDF report with the measured findings and your figures.'),
  workspace('cohorts', 'Cohorts'),
];
