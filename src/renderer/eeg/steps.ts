/** The settings that EEG machines offer. */
export const UV_PER_MM = [1, 2, 3, 5, 7, 10, 15, 20, 30, 50, 70, 100, 200, 500, 1000, 2000, 5000];
export const MM_PER_SECOND = [6, 10, 15, 20, 30, 60, 120];
export const SECONDS_PER_PAGE = [1, 2, 5, 10, 15, 20, 30, 60];
export const LOW_FILTERS_HZ = [0.1, 0.16, 0.3, 0.5, 1, 1.6, 3, 5, 10];
export const HIGH_FILTERS_HZ = [15, 30, 35, 40, 50, 70, 100, 150, 300, 500];

/** The next step up or down, or the same at either end. */
export function stepped(steps: readonly number[], value: number, direction: 1 | -1): number {
  return (
    (direction > 0 ? steps.find((step) => step > value) : steps.findLast((step) => step < value)) ?? value
  );
}
