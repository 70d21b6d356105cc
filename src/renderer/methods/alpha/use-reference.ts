import {
  chosenReference,
  type ListedReference,
  REFERENCE_SETTING,
  referencesApi,
  STARTER_ID,
} from '../../../shared/alpha/references-api.ts';
import { LIBRARY } from '../../../shared/api/session.ts';
import { useLoaded } from '../../state/api.ts';
import { useSetting } from '../../state/settings.ts';

/** The library's references, and the one that new scores use. */
export function useReference(ageYears: number | null = null): {
  references: ListedReference[];
  chosen: ListedReference;
  choose(id: string): void;
} {
  const references = useLoaded(referencesApi.list, undefined);
  const [id, choose] = useSetting(LIBRARY, REFERENCE_SETTING, STARTER_ID);
  return { references, chosen: chosenReference(references, id, ageYears), choose };
}
