import type { ReactElement } from 'react';
import { useCurrent } from '../state/current.ts';
import { useSetting } from '../state/settings.ts';
import { Segmented } from '../ui/fields.tsx';
import { Page, Toolbar } from '../ui/layout.tsx';
import { BurstsPanel } from '../methods/bursts/bursts-panel.tsx';
import { GpfaPanel } from '../methods/gpfa/gpfa-panel.tsx';
import { PatternsPanel } from '../methods/patterns/patterns-panel.tsx';
import { SpindlesPanel } from '../methods/spindles/spindles-panel.tsx';

const PANELS = {
  'Seizures and runs': PatternsPanel,
  GPFA: GpfaPanel,
  'Time-frequency bursts': BurstsPanel,
  Spindles: SpindlesPanel,
};
type Tab = keyof typeof PANELS;
const TABS = (Object.keys(PANELS) as Tab[]).map((value) => ({ value, label: value }));

export default function Patterns(): ReactElement {
  const [tab, setTab] = useSetting<Tab>(useCurrent().recording.id, 'bursts.tab', TABS[0].value);
  const Panel = PANELS[tab];
  return (
    <>
      <Toolbar>
        <Segmented label="Kind of pattern" value={tab} choices={TABS} onChange={setTab} />
      </Toolbar>
      <Page>
        <Panel />
      </Page>
    </>
  );
}
