<!-- The waveguide bass's bridge, and the energy that it passes from string to string. -->
<script lang="ts">
  import { plus, powerOf, scaled } from '../../engine/dsp/complex';
  import { keyName } from '../../engine/dsp/pitch';
  import { ENERGY, STRING_RECORD } from '../../engine/instruments/snapshot';
  import { FACTORY_BRIDGE, shapeUnder } from '../../engine/instruments/bass/body/body-modes';
  import type { WaveguideData } from '../../engine/instruments/waveguide-bass/body/bridge-data';
  import { resonanceAt } from '../../engine/lab/responses/poles';
  import type { Patch } from '../../engine/patches/patch';
  import { PERCENT } from '../../engine/units';
  import type { Feed } from '../display/feed';
  import Gauge from '../display/Gauge.svelte';
  import { INK, type Pen, plotLevels, type Size, write } from '../display/ink';

  const ADMITTANCE = { lowest: 25, highest: 6000, bottom: -90, top: -25 };
  /** In powers of ten of a joule. */
  const ENERGIES = { least: -10, most: -2 };
  const { feed, patch, openKeys }: { feed: Feed; patch: Patch; openKeys: readonly number[] } = $props();
  const modes = $derived((patch.data as WaveguideData | undefined)?.bridge.modes ?? FACTORY_BRIDGE);
  const coupling = $derived(Number(patch.parameters.coupling) * PERCENT);

  function admittance(pen: Pen, size: Size): void {
    const levelAt = (frequency: number): number => {
      const parts = modes.map((mode) =>
        scaled(resonanceAt(mode, frequency), coupling * shapeUnder(mode.vertical, 0, openKeys.length) ** 2),
      );
      return 10 * Math.log10(powerOf(parts.reduce(plus, [0, 0])));
    };
    plotLevels(pen, size, ADMITTANCE, levelAt, INK.cool);
  }

  function energies(pen: Pen, { width, height }: Size): void {
    const row = height / openKeys.length;
    const left = 22;
    const joules = openKeys.map((_, string) => feed.snapshot[string * STRING_RECORD + ENERGY]);
    openKeys.forEach((key, string) => {
      const y = height - (string + 0.5) * row;
      const share = Math.max(0, (Math.log10(joules[string]) - ENERGIES.least) / (ENERGIES.most - ENERGIES.least));
      write(pen, keyName(key), 0, y + 3.5);
      pen.fillStyle = INK.grid;
      pen.fillRect(left, y - 0.22 * row, width - left, 0.44 * row);
      pen.fillStyle = joules[string] === Math.max(...joules) ? INK.accent : INK.cool;
      pen.fillRect(left, y - 0.22 * row, share * (width - left), 0.44 * row);
    });
  }
</script>

<Gauge label="Bridge admittance" note="lowest string" paint={admittance} />
<Gauge label="Energy in each string" note="80 dB" {feed} paint={energies} />
