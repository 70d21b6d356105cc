import { covers } from '../../../core/alpha/reference.ts';
import { type ListedReference, referencesApi, STARTER_ID } from '../../../shared/alpha/references-api.ts';
import { LIBRARY } from '../../../shared/api/session.ts';
import { useLoaded } from '../../state/api.ts';
import { useSetting } from '../../state/settings.ts';

/** The library's references, and the one that new scores use: the last chosen, unless only another covers this age. */
export function useReference(ageYears: number | null = null): {
  references: ListedReference[];
  chosen: ListedReference;
  choose(id: string): void;
} {
  const references = useLoaded(referencesApi.list, undefined);
  const [id, choose] = useSetting(LIBRARY, 'alpha.reference', STARTER_ID);
  const last = references.find((listed) => listed.id === id) ?? references[0];
  const covering = references.findLast(({ reference }) => covers(reference, ageYears));
  return {
    references,
    chosen: covers(last.reference, ageYears) === false ? (covering ?? last) : last,
    choose,
  };
}
