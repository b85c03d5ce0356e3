/** A weighted logistic regression, by Newton's method. */

/** A longer step may overshoot, where the examples are few. */
const LONGEST_STEP = 2;

export interface Row {
  /** The columns that are not 0, in order, and their values. */
  columns: number[];
  values: number[];
  isTrue: boolean;
  weight: number;
}

/** Moves `weights` one step towards the best, where each costs its penalty times half its square. */
export function improve(weights: Float64Array, rows: readonly Row[], penalties: number[]): void {
  const size = weights.length;
  // The lower half of the second derivatives, and in the last column the first.
  const matrix = penalties.map((penalty, at) => {
    const line = new Float64Array(size + 1);
    [line[at], line[size]] = [penalty, penalty * weights[at]];
    return line;
  });
  for (const { columns, values, isTrue, weight } of rows) {
    const score = columns.reduce((sum, column, at) => sum + weights[column] * values[at], 0);
    const chance = 1 / (1 + Math.exp(-score)), curve = weight * chance * (1 - chance);
    for (let i = 0; i < columns.length; i++) {
      const line = matrix[columns[i]];
      line[size] += weight * (chance - Number(isTrue)) * values[i];
      for (let j = 0; j <= i; j++) line[columns[j]] += curve * values[i] * values[j];
    }
  }
  for (let i = 0; i < size; i++) for (let j = 0; j < i; j++) matrix[j][i] = matrix[i][j];
  for (const [i, pivot] of matrix.entries()) {
    for (const line of matrix) {
      const times = line === pivot ? 0 : line[i] / pivot[i];
      for (let j = i; j <= size; j++) line[j] -= times * pivot[j];
    }
  }
  const steps = matrix.map((line, at) => line[size] / line[at]);
  const share = Math.min(1, LONGEST_STEP / Math.max(...steps.map(Math.abs)));
  steps.forEach((step, at) => weights[at] -= share * step);
}
