import {
  type MouseEvent,
  type ReactElement,
  useCallback,
  useEffect,
  useEffectEvent,
  useMemo,
  useRef,
  useState,
} from 'react';
import { placeAt } from '../../../../core/fmri/maps/response.ts';
import type { Point } from '../../../../core/space/affine.ts';
import { overlayOf, zoneImage } from '../../../../shared/fmri/figures/layers.ts';
import { layoutOf, mapFigure, type MapView } from '../../../../shared/fmri/figures/map-figures.ts';
import { type Layout, positionAt } from '../../../../shared/fmri/figures/tiles.ts';
import { mapTitle, positionText, statisticSymbol } from '../../../../shared/fmri/wording.ts';
import { formatNumber } from '../../../../shared/format.ts';
import { FigureView } from '../../../figures/figure-view.tsx';
import styles from '../fmri.module.css';
import type { BrainCanvas } from './brain-canvas.ts';

interface BrainViewProps extends MapView {
  onMove(mm: Point): void;
}

type SlicesProps = BrainViewProps & { layout: Layout };

const percent = (share: number): string => `${100 * share}%`;

/** A map over the anatomy, with its colour bar and the value at the crosshair. */
export function BrainView(props: BrainViewProps): ReactElement {
  const { map, atMm } = props;
  const { scale, low, high } = useMemo(() => overlayOf(map), [map]);
  const place = placeAt(map.fit, atMm);
  const symbol = statisticSymbol(map);
  return (
    <div className={styles.brain}>
      <Slices {...props} />
      <div className={styles.legend}>
        <span className="grow" role="status">
          {positionText(atMm)} mm:{' '}
          {place === null ? 'not analysed' : `${symbol} = ${formatNumber(map.values[place])}`}
        </span>
        <span>
          {symbol} {formatNumber(low)}
        </span>
        <span
          className={styles.bar}
          style={{ background: `linear-gradient(to right, ${scale.join(', ')})` }}
        />
        <span>{formatNumber(high)}</span>
      </div>
    </div>
  );
}

function Slices(props: BrainViewProps): ReactElement {
  const { backdrop, map, zone, atMm, isMosaic } = props;
  const [drawing, setDrawing] = useState<'starting' | 'live' | 'still'>('starting');
  const layout = useMemo(
    () => layoutOf({ backdrop, map, zone, atMm, isMosaic }),
    [backdrop, map, zone, atMm, isMosaic],
  );
  return (
    <div
      className={styles.slices}
      style={{ aspectRatio: layout.width / layout.height }}
      role="img"
      aria-label={`${mapTitle(map)}, over the anatomy. Arrow and page keys move the crosshair.`}
      aria-busy={drawing === 'starting'}
    >
      {drawing === 'still' ? (
        <StillSlices {...props} layout={layout} />
      ) : (
        <LiveSlices
          {...props}
          layout={layout}
          onStarted={(hasWebGl) => setDrawing(hasWebGl ? 'live' : 'still')}
        />
      )}
      {layout.tiles.map(({ left, top, width, height, sides, caption }, index) => (
        <p
          key={index}
          style={{
            left: percent(left / layout.width),
            top: percent((top + height) / layout.height),
            width: percent(width / layout.width),
          }}
        >
          <b>{sides[0]}</b> {caption} <b>{sides[1]}</b>
        </p>
      ))}
    </div>
  );
}

/** The printed page's slices, for a computer without WebGL 2. */
function StillSlices({ backdrop, map, zone, atMm, isMosaic, layout, onMove }: SlicesProps): ReactElement {
  const draw = useCallback(
    () => mapFigure({ backdrop, map, zone, atMm, isMosaic }, { isBare: true }),
    [backdrop, map, zone, atMm, isMosaic],
  );
  const pick = ({ clientX, clientY, currentTarget }: MouseEvent): void => {
    const { left, top, width } = currentTarget.getBoundingClientRect();
    const scale = layout.width / width;
    const mm = positionAt(backdrop.grid, layout, scale * (clientX - left), scale * (clientY - top));
    if (mm) onMove(mm);
  };
  return (
    <div onClick={pick}>
      <FigureView title="Slices" draw={draw} />
    </div>
  );
}

function LiveSlices({
  backdrop,
  map,
  zone,
  atMm,
  isMosaic = false,
  layout,
  onMove,
  onStarted,
}: SlicesProps & { onStarted(hasWebGl: boolean): void }): ReactElement {
  const holder = useRef<HTMLDivElement>(null);
  const [brain, setBrain] = useState<BrainCanvas>();
  const moved = useEffectEvent(onMove);
  const settled = useEffectEvent(onStarted);
  useEffect(() => {
    // A canvas whose context was given up cannot be used again, so each viewer makes its own.
    const canvas = holder.current!.appendChild(document.createElement('canvas'));
    const started = import('./brain-canvas.ts').then(async ({ BrainCanvas }) => {
      const made = new BrainCanvas();
      await made.attach(canvas, (mm) => moved(mm));
      canvas.removeAttribute('tabindex');
      if (canvas.isConnected) {
        setBrain(made);
        settled(true);
      }
      return made;
    });
    started.catch(() => settled(false));
    return () => {
      canvas.remove();
      void started.then(
        (made) => made.dispose(),
        () => {},
      );
    };
  }, []);
  useEffect(() => {
    void brain?.show({
      backdrop,
      overlay: overlayOf(map),
      zone: zone.length > 0 ? zoneImage(zone, backdrop.grid) : null,
    });
  }, [brain, backdrop, map, zone]);
  useEffect(() => brain?.moveTo(atMm), [brain, atMm]);
  useEffect(() => brain?.layOut(layout, isMosaic), [brain, layout, isMosaic]);
  return <div ref={holder} />;
}
