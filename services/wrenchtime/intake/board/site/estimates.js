// Estimates, as the center writes them: one value, or a rising list of up to four.

const CORNERS_OF_LENGTH = { 1: [0, 0, 0, 0], 2: [0, 0, 1, 1], 3: [0, 1, 1, 2], 4: [0, 1, 2, 3] };

export function corners(estimate) {
  const values = [estimate].flat();
  return CORNERS_OF_LENGTH[values.length].map((index) => values[index]);
}

export const sum = (numbers) => numbers.reduce((total, each) => total + each, 0);

export const mean = (estimate) => sum(corners(estimate)) / 4;
