/** Seizures, runs and slowing on the public recordings. Each person is judged by weights fitted without them. */
import { inlineContext } from '../../src/core/analysis.ts';
import { endOf } from '../../src/core/eeg/events.ts';
import { SEIZURE_LOG_ODDS } from '../../src/core/patterns/patterns.analysis.ts';
import slowing from '../../src/core/slowing/slowing.analysis.ts';
import { median, sum } from '../../src/core/stats/descriptive.ts';
import { hasData } from '../support/data.ts';
import {
  hasNoSeizure,
  joinedRecording,
  nameGiven,
  patternsOf,
  scannedCases,
} from '../support/pattern-cases.ts';
import { examplesOf, leftOutModels } from '../support/pattern-fit.ts';
import { figure } from './harness.ts';

if (!hasData) {
  console.log('  skipped: the public recordings are absent');
  process.exit();
}

const cases = await scannedCases();
const modelsWithout = leftOutModels(cases.map(examplesOf));
const judged = (seizureLogOdds: number) =>
  cases.map((one) => {
    const found = patternsOf(one, modelsWithout(one.person), seizureLogOdds);
    return { ...one, found, seizures: found.filter(({ label }) => label === 'seizure') };
  });
type Judged = ReturnType<typeof judged>[number];

const percent = (some: Judged[], holds: (one: Judged) => unknown) =>
  (100 * some.filter(holds).length) / some.length;
// A minute between seizures is searched twice, once on each side of a seam, and its time counts once.
const hoursOf = (some: Judged[]) =>
  sum(some.map(({ segment, lastStart }) => segment.duration - lastStart)) / 3600;
// What starts in the background and only just crosses the seam is not the seizure.
const SEAM_SECONDS = 4;
const hit = ({ seizures, lastStart }: Judged) =>
  seizures.find((one) => endOf(one) > lastStart + SEAM_SECONDS);
const monitored = (all: Judged[], group: string) =>
  all.filter((one) => one.group === group && one.name.startsWith('PN'));
const falseAnHour = (all: Judged[]) => {
  const quiet = all.filter(hasNoSeizure);
  return sum(quiet.map(({ seizures }) => seizures.length)) / hoursOf(quiet);
};

const all = judged(0);
const afterBackground = monitored(all, 'after background');
figure(
  `Monitored seizures found after a minute of background, of ${afterBackground.length}`,
  percent(afterBackground, hit),
  '%',
  { atLeast: 70 },
);
figure(
  "  median time from the clinicians' onset to ours",
  median(afterBackground.flatMap((one) => (hit(one) ? hit(one).onset - one.lastStart : []))),
  's',
);
figure('  found in a clip that starts at the onset', percent(monitored(all, 'from onset'), hit), '%');
figure(
  `False seizures in ${hoursOf(all.filter(hasNoSeizure)).toFixed(1)} h without any`,
  falseAnHour(all),
  'an hour',
  { atMost: 1 },
);
for (const [name, logOdds] of Object.entries({ low: SEIZURE_LOG_ODDS.low, high: SEIZURE_LOG_ODDS.high })) {
  const other = judged(logOdds);
  figure(`  at ${name} sensitivity: seizures found`, percent(monitored(other, 'after background'), hit), '%');
  figure(`  at ${name} sensitivity: false seizures`, falseAnHour(other), 'an hour');
}

const asleep = all.filter(({ group }) => group === 'falling asleep');
figure(
  `Simulated people who fall asleep and are given a seizure, of ${asleep.length}`,
  asleep.filter(({ seizures }) => seizures.length > 0).length,
);

const absences = all.filter(({ name }) => ['absence', 'SZ_sample1'].includes(name));
figure(
  'Absences found, as generalised spike-and-wave',
  percent(absences, ({ found }) =>
    found.some(({ morphology, cycles }) => morphology === 'spike-and-wave' && cycles.side === 'generalised'),
  ),
  '%',
  { atLeast: 100 },
);
figure(
  'The bipolar seizure found, with and without its background',
  percent(
    all.filter(({ name }) => name === 'bipolar-seizure'),
    hit,
  ),
  '%',
  { atLeast: 100 },
);

const voted = all.filter((one) => one.voted);
figure(
  `Clips given a name that a third of the experts chose, of ${voted.length}`,
  percent(voted, ({ voted: votes, found }) => votes.names.includes(nameGiven(found, votes))),
  '%',
  { atLeast: 75 },
);
for (const [group, title, atMost] of [
  ['healthy', 'healthy alpha and blinks', 0],
  ['sleep', 'sleep with spindles and spikes', 0],
  ['headset', 'a noisy headset', Infinity],
  ['between', 'patients between seizures', Infinity],
] as const) {
  const some = all.filter((one) => one.group === group);
  figure(
    `Seizures and runs in ${Math.round(60 * hoursOf(some))} min of ${title}`,
    sum(some.map(({ found }) => found.length)),
    '',
    { atMost },
  );
}

const slowingOf = (some: Judged[]) =>
  Promise.all(
    some.map(({ files }) =>
      slowing.run(
        { recording: joinedRecording(files), parameters: {}, input: { events: [] } },
        inlineContext(),
      ),
    ),
  );
const healthy = await slowingOf(all.filter(({ group }) => group === 'healthy'));
figure(
  `Healthy recordings given focal slowing, of ${healthy.length} (limits set on these)`,
  healthy.filter(({ focal }) => focal.length > 0).length,
);
figure('  given generalised slowing', healthy.filter(({ generalised }) => generalised?.isPresent).length);
figure(
  '  not called continuous',
  healthy.filter(({ continuity }) => continuity.term !== 'continuous').length,
);
