import { Brain } from 'lucide-react';
import { type ReactElement, Suspense, useEffect, useState } from 'react';
import { fmriApi } from '../../../shared/fmri/api.ts';
import { refresh, useLoaded } from '../../state/api.ts';
import { useCurrent } from '../../state/current.ts';
import { useEvents } from '../../state/events.ts';
import { Button } from '../../ui/button.tsx';
import { Segmented } from '../../ui/fields.tsx';
import { EmptyState, Page, Toolbar } from '../../ui/layout.tsx';
import { CompareTab } from './maps/compare-tab.tsx';
import { MapsTab } from './maps/maps-tab.tsx';
import { QualityTab } from './quality-tab.tsx';
import { AddRunButtons } from './setup/image-buttons.tsx';
import { SetupTab } from './setup/setup-tab.tsx';
import { useMapChoice } from './use-maps.ts';

const TABS = ['Set up', 'Maps', 'Compare', 'Checks'] as const;
const RESULT_TABS = { Maps: MapsTab, Compare: CompareTab, Checks: QualityTab };

export default function FmriWorkspace(): ReactElement {
  const { study } = useCurrent();
  const { events } = useEvents();
  // The overview follows the events and recordings, which other workspaces change.
  useEffect(() => void refresh('fmri'), [events, study]);
  return <StudyFmri key={study.id} studyId={study.id} />;
}

function StudyFmri({ studyId }: { studyId: string }): ReactElement {
  const overview = useLoaded(fmriApi.overview, { studyId });
  const { runs, models } = overview;
  const [tab, setTab] = useState<(typeof TABS)[number]>(models.length > 0 ? 'Maps' : 'Set up');
  const [, chooseMap] = useMapChoice('shown');

  if (runs.length === 0 && models.length === 0 && !overview.t1) {
    return (
      <EmptyState icon={Brain} title="EEG-fMRI" actions={<AddRunButtons variant="primary" />}>
        Shows which parts of the brain change their signal when the marked events occur. It needs the BOLD
        runs that were recorded with this EEG, as DICOM, NIfTI or Analyze files.
      </EmptyState>
    );
  }
  const showMapsOf = (modelKey: string): void => {
    chooseMap({ modelKey, condition: '', statistic: 'F' });
    setTab('Maps');
  };
  const ResultTab = tab === 'Set up' ? null : RESULT_TABS[tab];
  return (
    <>
      <Toolbar>
        <Segmented
          label="fMRI view"
          value={tab}
          choices={TABS.map((value) => ({ value, label: value }))}
          onChange={setTab}
        />
      </Toolbar>
      {!ResultTab ? (
        <SetupTab overview={overview} onFitted={showMapsOf} />
      ) : models.length === 0 ? (
        <EmptyState
          icon={Brain}
          title="No maps yet"
          actions={
            <Button variant="primary" onClick={() => setTab('Set up')}>
              Choose the conditions
            </Button>
          }
        >
          Choose which events to model and make the maps. Motion, registration and the design are shown once
          that is done.
        </EmptyState>
      ) : (
        <Page>
          <Suspense>
            <ResultTab models={models} />
          </Suspense>
        </Page>
      )}
    </>
  );
}
