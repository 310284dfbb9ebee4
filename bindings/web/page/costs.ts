/** The costs of answers, highest priority first. */

interface Priced {
  costs: bigint[];
  step: number | null;
}

export function costs(levels: bigint[]): string {
  return levels.length > 0 ? `cost ${levels.join(" ")}` : "";
}

/** Each step has its own optimum, so a cost comes with its step. */
export function price({ costs: levels, step }: Priced): string {
  return step === null ? costs(levels) : `${costs(levels)} at step ${step}`;
}

/**
 * Within a step each answer is better than the one before, but `imin` goes on to steps that may be
 * dearer. A step that has more priorities cannot be compared with the earlier ones, and wins.
 */
export function cheapest<Answer extends Priced>(answers: Answer[]): Answer | undefined {
  return answers.reduce<Answer | undefined>((best, next) => {
    if (best?.costs.length !== next.costs.length) return next;
    const gaps = next.costs.map((cost, level) => cost - (best.costs[level] ?? 0n));
    return (gaps.find((gap) => gap !== 0n) ?? 0n) < 0n ? next : best;
  }, undefined);
}
