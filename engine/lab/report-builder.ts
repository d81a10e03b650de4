// Collects a fit's findings, notices and plots as it runs.
import { instrumentById } from '../instruments/registry';
import type { Patch } from '../patches/patch';
import type { Likeness, Report } from './job';
import { rounded } from './maths/statistics';
import type { Plot } from './plots';

export class ReportBuilder {
  readonly verdict: string[] = [];
  readonly notices: string[] = [];
  readonly plots: Plot[] = [];
  /** These follow all other plots. */
  readonly shapes: Plot[] = [];
  readonly likenesses: Likeness[] = [];
  private readonly findings: [string, string][] = [];

  addFinding(label: string, value: string): void {
    this.findings.push([label, value]);
  }

  /** Adds these parameters as findings, with their own labels and units. */
  addParameters(patch: Patch, keys: readonly string[]): void {
    const { parameters } = instrumentById(patch.instrument);
    for (const key of keys) {
      const parameter = parameters[key];
      const unit = parameter.kind === 'quantity' ? parameter.unit : '';
      this.addFinding(parameter.label, `${rounded(Number(patch.parameters[key]))} ${unit}`.trim());
    }
  }

  build(patch: Patch): Report {
    const { verdict, findings, notices, plots, likenesses } = this;
    return { patch, verdict, findings, notices, plots: [...plots, ...this.shapes], likenesses };
  }
}
