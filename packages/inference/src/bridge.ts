/**
 * The log of a target's integral from log p − log q at equally many draws from q and from the target: the iteration
 * of Meng and Wong (1996), "Simulating ratios of normalizing constants via a simple identity".
 */
export function bridgeEvidence(atProposal: readonly number[], atTarget: readonly number[]): number | null {
  if (!atProposal.some(Number.isFinite)) return null;
  let logEvidence = atTarget.toSorted((a, b) => a - b)[atTarget.length >> 1];
  for (let step = 0; step < 200; step++) {
    const above = atProposal.reduce((sum, logRatio) => sum + 1 / (1 + Math.exp(logEvidence - logRatio)), 0);
    const below = atTarget.reduce((sum, logRatio) => sum + 1 / (1 + Math.exp(logRatio - logEvidence)), 0);
    const change = Math.log(above / below);
    if (!Number.isFinite(change)) break;
    logEvidence += change;
    if (Math.abs(change) < 1e-8) return logEvidence;
  }
  return null;
}
