import { type CSSProperties, type ReactElement, useMemo } from 'react';
import type { BurstsResult } from '../../../core/bursts/bursts.analysis.ts';
import { type Medians, SHAPES } from '../../../core/bursts/categories.ts';
import { FEATURES, POWER_BANDS } from '../../../core/bursts/features.ts';
import { CATEGORY_KEY, featureText } from '../../../shared/bursts/wording.ts';
import { counted, formatNumber } from '../../../shared/format.ts';
import { Card } from '../../ui/layout.tsx';
import styles from './bursts.module.css';

interface CategoryTableProps {
  result: BurstsResult;
  chosen: string | undefined;
  onPick(category: string): void;
}

/** How many bursts fall in each of the 96 categories. */
export function CategoryTable({
  result: { events, medians },
  chosen,
  onPick,
}: CategoryTableProps): ReactElement {
  const members = useMemo(() => Map.groupBy(events, ({ category }) => category), [events]);
  const most = Math.max(...members.values().map(({ length }) => length));
  const splits = (Object.keys(medians) as (keyof Medians)[]).map((key) => featureText(key, medians[key]));

  const cell = (category: string): ReactElement | undefined => {
    const count = members.get(category)?.length;
    if (!count) return undefined;
    return (
      <button
        type="button"
        style={{ '--share': Math.sqrt(count / most) } as CSSProperties}
        aria-label={`${category}, ${counted(count, 'burst')}`}
        aria-pressed={category === chosen}
        onClick={() => onPick(category)}
      >
        {formatNumber(count)}
      </button>
    );
  };
  return (
    <Card title="Categories" caption={`${CATEGORY_KEY} The medians are ${splits.join(', ')}.`}>
      <table className={styles.categories} aria-label="Bursts in each category">
        <thead>
          <tr>
            {['Strongest band', ...SHAPES].map((title) => (
              <th key={title} scope="col">
                {title}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {POWER_BANDS.map(({ key, lowHz, highHz }) => (
            <tr key={key}>
              <th scope="row">
                {FEATURES[key].letter} {key}, {lowHz}–{highHz} Hz
              </th>
              {SHAPES.map((shape) => (
                <td key={shape}>{cell(FEATURES[key].letter + shape)}</td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </Card>
  );
}
