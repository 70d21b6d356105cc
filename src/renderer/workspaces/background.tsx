import type { ReactElement } from 'react';
import Alpha from '../methods/alpha/index.tsx';
import { SlowingPanel } from '../methods/slowing/slowing-panel.tsx';
import { useCurrent } from '../state/current.ts';
import { useSetting } from '../state/settings.ts';
import { Segmented } from '../ui/fields.tsx';
import { Page, Toolbar } from '../ui/layout.tsx';

const PARTS = [
  { value: 'alpha', label: 'Alpha rhythm' },
  { value: 'slowing', label: 'Slowing and continuity' },
];

export default function Background(): ReactElement {
  const [part, setPart] = useSetting(useCurrent().recording.id, 'background.part', PARTS[0].value);
  return (
    <>
      <Toolbar>
        <Segmented label="Part of the background" value={part} choices={PARTS} onChange={setPart} />
      </Toolbar>
      {part === 'alpha' ? (
        <Alpha />
      ) : (
        <Page>
          <SlowingPanel />
        </Page>
      )}
    </>
  );
}
