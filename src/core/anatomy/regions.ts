/** The names in an atlas's table or a segmentation's numbers, and the lobe that each belongs to. */
import type { Lobe } from './lobes.ts';

export interface Region {
  /** In lower case and without its side. */
  name: string;
  /** Null where the name does not tell, as for white matter or the whole cortex. */
  lobe: Lobe | null;
  /** Given by a segmentation, which knows it better than any plane does. */
  side?: 'left' | 'right';
}

/** The first that fits counts: "temporal occipital fusiform" is temporal, and "precuneus" is no cuneus. */
const LOBE_WORDS: [Lobe | null, RegExp][] = [
  ['cerebellum', /cerebel|verm[ia]/],
  ['brainstem', /brain ?stem|pons|medulla|midbrain|fourth ventricle/],
  ['cingulate', /cingul/],
  ['insula', /insula/],
  ['deep', /thalam|caudate|putamen|pallid|accumbens|diencephalon|basal forebrain|third ventricle|chiasm/],
  ['occipital', /^occipital fusiform/],
  ['temporal', /tempor|hippocamp|amygdal|fusiform|entorhinal|heschl|planum|inferior lateral ventricle/],
  ['parietal', /pariet|postcentral|precune|supramarginal|angular gyrus|^angular/],
  ['occipital', /occipit|cuneu|cuneal|calcarine|lingual/],
  [
    'frontal',
    /front|precentral|paracentral|pars |motor|rectus|olfactory|rolandic|subcallosal|central opercul/,
  ],
];

/** What lies between the named parts, and takes the name of the nearest. */
const UNNAMED = /^(background|unknown|csf|(cerebral )?white matter)$/;
const SIDE_WORDS = /\b(left|right|lh|rh|l|r|ctx)\b/g;

/** Null for a label that names no part of the brain. */
export function regionNamed(label: string): Region | null {
  const name = label
    .toLowerCase()
    .replace(/_|-(?![ivx]+\b)/g, ' ')
    .replace(SIDE_WORDS, '')
    .replace(/\s+/g, ' ')
    .trim();
  if (name === '' || UNNAMED.test(name)) return null;
  return { name, lobe: LOBE_WORDS.find(([, words]) => words.test(name))?.[0] ?? null };
}

/** FreeSurfer's numbers, which SynthSeg and FastSurfer share: left, right, name. */
const PAIRED: [number, number, string][] = [
  [3, 42, 'cortex'],
  [4, 43, 'lateral ventricle'],
  [5, 44, 'inferior lateral ventricle'],
  [7, 46, 'cerebellar white matter'],
  [8, 47, 'cerebellar cortex'],
  [10, 49, 'thalamus'],
  [11, 50, 'caudate'],
  [12, 51, 'putamen'],
  [13, 52, 'pallidum'],
  [17, 53, 'hippocampus'],
  [18, 54, 'amygdala'],
  [26, 58, 'accumbens'],
  [28, 60, 'ventral diencephalon'],
];
const UNPAIRED: Record<number, string> = { 14: 'third ventricle', 15: 'fourth ventricle', 16: 'brainstem' };
/** The gyri of Desikan et al. 2006, from 1001 on the left and 2001 on the right; 2000 more for the white matter under each. */
const GYRI =
  `superior temporal sulcus, caudal anterior cingulate, caudal middle frontal, corpus callosum, cuneus, entorhinal,
  fusiform, inferior parietal, inferior temporal, isthmus cingulate, lateral occipital, lateral orbitofrontal, lingual,
  medial orbitofrontal, middle temporal, parahippocampal, paracentral, pars opercularis, pars orbitalis,
  pars triangularis, pericalcarine, postcentral, posterior cingulate, precentral, precuneus, rostral anterior cingulate,
  rostral middle frontal, superior frontal, superior parietal, superior temporal, supramarginal, frontal pole,
  temporal pole, transverse temporal, insula`.split(/,\s+/);
/** Destrieux's parcels, which count as plain cortex here. */
const OTHER_CORTEX = { left: 11_100, right: 12_100, count: 76 };

export function freeSurferRegions(): Map<number, Region> {
  const regions = new Map(
    Object.entries(UNPAIRED).map(([label, name]) => [Number(label), regionNamed(name)!]),
  );
  const pair = (left: number, right: number, name: string): void => {
    regions
      .set(left, { ...regionNamed(name)!, side: 'left' })
      .set(right, { ...regionNamed(name)!, side: 'right' });
  };
  for (const labels of PAIRED) pair(...labels);
  GYRI.forEach((name, index) =>
    [1001, 3001].forEach((first) => pair(first + index, first + 1000 + index, name)),
  );
  for (let index = 0; index < OTHER_CORTEX.count; index++)
    pair(OTHER_CORTEX.left + index, OTHER_CORTEX.right + index, 'cortex');
  return regions;
}
