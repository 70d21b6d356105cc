import { type ReactElement, useCallback } from 'react';
import type { BurstsResult } from '../../../core/bursts/bursts.analysis.ts';
import { FEATURES } from '../../../core/bursts/features.ts';
import { burstThumbnail, thumbnailColourBar } from '../../../shared/bursts/figures/burst-image.ts';
import { centroidBars, centroidsFigure } from '../../../shared/bursts/figures/centroids.ts';
import type { DrawFigure } from '../../../shared/figures/figure.ts';
import { counted } from '../../../shared/format.ts';
import { FigureActions, FigureView } from '../../figures/figure-view.tsx';
import { Card } from '../../ui/layout.tsx';
import styles from './bursts.module.css';
import { useBurstImage } from './use-burst-image.ts';

interface ClusterGalleryProps {
  result: BurstsResult;
  /** Clusters count from 1. */
  chosen: number | undefined;
  onPick(cluster: number): void;
}

export function ClusterGallery(props: ClusterGalleryProps): ReactElement {
  const { clusters, featureKeys, threshold } = props.result;
  const key = featureKeys
    .filter((one) => /[A-Z]/.test(FEATURES[one].letter))
    .map((one) => `${FEATURES[one].letter} ${FEATURES[one].title.toLowerCase()}`);
  const caption = `Pictures: the most typical burst, from 1 Hz at the foot to 50 Hz at the top. Bars: the centroid's z-scores, cut at −1.5 and 3, for ${key.join(', ')} and band powers.`;
  const actions = (
    <FigureActions
      title="Cluster centroids"
      draw={(palette) => centroidsFigure(clusters, featureKeys, palette)}
    />
  );
  return (
    <Card title="Clusters" caption={caption} actions={actions}>
      <div className={styles.clusters}>
        <div className={styles.gallery}>
          {clusters.map((_, index) => (
            <ClusterTile key={index} {...props} number={index + 1} />
          ))}
        </div>
        <FigureView
          title="The colours of the pictures"
          draw={(palette) => thumbnailColourBar(threshold, palette)}
        />
      </div>
    </Card>
  );
}

function ClusterTile({
  result,
  number,
  chosen,
  onPick,
}: ClusterGalleryProps & { number: number }): ReactElement {
  const cluster = result.clusters[number - 1];
  const { data: image } = useBurstImage(result, result.events[cluster.typical]);
  const drawImage = useCallback<DrawFigure>(
    (palette, width) => burstThumbnail(image!, result.threshold, palette, width),
    [image, result],
  );
  return (
    <button
      type="button"
      className={styles.tile}
      aria-label={`Cluster ${number}, ${counted(cluster.count, 'burst')}`}
      aria-pressed={chosen === number}
      onClick={() => onPick(number)}
    >
      <span className={styles.tileHead}>
        <strong>Cluster {number}</strong>
        <span className="hint">{counted(cluster.count, 'burst')}</span>
      </span>
      <div className={styles.thumbnail}>
        {image && <FigureView title="Its most typical burst" draw={drawImage} />}
      </div>
      <FigureView
        title="Its centroid"
        draw={(palette, width) => centroidBars(cluster, result.featureKeys, palette, width)}
      />
    </button>
  );
}
