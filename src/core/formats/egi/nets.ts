/** Which sensors of EGI's HydroCel nets lie at 10-10 places, so that montages and head plots can use them. */

/**
 * By the net's size, as `place=sensor`, left before right. The 10-20 places are the conventional equivalents.
 * Each further one is the nearest sensor of the average net, where that lies within 7° of the place.
 */
const PLACES: Record<number, string> = {
  32: 'Fp1=1 Fp2=2 F3=3 F4=4 C3=5 C4=6 P3=7 P4=8 O1=9 O2=10 F7=11 F8=12 T7=13 T8=14 P7=15 P8=16 Fz=17 Pz=19 Oz=20',
  64: `Fp1=10 Fp2=5 F3=12 F4=60 C3=20 C4=50 P3=28 P4=42 O1=35 O2=39 F7=18 F8=58 T7=24 T8=52 P7=30 P8=44 Fz=6 Pz=34 Oz=37
    M1=29 M2=47 AF3=11 AF4=2 F5=13 F6=59 F9=17 F10=1 FC1=7 FC2=54 FC3=15 FC4=53 FC5=19 FC6=56 FCz=4 C1=16 C2=51
    CP5=26 CP6=46 P5=27 P6=45 POz=36`,
  128: `Fp1=22 Fp2=9 F3=24 F4=124 C3=36 C4=104 P3=52 P4=92 O1=70 O2=83 F7=33 F8=122 T7=45 T8=108 P7=58 P8=96 Fz=11 Pz=62
    Oz=75 M1=57 M2=100 Fpz=15 AF3=23 AF4=3 AF7=26 AF8=2 F5=27 F6=123 F9=32 F10=1 FT9=38 FT10=121 FC1=13 FC2=112
    FC3=29 FC4=111 FC5=34 FC6=116 FCz=6 C1=30 C2=105 T9=44 T10=114 CP1=54 CP2=79 CP3=42 CP4=93 CP5=46 CP6=102 CPz=55
    P1=61 P2=78 P5=51 P6=97 PO3=66 PO4=84 PO7=65 PO8=90 POz=72`,
  256: `Fp1=37 Fp2=18 F3=36 F4=224 C3=59 C4=183 P3=87 P4=153 O1=116 O2=150 F7=47 F8=2 T7=69 T8=202 P7=96 P8=170 Fz=21
    Pz=101 Oz=126 M1=94 M2=190 Fpz=26 F5=40 F6=223 FT9=253 FT10=225 FC1=17
    FC2=198 FC3=42 FC4=206 FC5=57 FC6=204 FCz=8 C1=53 C2=144 C5=64 C6=194 TP7=74 TP8=192 CP1=79 CP2=143 CP3=78
    CP4=154 CP5=76 CP6=172 CPz=90 P1=100 P2=129 P5=97 P6=161 PO3=108 PO4=151 PO7=107 PO8=160`,
};

/** The smallest net with that sensor number. A net's reference, at the vertex, is counted after its last sensor. */
export function netSizeFor(highestSensor: number): number | undefined {
  return Object.keys(PLACES)
    .map(Number)
    .find((size) => highestSensor <= size + 1);
}

/** By sensor number; empty for an unknown net. */
export function netElectrodes(size = 0): Map<number, string> {
  if (!PLACES[size]) return new Map();
  const pairs = [...PLACES[size].matchAll(/(\w+)=(\d+)/g)].map(
    ([, place, sensor]) => [Number(sensor), place] as const,
  );
  return new Map([...pairs, [size + 1, 'Cz']]);
}
