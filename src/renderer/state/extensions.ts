/** What features add to the shell, found by file name. */
import type { LucideIcon } from 'lucide-react';
import type { ComponentType } from 'react';
import type { Study } from '../../shared/study.ts';
import type { Current } from './current.ts';

/** A menu entry about a subject. A `*.actions.tsx` file exports by default the lists that it has entries for. */
interface Action<Subject> {
  title: string;
  icon: LucideIcon;
  /** Lower comes first. */
  order: number;
  isShown?(subject: Subject): boolean;
  run(subject: Subject): unknown;
}

export interface Actions {
  /** In the menu of the open recording. */
  recording?: Action<Current>[];
  /** In the menu of each row of the library. */
  study?: Action<Study>[];
  /** In the Library menu of the Studies workspace. */
  library?: Action<void>[];
}

const actions = Object.values(
  import.meta.glob<Actions>('../**/*.actions.tsx', { import: 'default', eager: true }),
);

function shown<Subject>(lists: (Action<Subject>[] | undefined)[], subject: Subject): Action<Subject>[] {
  return lists
    .flatMap((list) => list ?? [])
    .filter((action) => action.isShown?.(subject) ?? true)
    .sort((a, b) => a.order - b.order);
}

export const recordingActions = (current: Current): Action<Current>[] =>
  shown(
    actions.map(({ recording }) => recording),
    current,
  );
export const studyActions = (study: Study): Action<Study>[] =>
  shown(
    actions.map((lists) => lists.study),
    study,
  );
export const libraryActions = (): Action<void>[] =>
  shown(
    actions.map(({ library }) => library),
    undefined,
  );

/** Each `*.banner.tsx` exports a component that shows a Banner about the open recording, or nothing. */
export const BANNERS = Object.entries(
  import.meta.glob<ComponentType>('../**/*.banner.tsx', { import: 'default', eager: true }),
);
