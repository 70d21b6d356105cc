/** GPFA between groups (Omidvarnia 2020). */
import { z } from 'zod';
import { totalSeconds } from '../eeg/events.ts';
import { burdenWithin } from '../gpfa/burden.ts';
import gpfa from '../gpfa/gpfa.analysis.ts';
import { isGpfaLabel } from '../gpfa/labels.ts';
import { compareDetections, type SubjectDetections, requireSearched } from './detections.ts';
import { groupingParameters } from './groups.ts';
import { defineCohortMethod } from './method.ts';

const { method, level, bands, tolerance } = gpfa.parameters.shape;
const measuring = { method, level, bands, tolerance };

export default defineCohortMethod({
  title: 'Generalised paroxysmal fast activity',
  version: gpfa.version,
  parameters: z.object({ ...groupingParameters, ...measuring }),
  measuredWith: Object.keys(measuring),

  async measure(recording, events, settings, context): Promise<SubjectDetections> {
    const marks = events.filter(({ label }) => isGpfaLabel(label));
    const parameters = gpfa.parameters.parse(settings);
    const { burden, searched, signature, againstMarks } = await gpfa.run(
      { recording, parameters, input: { events, marks } },
      context,
    );
    const searchedSeconds = requireSearched(totalSeconds(searched));
    const agreement = againstMarks?.chosen[againstMarks.tolerance];
    const rules = [
      ['strict', 'within 0.5 s of the onset'],
      ['lenient', 'up to 1 s after the onset'],
    ] as const;
    const tally = {
      recordedSeconds: totalSeconds(recording.segments),
      searchedSeconds,
      count: Math.round((burden.perHour * searchedSeconds) / 3600),
      perMinute: burden.perHour / 60,
      burdenPercent: burden.secondsPerHour / 36,
      meanSeconds: burden.perHour > 0 ? burden.secondsPerHour / burden.perHour : null,
      marks: againstMarks?.count ?? 0,
      marksPerMinute: againstMarks && burdenWithin(marks, searched).perHour / 60,
      foundPercent: agreement ? 100 * agreement.truePositiveRate : null,
      others: agreement?.falsePositives ?? null,
      largestAt: signature?.electrode ?? null,
      bands: signature?.bands ?? null,
      profiles: againstMarks
        ? rules.map(([key, rule]) => ({
            rule,
            shares: againstMarks.profile.map((point) => point[key].truePositiveRate),
          }))
        : [],
    };
    return { tally, spectrogram: signature?.rows };
  },

  compare: compareDetections,
});
