import { STANDARD_19 } from '../eeg/electrodes.ts';
import { InputError } from '../errors.ts';
import { quoted } from '../formats/text.ts';
import { FEWEST_PEERS, type NetworkReference, networkReference } from '../networks/reference.ts';
import { median } from '../stats/descriptive.ts';
import type { ResultOfCohort } from './cohort.ts';
import { findGroup, namesControls } from './groups.ts';

/** From the reference group's people whose age is known. With no group named like controls, from everyone. */
export function referenceFromCohort(result: ResultOfCohort<'networks'>, name: string): NetworkReference {
  const groups = result.groups.map((group) => group.name);
  const wanted = result.parameters.referenceGroup as string | undefined;
  const group = wanted ? findGroup(groups, wanted) : groups.find(namesControls);
  const members = result.subjects.filter((subject) => !group || subject.group === group);
  if (members.some(({ electrodes }) => !electrodes))
    throw new InputError('This result is from an earlier version. Compare the groups again.');
  const aged = members.filter(({ ageYears }) => typeof ageYears === 'number');
  if (aged.length < FEWEST_PEERS) {
    throw new InputError(
      `A network reference needs ${FEWEST_PEERS} people whose age is known, and ${group ? `the group ${quoted(group)}` : 'the cohort'} has ${aged.length}. Give the covariate "age", in years.`,
    );
  }
  const finite = (value: number | null): number | null => (Number.isFinite(value) ? value : null);
  const rates = aged.map(({ rateHz }) => rateHz!);
  return networkReference({
    name: result.simulated ? `${name}, simulated` : name,
    settings: result.parameters as NetworkReference['settings'],
    electrodes: STANDARD_19.filter(
      (electrode) =>
        2 * aged.filter(({ electrodes }) => electrodes!.includes(electrode)).length >= aged.length,
    ),
    rateHz: rates.find((rateHz) => rateHz >= median(rates))!,
    subjects: aged.map(({ ageYears, metrics }) => ({
      ageYears: Math.floor(100 * ageYears!) / 100,
      metrics: metrics.map(({ strength, clustering, pathLength, smallWorld }) => ({
        strength: finite(strength),
        clustering: finite(clustering),
        pathLength: finite(pathLength),
        smallWorld: finite(smallWorld),
      })),
    })),
  });
}
