import type { ReactElement } from 'react';
import { useCurrent } from '../../state/current.ts';
import { useSetting } from '../../state/settings.ts';
import { Segmented } from '../../ui/fields.tsx';
import { Page, Toolbar } from '../../ui/layout.tsx';
import { AgePanel } from './age-panel.tsx';
import { ControlPanel } from './control-panel.tsx';
import { DischargesPanel } from './discharges-panel.tsx';
import { SurveyPanel } from './survey-panel.tsx';

const TABS = [
  { value: 'survey', label: 'Connectivity' },
  { value: 'age', label: 'Against age' },
  { value: 'discharges', label: 'During discharges' },
  { value: 'control', label: 'Simulated control' },
];

export default function Networks(): ReactElement {
  const [tab, setTab] = useSetting(useCurrent().recording.id, 'networks.tab', 'survey');
  return (
    <>
      <Toolbar>
        <Segmented label="Network analysis" value={tab} choices={TABS} onChange={setTab} />
      </Toolbar>
      <Page>
        {tab === 'survey' && <SurveyPanel />}
        {tab === 'age' && <AgePanel />}
        {tab === 'discharges' && <DischargesPanel />}
        {tab === 'control' && <ControlPanel />}
      </Page>
    </>
  );
}
