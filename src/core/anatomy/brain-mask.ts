import { type Image, maskOf, voxelsAbove } from '../space/grid.ts';
import { connectedGroups, neighboursAmong, TOUCHING } from '../space/neighbours.ts';
import { smoother } from '../space/smooth.ts';
import { mean } from '../stats/descriptive.ts';

/** Of the head's mean brightness. Bone and air lie well below it, and the darker parts of the brain above. */
const TISSUE_SHARE = 0.55;
const HEAD_SHARE = 1 / 8;
/** A blur this wide, cut high, parts the eyes and scalp from the brain; cut low, it gives the rim back with room to spare. */
const BLUR_MM = 12;
const CORE_LEVEL = 0.85;
const RIM_LEVEL = 0.01;
/** A part this large beside the largest is brain too, as after a hemispherotomy. An eye is a hundredth. */
const LEAST_PART_SHARE = 0.1;

export interface FoundBrain {
  /** 1 on the brain's bright tissue. */
  tissue: Image<Uint8Array>;
  /** The same with a margin, so that no cortex falls outside. */
  mask: Image<Uint8Array>;
}

/** Finds the brain in an image where it is the one large bright thing, as in a mean BOLD image. */
export function findBrain({ grid, values }: Image): FoundBrain {
  const headLevel = HEAD_SHARE * mean(values);
  const level = TISSUE_SHARE * mean(values.filter((value) => value > headLevel));
  const bright = maskOf(grid, voxelsAbove(values, level));
  const blur = smoother(grid, BLUR_MM);
  const blurredAbove = (image: Uint8Array, least: number): Int32Array => {
    const blurred = Float32Array.from(image);
    blur(blurred);
    return voxelsAbove(blurred, least);
  };
  const core = blurredAbove(bright, CORE_LEVEL);
  if (core.length === 0)
    return { tissue: { grid, values: bright }, mask: { grid, values: bright.map(() => 1) } };
  const parts = connectedGroups([...core.keys()], neighboursAmong(grid, core, TOUCHING.faces));
  const largest = Math.max(...parts.map(({ length }) => length));
  const kept = parts.filter(({ length }) => length >= LEAST_PART_SHARE * largest).flat();
  const mask = maskOf(
    grid,
    blurredAbove(
      maskOf(
        grid,
        Int32Array.from(kept, (place) => core[place]),
      ),
      RIM_LEVEL,
    ),
  );
  return {
    tissue: { grid, values: bright.map((value, voxel) => value & mask[voxel]) },
    mask: { grid, values: mask },
  };
}
