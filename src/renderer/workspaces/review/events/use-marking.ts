import { electrodePosition, isEarElectrode } from '../../../../core/eeg/electrodes.ts';
import type { Trace } from '../../../../core/eeg/montages.ts';
import { LABELS } from '../../../../core/eeg/events.ts';
import { stateOf } from '../../../../core/eeg/states.ts';
import { nearestPeak } from '../../../../core/review/measure.ts';
import { LIBRARY } from '../../../../shared/api/session.ts';
import { supersededBy } from '../../../../shared/spikes/superseded.ts';
import { useCurrent } from '../../../state/current.ts';
import { useEvents } from '../../../state/events.ts';
import { useSetting } from '../../../state/settings.ts';
import { focusOf, type Selection, useReviewStore } from '../../../state/review.ts';

interface MarkOptions {
  label: string;
  snaps: boolean;
  /** Whether a mark names the traces under the cursor, or belongs to all. */
  onTraces: boolean;
}

interface Marking {
  options: MarkOptions;
  setOptions(change: Partial<MarkOptions>): void;
  /** The peak nearest an instant, on its own traces or else on any EEG trace of the page. */
  peakNear(at: Selection): number;
  /** Where a mark made there begins: on the peak, when snapping is on and the mark is of a single wave. */
  placed(at: Selection, label: string): number;
  mark(label?: string): Promise<void>;
}

const DEFAULT_OPTIONS: MarkOptions = { label: LABELS.spike, snaps: false, onTraces: false };

export function useMarking(): Marking {
  const { durationSeconds } = useCurrent().recording.header;
  const review = useReviewStore();
  const { events, edit } = useEvents();
  const [options, save] = useSetting(LIBRARY, 'review.marking', DEFAULT_OPTIONS);

  const peakNear: Marking['peakNear'] = ({ onset, traces }) => {
    const shown = review.getState().painted?.traces ?? [];
    return nearestPeak(
      shown.filter(({ label, kind, bad }) =>
        traces.length > 0 ? traces.includes(label) : kind === 'eeg' && !bad,
      ),
      onset,
    );
  };
  const placed: Marking['placed'] = (at, label) =>
    options.snaps && at.duration === 0 && !stateOf(label) ? peakNear(at) : at.onset;

  const mark: Marking['mark'] = async (label = options.label) => {
    const at = focusOf(review.getState());
    const event = {
      label,
      onset: Math.min(placed(at, label), durationSeconds),
      duration: at.duration,
      channels: options.onTraces ? channelsUnder(at, review.getState().painted?.traces ?? []) : undefined,
    };
    const proposal = supersededBy(event, events);
    const { put } = await edit({
      description: `Mark ${label}`,
      add: [event],
      remove: proposal ? [proposal.id] : [],
    });
    review.setState({ selectedId: put[0].id, cursor: null });
  };
  return { options, setOptions: (change) => save({ ...options, ...change }), peakNear, placed, mark };
}

/** Electrodes and not leads are named, so that the mark shows in every montage. */
function channelsUnder({ traces }: Selection, shown: readonly Trace[]): string[] {
  const under = shown.filter(({ label }) => traces.includes(label));
  const names = under.flatMap(({ inputs }) => {
    const onScalp = inputs.filter((name) => electrodePosition(name) && !isEarElectrode(name));
    return onScalp.length > 0 ? onScalp : inputs[0];
  });
  return [...new Set(names)];
}
