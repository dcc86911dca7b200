/** What is wrong with one value of a request, such as `technicians[2] (T3).shifts[0]`. */
export interface Fault {
  place: string;
  cause: string;
}

/** The center said no, in words for the user. Status 0 means that it did not answer. */
export class Refusal extends Error {
  constructor(
    readonly status: number,
    detail: string,
    /** The whole of the center's problem document. */
    readonly problem: { errors?: Fault[]; doubts?: unknown[] } = {},
  ) {
    super(detail);
  }

  /** Whether the same request may well succeed later. */
  get passing() {
    return [0, 408, 429].includes(this.status) || this.status >= 500;
  }
}

/** Any other error is a fault of the board's own, so it is logged too. */
export function refusalOf(error: unknown): Refusal {
  if (error instanceof Refusal) return error;
  reportError(error);
  return new Refusal(400, String(error));
}
