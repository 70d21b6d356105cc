import { type ReactElement, useEffect, useRef, useState } from 'react';
import type { ClusterOverlay } from '../../../../shared/fmri/figures/layers.ts';
import type { MapView } from '../../../../shared/fmri/figures/map-figures.ts';
import { mapTitle } from '../../../../shared/fmri/wording.ts';
import styles from '../fmri.module.css';
import type { BrainVolume } from './brain-volume.ts';

export function VolumeView({
  model,
  map,
  overlay,
}: Pick<MapView, 'model' | 'map'> & { overlay: ClusterOverlay }): ReactElement {
  const holder = useRef<HTMLDivElement>(null);
  const [volume, setVolume] = useState<BrainVolume | 'unavailable'>();
  useEffect(() => {
    // A canvas whose context was given up cannot be used again, so each viewer makes its own.
    const canvas = holder.current!.appendChild(document.createElement('canvas'));
    const started = import('./brain-volume.ts').then(async ({ BrainVolume }) => {
      const made = new BrainVolume();
      await made.attach(canvas);
      canvas.removeAttribute('tabindex');
      if (canvas.isConnected) setVolume(made);
      return made;
    });
    started.catch(() => setVolume('unavailable'));
    return () => {
      canvas.remove();
      void started.then(
        (made) => made.dispose(),
        () => {},
      );
    };
  }, []);
  const isFromRight = map.clusters[0]?.side !== 'left';
  useEffect(() => {
    if (typeof volume === 'object') void volume.show(model, overlay, isFromRight);
  }, [volume, model, overlay, isFromRight]);
  return (
    <div className={styles.volume} role="img" aria-label={`${mapTitle(map)}, in 3D`} aria-busy={!volume}>
      <div ref={holder} />
      {!volume && <p>Starting the 3D view…</p>}
      {volume === 'unavailable' && <p>The 3D view needs WebGL 2, which this computer does not offer.</p>}
    </div>
  );
}
