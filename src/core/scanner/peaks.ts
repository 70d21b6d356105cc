export interface Peak {
  /** In samples, between them where the true top lies there. */
  position: number;
  height: number;
}

/** Positive local maxima, each refined by the cosine through its three samples, which suits ringing signals. */
export function peaksOf(values: ArrayLike<number>): Peak[] {
  const peaks: Peak[] = [];
  for (let i = 1; i < values.length - 1; i++) {
    const [before, top, after] = [values[i - 1], values[i], values[i + 1]];
    if (!(top > 0 && top > before && top >= after)) continue;
    const speed = Math.acos(Math.max(-0.5, (before + after) / (2 * top)));
    const turn = Math.atan((after - before) / (2 * top * Math.sin(speed)));
    peaks.push(
      speed > 0 ? { position: i + turn / speed, height: top / Math.cos(turn) } : { position: i, height: top },
    );
  }
  return peaks;
}

export function highest(peaks: readonly Peak[]): Peak | undefined {
  return peaks.reduce<Peak | undefined>(
    (best, peak) => (best && best.height >= peak.height ? best : peak),
    undefined,
  );
}

/** The peaks that have no higher one within `reach` samples. They must be in order of position. */
export function dominant(peaks: readonly Peak[], reach: number): Peak[] {
  return peaks.filter(({ position, height }, index) => {
    for (const step of [-1, 1]) {
      for (let i = index + step; peaks[i] && Math.abs(peaks[i].position - position) <= reach; i += step) {
        if (peaks[i].height > height || (step < 0 && peaks[i].height === height)) return false;
      }
    }
    return true;
  });
}
