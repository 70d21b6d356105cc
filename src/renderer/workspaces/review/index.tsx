import { type ReactElement, Suspense } from 'react';
import { Boundary } from '../../ui/boundary.tsx';
import { Toolbar } from '../../ui/layout.tsx';
import { MarkControls } from './controls/mark-controls.tsx';
import { ViewControls } from './controls/view-controls.tsx';
import { EventPanel } from './events/event-panel.tsx';
import { afterFirstPage } from './first-page.ts';
import { PageView } from './page/page-view.tsx';
import { usePanels } from './panels.ts';
import styles from './review.module.css';

const TrendsPanel = afterFirstPage(async () => (await import('./trends/trends-panel.tsx')).TrendsPanel);
const FieldPanel = afterFirstPage(async () => (await import('./fields/field-panel.tsx')).FieldPanel);
const FindSimilar = afterFirstPage(
  async () => (await import('../../methods/spikes/find-similar.tsx')).default,
);
const ArtefactUpkeep = afterFirstPage(
  async () => (await import('../../methods/artefacts/artefact-upkeep.ts')).ArtefactUpkeep,
);

export default function Review(): ReactElement {
  const [panels] = usePanels();
  return (
    <div className={styles.review}>
      <Toolbar>
        <div className={styles.controls}>
          <ViewControls />
          <MarkControls />
        </div>
      </Toolbar>
      <div className={styles.reading}>
        <PageView />
        {panels.strip && (
          <div className={styles.strip}>
            <Boundary>
              <TrendsPanel />
            </Boundary>
          </div>
        )}
      </div>
      <Suspense>
        <ArtefactUpkeep />
      </Suspense>
      {/* Hidden and not removed, so that the keys for events go on working. */}
      <aside className={styles.side} hidden={!panels.side} aria-label="Field and events">
        <div className={styles.field}>
          <Boundary>{panels.side && <FieldPanel />}</Boundary>
        </div>
        <Boundary>
          <FindSimilar />
        </Boundary>
        <Boundary>
          <EventPanel />
        </Boundary>
      </aside>
    </div>
  );
}
