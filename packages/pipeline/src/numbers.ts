export function sum(values: ArrayLike<number>): number {
  let total = 0;
  for (let i = 0; i < values.length; i++) total += values[i];
  return total;
}

export const mean = (values: ArrayLike<number>): number => sum(values) / values.length;

export function standardDeviation(values: ArrayLike<number>): number {
  const centre = mean(values);
  return Math.sqrt(sum(Float64Array.from(values, (value) => (value - centre) ** 2)) / Math.max(values.length - 1, 1));
}

/** The order statistic nearest to a share of the way up. */
export const orderStatistic = (values: ArrayLike<number>, share: number): number =>
  Float64Array.from(values).sort()[Math.round(share * (values.length - 1))];

export const clamp = (value: number, least: number, most: number): number => Math.min(Math.max(value, least), most);

export function indices(count: number): number[] {
  const all: number[] = [];
  for (let i = 0; i + 1 <= count; i++) all.push(i);
  return all;
}

/** The chosen rows of a matrix that is stored row by row. */
export function pickRows(matrix: Float64Array, width: number, rows: readonly number[]): Float64Array {
  const picked = new Float64Array(rows.length * width);
  for (let i = 0; i < rows.length; i++) {
    for (let k = 0; k < width; k++) picked[i * width + k] = matrix[rows[i] * width + k];
  }
  return picked;
}

export const mapValues = <From, To>(
  record: Readonly<Record<string, From>>,
  map: (value: From) => To,
): Record<string, To> => Object.fromEntries(Object.entries(record).map(([name, value]) => [name, map(value)]));
