/** Agreement between raters. */
import { mean, sum, variance } from './descriptive.ts';
import { fCritical } from './distributions.ts';

export interface Icc {
  value: number;
  /** The 95% interval. */
  low: number;
  high: number;
}

/** Cohen's kappa from a square table of counts. NaN when both raters only ever gave one and the same label. */
export function cohensKappa(confusion: readonly (readonly number[])[]): number {
  const total = sum(confusion.flat());
  const observed = sum(confusion.map((row, label) => row[label])) / total;
  const chance =
    sum(confusion.map((row, label) => sum(row) * sum(confusion.map((other) => other[label])))) / total ** 2;
  return (observed - chance) / (1 - chance);
}

/**
 * The two-way mixed, single-rater intraclass correlation, ICC(3,1) of Shrout and Fleiss 1979. `ratings` has a row
 * for each item and a column for each rater. All NaN when the items do not vary.
 */
export function intraclassCorrelation(ratings: readonly (readonly number[])[]): Icc {
  const raters = ratings[0]?.length ?? 0;
  const raterMeans = Array.from({ length: raters }, (_, rater) => mean(ratings.map((row) => row[rater])));
  const centred = ratings.map((row) => row.map((value, rater) => value - raterMeans[rater]));
  const [itemDf, errorDf] = [ratings.length - 1, (ratings.length - 1) * (raters - 1)];
  const betweenItems = raters * variance(centred.map(mean), 1);
  const error = (raters * sum(centred.map((row) => variance(row)))) / errorDf;
  if (!(betweenItems + error > 0)) return { value: NaN, low: NaN, high: NaN };
  const at = (scale: number): number =>
    (scale * betweenItems - error) / (scale * betweenItems + (raters - 1) * error);
  return {
    value: at(1),
    low: at(1 / fCritical(0.025, itemDf, errorDf)),
    high: at(fCritical(0.025, errorDf, itemDf)),
  };
}
