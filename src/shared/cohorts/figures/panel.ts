import type { CohortResult } from '../../../core/cohorts/cohort.ts';
import { byGroup, type Subject } from '../../../core/cohorts/method.ts';
import type { MeasureName } from '../../../core/networks/measures.ts';
import type { DrawFigure } from '../../figures/figure.ts';
import { boxPlotsFigure } from './box-plots.ts';

export interface Panel {
  title: string;
  caption: string;
  /** Columns of the window's twelve. */
  span?: number;
  /** Set on a panel about one way of measuring networks; the window shows one way at a time. */
  measure?: MeasureName;
  draw: DrawFigure;
}

export function groupBoxes<T extends Subject>(
  { groups, subjects }: Pick<CohortResult, 'groups'> & { subjects: T[] },
  measures: readonly (readonly [title: string, valueOf: (subject: T) => number | null])[],
): DrawFigure {
  const names = groups.map(({ name }) => name);
  const plots = measures.map(([title, valueOf]) => ({
    title,
    samples: byGroup(subjects, names).map((own) =>
      own.map((subject) => ({ value: valueOf(subject), name: subject.name, member: subject.member })),
    ),
  }));
  return (palette, width) => boxPlotsFigure(plots, names, palette, width);
}
