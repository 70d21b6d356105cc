import type { ReactElement } from 'react';
import { fittingRowUv, type PageLayout } from '../../../../shared/figures/page/geometry.ts';
import { usePixelsPerMm, useView } from '../../../eeg/use-view.ts';
import { Button } from '../../../ui/button.tsx';
import { Banner } from '../../../ui/layout.tsx';
import { UV_PER_MM } from '../../../eeg/steps.ts';
import { NotchOffer } from './notch-offer.tsx';
import styles from './page.module.css';

export function OffScaleNotice({ layout: { rows, rowHeight } }: { layout: PageLayout }): ReactElement {
  const [{ uvPerMm }, change] = useView();
  const [pixelsPerMm] = usePixelsPerMm();
  const fit = (): void => {
    const needed = fittingRowUv(rows.map(({ trace }) => trace)) / (rowHeight / pixelsPerMm);
    change({ uvPerMm: UV_PER_MM.find((step) => step >= needed) ?? UV_PER_MM.at(-1) });
  };
  return (
    <div className={styles.offScale}>
      <Banner
        actions={
          <>
            <NotchOffer />
            <Button onClick={fit}>Fit to the page</Button>
          </>
        }
      >
        These traces are far too large for {uvPerMm} µV/mm, so they are clipped.
      </Banner>
    </div>
  );
}
