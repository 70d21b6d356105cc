import type { ReactElement } from 'react';
import Alpha, { ALPHA_VIEWS } from '../methods/alpha/index.tsx';
import { SlowingPanel } from '../methods/slowing/slowing-panel.tsx';
import { useCurrent } from '../state/current.ts';
import { useSetting } from '../state/settings.ts';
import { Segmented } from '../ui/fields.tsx';
import { Page, Toolbar } from '../ui/layout.tsx';

const SLOWING = 'Slowing and continuity';
const TABS = ([...ALPHA_VIEWS, SLOWING] as const).map((value) => ({ value, label: value }));

export default function Background(): ReactElement {
  const [tab, setTab] = useSetting(useCurrent().recording.id, 'background.view', TABS[0].value);
  return (
    <>
      <Toolbar>
        <Segmented label="Part of the background" value={tab} choices={TABS} onChange={setTab} />
      </Toolbar>
      <Page>{tab === SLOWING ? <SlowingPanel /> : <Alpha view={tab} />}</Page>
    </>
  );
}
