// What a fit writes down as it goes.
import { instrumentById } from '../../instruments/registry';
import type { Patch } from '../../patches/patch';
import type { Likeness, Report } from '../job';
import { rounded } from '../maths/statistics';
import type { Plot } from '../plots';

export class Notebook {
  readonly notices: string[] = [];
  readonly plots: Plot[] = [];
  readonly likenesses: Likeness[] = [];
  private readonly findings: [string, string][] = [];

  find(label: string, value: string): void {
    this.findings.push([label, value]);
  }

  /** Notes these parameters by their own labels and units. */
  findValues(patch: Patch, keys: readonly string[]): void {
    const { parameters } = instrumentById(patch.instrument);
    for (const key of keys) {
      const parameter = parameters[key];
      const unit = parameter.kind === 'quantity' ? parameter.unit : '';
      this.find(parameter.label, `${rounded(Number(patch.parameters[key]))} ${unit}`.trim());
    }
  }

  reportOn(patch: Patch): Report {
    const { findings, notices, plots, likenesses } = this;
    return { patch, findings, notices, plots, likenesses };
  }
}
