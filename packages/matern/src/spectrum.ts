import { requireUsualMetric, type MaternParameters } from "./covariance";

/** S(ξ) = 4πκ²σ² / (κ² + 4π² ξᵀHξ)², for a frequency ξ in cycles per unit of length. It integrates to σ². */
export function maternSpectrum(parameters: MaternParameters): (xiX: number, xiY: number) => number {
  const { alongX, alongY, acrossX, acrossY } = requireUsualMetric(parameters, "The spectrum");
  const kappaSquared = alongX * acrossY - alongY * acrossX;
  const peak = (4 * Math.PI * parameters.sigma ** 2) / kappaSquared;
  const scale = (2 * Math.PI) / kappaSquared;
  return (xiX, xiY) => {
    // The metric's inverse is a square root of H/κ².
    const along = scale * (acrossY * xiX - acrossX * xiY);
    const across = scale * (alongX * xiY - alongY * xiX);
    return peak / (1 + along * along + across * across) ** 2;
  };
}
