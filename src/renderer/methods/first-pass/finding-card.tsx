import { useQuery } from '@tanstack/react-query';
import { memo, type ReactElement, type ReactNode } from 'react';
import type { GpfaResult } from '../../../core/gpfa/gpfa.analysis.ts';
import type { SlowingResult } from '../../../core/slowing/slowing.analysis.ts';
import classMeans from '../../../core/spikes/class-means.analysis.ts';
import type { Template } from '../../../core/spikes/template.ts';
import { runsApi } from '../../../shared/api/runs.ts';
import { signatureFigure } from '../../../shared/gpfa/figures/signature.ts';
import { examplesOf, type FindingCard } from '../../../shared/first-pass/cards.ts';
import { canMapSlowing, slowingMapFigure } from '../../../shared/slowing/figures/maps.ts';
import { fieldFigure, hasField, templateFigure } from '../../../shared/spikes/figures/waveforms.ts';
import { inputFingerprint, type StudyEvent } from '../../../shared/study.ts';
import { compute } from '../../analysis/use-analysis.ts';
import type { Decision } from '../../events/edits.ts';
import { EventField } from '../../events/event-field.tsx';
import { EventTile } from '../../events/event-tile.tsx';
import galleryStyles from '../../events/gallery.module.css';
import { FigureView } from '../../figures/figure-view.tsx';
import { useApi } from '../../state/api.ts';
import { useCurrent } from '../../state/current.ts';
import styles from './found.module.css';

/** As many as have room to be read. */
const EXAMPLES: Partial<Record<FindingCard['kind'], number>> = { discharges: 3, gpfa: 2 };

/** Undefined while it is worked out, and null for a card that has none. */
function useMean({ averaged }: FindingCard): Template | null | undefined {
  const { recording } = useCurrent();
  const request = {
    recordingId: recording.id,
    input: { classes: [averaged] },
    key: String(averaged[0]?.onset),
  };
  const { data, isError } = useQuery({
    queryKey: ['card-mean', inputFingerprint(recording), request],
    queryFn: async () => (await compute(classMeans, request))[0],
    enabled: averaged.length > 0,
  });
  return isError || averaged.length === 0 ? null : data;
}

const MeanFigures = memo(function MeanFigures({ mean }: { mean: Template }) {
  const [waveform, field] = mean.count > 1 ? ['Mean', 'Field of the mean'] : ['Waveform', 'Field'];
  return (
    <>
      <h3>{waveform}</h3>
      <FigureView
        title="Mean waveform"
        draw={(palette, width = 240) => templateFigure(mean, palette, { width, height: 170 })}
      />
      {hasField(mean) && (
        <>
          <h3>{field}</h3>
          <FigureView title="Field of the mean" draw={(palette) => fieldFigure(mean, palette, 160)} />
        </>
      )}
    </>
  );
});

function GpfaMean(): ReactNode {
  const run = useApi(runsApi.latest, { recordingId: useCurrent().recording.id, name: 'gpfa' }).data;
  const signature = (run?.result as GpfaResult | undefined)?.signature;
  return (
    signature && (
      <>
        <h3>Mean spectrogram</h3>
        <FigureView title="Mean spectrogram" draw={(palette) => signatureFigure(signature, palette, 330)} />
      </>
    )
  );
}

function SlowingField(): ReactNode {
  const run = useApi(runsApi.latest, { recordingId: useCurrent().recording.id, name: 'slowing' }).data;
  const result = run?.result as SlowingResult | undefined;
  return (
    result &&
    canMapSlowing(result) && (
      <>
        <h3>Size of slow waves</h3>
        <FigureView
          title="Size of slow waves"
          draw={(palette) => slowingMapFigure(result, 'size', palette, 160)}
        />
      </>
    )
  );
}

/** A class or pattern: its best examples, beside its mean and field. `children` go under those. */
export function FindingCardView(props: {
  card: FindingCard;
  events: readonly StudyEvent[];
  uvPerMm: number;
  onVisit(event: StudyEvent): void;
  onDecide(event: StudyEvent, decision: Decision): void;
  children: ReactNode;
}): ReactElement {
  const { card, events, uvPerMm, onVisit, onDecide, children } = props;
  const mean = useMean(card);
  const examples = examplesOf(events, EXAMPLES[card.kind] ?? 1);
  return (
    <section className={styles.card} aria-label={card.title}>
      <p>
        <strong className={styles.title}>{card.title}</strong> <span className="hint">{card.facts}</span>
      </p>
      <div className={galleryStyles.withSide}>
        <div
          className={galleryStyles.gallery}
          style={{ gridAutoFlow: 'column', gridAutoColumns: 'minmax(0, 1fr)' }}
        >
          {examples.map((event) => (
            <EventTile
              key={event.id}
              event={event}
              uvPerMm={uvPerMm}
              onPick={() => onVisit(event)}
              onDecide={(decision) => onDecide(event, decision)}
            />
          ))}
        </div>
        <aside className={galleryStyles.side} style={{ width: 230 }}>
          {mean && <MeanFigures mean={mean} />}
          {card.kind === 'gpfa' && <GpfaMean />}
          {card.whole?.label === 'slowing' && <SlowingField />}
          {mean === null && !card.whole && examples[0] && <EventField event={examples[0]} />}
          {card.whole?.remarks.map((remark) => (
            <p key={remark} className="hint">
              {remark}
            </p>
          ))}
          {card.kind === 'seizure' && (
            <p className="hint">The onset shown is often late. Press G, page back, and drag its edge.</p>
          )}
          {children}
        </aside>
      </div>
    </section>
  );
}
