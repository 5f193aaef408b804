import type { Json, PluginBase } from "./plugin";

/** Does one task. Its output depends on its input and the job's context alone, so that any worker may run it. */
export type TaskHandler = (input: Json) => Json | Promise<Json>;

/** What a worker runs: from a job's name and context to the handler of that job's tasks. */
export type JobRunner = (name: string, context: Json) => TaskHandler | Promise<TaskHandler>;

/** Tasks that share a context, such as a model. All of it is strict JSON: no NaN, Infinity or typed array. */
export interface Job {
  /** Selects among the handlers that a worker already has. It never names code to load. */
  readonly name: string;
  readonly context: Json;
  /** The handler on the caller's side, for executors that work there too. */
  readonly local: TaskHandler;
  /** The memory that each worker's handler will take, roughly. */
  readonly bytes?: number;
  /** The work is long, so workers should start at once, while the caller prepares the tasks. */
  readonly eager?: boolean;
  /** The work takes only a second or two, so a worker that has yet to load its code would slow it. */
  readonly brief?: boolean;
  /** The same job with typed arrays in its context and outputs, for executors that copy by structured clone or not at all. */
  readonly cloned?: Pick<Job, "context" | "local">;
}

export interface RunOptions {
  readonly signal?: AbortSignal;
  /** Called once for each task as it finishes, in any order. */
  readonly onResult?: (output: Json, index: number) => void;
}

export interface JobSession {
  /** The outputs, in the order of the inputs. One call at a time. */
  run(inputs: readonly Json[], options?: RunOptions): Promise<Json[]>;
  close(): Promise<void>;
}

export interface ExecutorPlugin extends PluginBase<"executor"> {
  open(job: Job): Promise<JobSession>;
}
