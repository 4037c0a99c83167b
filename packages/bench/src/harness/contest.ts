/** One way to do a contest's work. Only `run` is timed. */
export interface Contender<Input = unknown, Held = unknown> {
  setUp(): Input | Promise<Input>;
  /** What it returns counts as held. The input is let go before memory is measured. */
  run(input: Input): Held | Promise<Held>;
  /** Text that is the same for all contenders that got the same result. */
  digest(held: Held): string | Promise<string>;
  /** Time and memory are shown for each of this many units of work. Defaults to the contest's. */
  readonly units?: number;
  /** Counts as held only what the work adds to its input. */
  readonly keepsInput?: boolean;
  /** The most MiB that its heap may take. */
  readonly heap?: number;
  /** Contenders must agree with those of the same group. By default all are in one. */
  readonly group?: string;
}

export interface Contest {
  readonly name: string;
  /** How many rows or calls the work has. */
  readonly units: number;
  /** Ratios are to the first. */
  readonly contenders: Readonly<Record<string, Contender>>;
}

/** The contests on one subject. `scale` shrinks them, for a quick check that they still agree. */
export type Suite = (scale: number) => Contest[];

export interface Measurement {
  readonly milliseconds: number;
  /** Heap and array buffers after collection, less those before set-up. */
  readonly held: number;
  /** The most resident memory of the process. */
  readonly peak: number;
  readonly digest: string;
}

/** Lets the compiler infer a contender's own types. */
export function contender<Input, Held>(spec: Contender<Input, Held>): Contender {
  return spec as Contender;
}
