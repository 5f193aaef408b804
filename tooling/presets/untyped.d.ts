// The parts that we use of libraries that ship no types.

declare module "jstat" {
  interface Distribution<Shape extends number[]> {
    pdf(x: number, ...shape: Shape): number;
    cdf(x: number, ...shape: Shape): number;
    inv(probability: number, ...shape: Shape): number;
  }
  const jStat: {
    normal: Distribution<[mean: number, sd: number]>;
    beta: Distribution<[a: number, b: number]>;
    chisquare: Distribution<[degrees: number]>;
    studentt: Distribution<[degrees: number]>;
    lowRegGamma(shape: number, x: number): number;
    ibeta(x: number, a: number, b: number): number;
    gammaln(x: number): number;
    betaln(a: number, b: number): number;
  };
  export default jStat;
}

// A file's text, which the build puts into the module.
declare module "*?raw" {
  const text: string;
  export default text;
}
