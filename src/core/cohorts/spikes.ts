/** Spikes between groups (Omidvarnia 2019). */
import { z } from 'zod';
import { LABELS, totalSeconds, touches } from '../eeg/events.ts';
import { searchedSpans } from '../eeg/reading.ts';
import { readingOf } from '../reading/reading-of.ts';
import { namesDischarge } from '../spikes/labels.ts';
import { whyUnusable } from '../spikes/marks.ts';
import { commonest, countsAt, matchesAbove } from '../spikes/search.ts';
import spikes from '../spikes/spikes.analysis.ts';
import { compareDetections, type SubjectDetections, PROFILE_LEVELS, requireSearched } from './detections.ts';
import { groupingParameters } from './groups.ts';
import { defineCohortMethod } from './method.ts';
import { spikePool } from './rating.ts';

const measuring = {
  method: spikes.parameters.shape.method,
  useMarks: z.boolean().default(true).meta({
    title: 'Search from marks',
    description:
      'A recording with marked spikes is searched for more like them, and any other without marks.',
  }),
};

export default defineCohortMethod({
  title: 'Spikes',
  version: spikes.version,
  parameters: z.object({ ...groupingParameters, ...measuring }),
  measuredWith: Object.keys(measuring),

  async measure(recording, events, { method, useMarks }, context): Promise<SubjectDetections> {
    const marked = events.filter((event) => namesDischarge(event.label) && !whyUnusable(event, recording));
    // Under one label, so that no discharge is counted once for each class that it resembles.
    const marks = useMarks ? marked.map((mark) => ({ ...mark, label: LABELS.spike })) : [];
    const reading = await readingOf({ recording, input: { events } }, context);
    const searched = searchedSpans(reading, recording.segments);
    const searchedSeconds = requireSearched(totalSeconds(searched));
    const request = { recording, parameters: spikes.parameters.parse({ method }), input: { marks }, reading };
    const [search] = (await spikes.run(request, context)).searches;
    const isSearched = ({ onset }: { onset: number }): boolean =>
      searched.some((span) => touches(span, { onset, duration: 0 }));
    const counts = countsAt(search, search.threshold);
    const matches = matchesAbove(search).filter(isSearched);
    const best = search.matches.reduce((highest, { score }) => Math.max(highest, score), 0);
    const shares = PROFILE_LEVELS.map((level) => countsAt(search, level * best).found / counts.marked);
    const hasMarks = counts.marked > 0;
    const tally = {
      recordedSeconds: totalSeconds(recording.segments),
      searchedSeconds,
      count: matches.length,
      perMinute: (60 * matches.length) / searchedSeconds,
      burdenPercent: null,
      meanSeconds: null,
      marks: counts.marked,
      marksPerMinute: marked.length > 0 ? (60 * marked.filter(isSearched).length) / searchedSeconds : null,
      foundPercent: hasMarks ? (100 * counts.found) / counts.marked : null,
      others: hasMarks ? counts.fresh : null,
      largestAt:
        search.targetElectrode ?? commonest(matches.map(({ electrode }) => electrode))[0]?.name ?? null,
      profiles: hasMarks ? [{ rule: 'by their own template', shares }] : [],
    };
    return {
      tally,
      pool: spikePool(
        matches.filter((match) => !match.marked),
        recording.segments,
      ),
    };
  },

  compare(subjects, groups) {
    const comparison = compareDetections(subjects, groups);
    const marked = subjects.filter(({ measure }) => measure.tally.marks > 0).length;
    const mixture = `${marked} of the ${subjects.length} recordings were searched from marks and the rest without, which finds fewer. To compare like with like, turn off "Search from marks".`;
    const isMixed = marked > 0 && marked < subjects.length;
    return { ...comparison, warnings: [...comparison.warnings, ...(isMixed ? [mixture] : [])] };
  },
});
