import type { Vector3 } from '../../../engine/math/vector.ts';

/** Planck's second radiation constant, in nanometre kelvins. */
const SECOND_CONSTANT = 1.4388e7;

/** The CIE 1931 observer as lobes of weight, centre and two widths (Wyman, Sloan and Shirley, 2013). */
const OBSERVER = [
  [
    [1.056, 599.8, 37.9, 31],
    [0.362, 442, 16, 26.7],
    [-0.065, 501.1, 20.4, 26.2],
  ],
  [
    [0.821, 568.8, 46.9, 40.5],
    [0.286, 530.9, 16.3, 31.1],
  ],
  [
    [1.217, 437, 11.8, 36],
    [0.681, 459, 26, 13.8],
  ],
];

const RGB_FROM_XYZ = [
  [3.2406, -1.5372, -0.4986],
  [-0.9689, 1.8758, 0.0415],
  [0.0557, -0.204, 1.057],
];

/** In linear sRGB, with its greatest part 1. */
export function blackBodyColor(kelvins: number): Vector3 {
  // Any colder, the observer's fit is too rough in the far red.
  const temperature = Math.max(kelvins, 800);
  const [x, y, z] = OBSERVER.map((lobes) => {
    let sum = 0;
    for (let wavelength = 380; wavelength <= 780; wavelength += 10) {
      const radiance = wavelength ** -5 / Math.expm1(SECOND_CONSTANT / (wavelength * temperature));
      for (const [weight, centre, below, above] of lobes) {
        const away = (wavelength - centre) / (wavelength < centre ? below : above);
        sum += radiance * weight * Math.exp((-away * away) / 2);
      }
    }
    return sum;
  });
  const color = RGB_FROM_XYZ.map(([a, b, c]) => Math.max(0, a * x + b * y + c * z));
  return color.map((part) => part / Math.max(...color)) as Vector3;
}
