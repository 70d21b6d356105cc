/** The entries that features add to the menus. */
import type { LucideIcon } from 'lucide-react';
import { createContext, use } from 'react';
import type { Study } from '../../shared/study.ts';
import type { Current } from './current.ts';

/** A menu entry about a subject. */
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

/** The shell provides them, so that a workspace need not know the other features. */
export const ActionsContext = createContext<readonly Actions[]>([]);

export function useActions<Subject>(
  menuOf: (actions: Actions) => Action<Subject>[] | undefined,
): (subject: Subject) => Action<Subject>[] {
  const entries = use(ActionsContext).flatMap((actions) => menuOf(actions) ?? []);
  return (subject) =>
    entries.filter((entry) => entry.isShown?.(subject) ?? true).sort((a, b) => a.order - b.order);
}
