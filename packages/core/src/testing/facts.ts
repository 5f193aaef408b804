import { createRegistry, type Plugin, type PluginKind } from "../registry";

class ConformanceError extends Error {
  override readonly name = "ConformanceError";
}

/** Assertions about one plugin in one case. A failure names the plugin, the case and the fact. */
export interface Facts {
  holds(fact: string, condition: boolean, detail?: string): void;
  /** Every entry is within an absolute tolerance. NaN never is. */
  close(fact: string, actual: ArrayLike<number>, expected: ArrayLike<number>, tolerance: number): void;
  /** Turns an error that the plugin threw into a failure. */
  rethrow(error: unknown): never;
}

export function factsAbout(plugin: Plugin, kind: PluginKind, context: string): Facts {
  const failure = (fact: string, detail?: string, options?: ErrorOptions): Error =>
    new ConformanceError(
      `The ${kind} plugin "${plugin.name}" fails a check (${context}): ${fact}.${detail ? ` ${detail}` : ""}`,
      options,
    );
  const holds: Facts["holds"] = (fact, condition, detail) => {
    if (!condition) throw failure(fact, detail);
  };
  createRegistry([plugin]);
  holds(`its kind is "${kind}"`, plugin.kind === kind);
  return {
    holds,
    close(fact, actual, expected, tolerance) {
      holds(fact, actual.length === expected.length, `It has ${actual.length} entries, not ${expected.length}.`);
      for (let i = 0; i < expected.length; i++) {
        if (Math.abs(actual[i] - expected[i]) <= tolerance) continue;
        const subject = expected.length > 1 ? `Entry ${i}` : "It";
        throw failure(fact, `${subject} is ${actual[i]}, not within ${tolerance} of ${expected[i]}.`);
      }
    },
    rethrow(error) {
      if (error instanceof ConformanceError) throw error;
      throw failure("it runs without an error", String(error), { cause: error });
    },
  };
}
