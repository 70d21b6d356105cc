import type { ReactElement } from 'react';
import { useCurrent } from '../../state/current.ts';
import { useSetting } from '../../state/settings.ts';
import { Segmented } from '../../ui/fields.tsx';
import { Page, Toolbar } from '../../ui/layout.tsx';
import { ClassesPanel } from './classes-panel.tsx';
import { DetectionPanel } from './detection-panel.tsx';
import { TemplatesPanel } from './templates-panel.tsx';

const TABS = [
  { value: 'detection', label: 'Detection' },
  { value: 'classes', label: 'Classes' },
  { value: 'templates', label: 'Saved templates' },
];

export default function Spikes(): ReactElement {
  const [tab, setTab] = useSetting(useCurrent().recording.id, 'spikes.tab', 'detection');
  const showDetection = (): void => setTab('detection');
  return (
    <>
      <Toolbar>
        <Segmented label="Spike analysis" value={tab} choices={TABS} onChange={setTab} />
      </Toolbar>
      <Page>
        {tab === 'detection' && <DetectionPanel />}
        {tab === 'classes' && <ClassesPanel showDetection={showDetection} />}
        {tab === 'templates' && <TemplatesPanel showDetection={showDetection} />}
      </Page>
    </>
  );
}
