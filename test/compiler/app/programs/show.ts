/** Logs a value so that its type shows. */
export function show(...values: unknown[]): void {
  console.log(
    values
      .map((value) =>
        typeof value === 'object' || typeof value === 'string'
          ? JSON.stringify(value)
          : Object.is(value, -0)
            ? '-0'
            : `${value as number}`,
      )
      .join(' '),
  );
}

/** Logs the kind of error that `task` throws. */
export function thrown(task: () => unknown): void {
  try {
    show('nothing thrown', task());
  } catch (error) {
    show(error instanceof Error, (error as Error).name);
  }
}
