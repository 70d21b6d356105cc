import { type ReactElement, useCallback } from 'react';
import type { Burst, BurstsResult } from '../../../core/bursts/bursts.analysis.ts';
import { FEATURE_SETS, featureOf, FEATURES } from '../../../core/bursts/features.ts';
import { featureText } from '../../../shared/bursts/wording.ts';
import { burstImageFigure } from '../../../shared/bursts/figures/burst-image.ts';
import type { DrawFigure } from '../../../shared/figures/figure.ts';
import { FigureCard } from '../../figures/figure-view.tsx';
import { Card } from '../../ui/layout.tsx';
import styles from './bursts.module.css';
import { useBurstImage } from './use-burst-image.ts';

const FEATURE_KEYS = [...new Set([...FEATURE_SETS.six, ...FEATURE_SETS.eleven])];

/** One burst's time-frequency image and features. */
export function BurstCard({ result, burst }: { result: BurstsResult; burst: Burst }): ReactElement {
  const { data: image, error } = useBurstImage(result, burst);
  const draw = useCallback<DrawFigure>(
    (palette, width) => burstImageFigure(image!, result.threshold, palette, width),
    [image, result],
  );
  const card = {
    title: `${burst.category} at ${burst.channels?.[0]}, cluster ${burst.cluster}`,
    span: 5,
    caption: 'The white line encloses what is above the threshold.',
  };
  const features = (
    <dl className={styles.features}>
      {FEATURE_KEYS.map((key) => (
        <div key={key}>
          <dt>{FEATURES[key].title}</dt>
          <dd>{featureText(key, featureOf(burst, key))}</dd>
        </div>
      ))}
    </dl>
  );
  if (image) {
    return (
      <FigureCard {...card} draw={draw}>
        {features}
      </FigureCard>
    );
  }
  return (
    <Card {...card}>
      <p className={`hint ${styles.burstImage}`}>{error?.message}</p>
      {features}
    </Card>
  );
}
