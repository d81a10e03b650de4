import type { ParameterValue, ParameterValues } from '../../patches/parameters';

/** Values as the document stores them, and the ones that a score or a key switch puts in their place for a while. */
export class AutomatedValues {
  readonly stored: ParameterValues;
  /** What is in force, or being glided to. */
  readonly current: ParameterValues;
  private automated = false;

  constructor(
    values: ParameterValues,
    private readonly apply: (key: string, value: ParameterValue) => void,
  ) {
    this.stored = { ...values };
    this.current = { ...values };
  }

  /** It is heard at once, until the next automation of that key. */
  store(key: string, value: ParameterValue): void {
    this.stored[key] = value;
    if (this.current[key] !== value) this.apply(key, (this.current[key] = value));
  }

  automate(key: string, value: ParameterValue): void {
    this.automated = true;
    this.apply(key, (this.current[key] = value));
  }

  restore(): void {
    if (!this.automated) return;
    this.automated = false;
    for (const key in this.stored) this.store(key, this.stored[key]);
  }
}
