<!-- A strip's velocity curve, and its calibration. -->
<script lang="ts">
  import { onMount, untrack } from 'svelte';
  import { PLAIN_VELOCITY } from '../../engine/host/mixer/velocity';
  import type { StripValues } from '../../engine/host/parameters';
  import type { SessionStrip } from '../../engine/host/sets/session-state';
  import ControlRow from '../controls/ControlRow.svelte';
  import { newDrag } from '../controls/turning';
  import type { Station } from '../station.svelte';
  import { NOTES_OF_A_KIND, VelocityCalibration } from './velocity-calibration.svelte';
  import VelocityCurve from './VelocityCurve.svelte';

  const { station, strip }: { station: Station; strip: SessionStrip } = $props();
  const calibration = untrack(() => new VelocityCalibration(station));
  const count = $derived(calibration.played?.length);
  let heard = $state<number>();

  onMount(() => {
    station.send({ kind: 'window-notes', on: true });
    const stop = station.listen((update) => {
      if (update.kind !== 'note') return;
      if (update.strip === strip.id && update.velocity > 0) heard = update.velocity;
      calibration.hear(update.strip, update.key, update.velocity);
    });
    return () => {
      stop();
      calibration.cancel();
      station.send({ kind: 'window-notes', on: false });
    };
  });

  function change(key: string, value: number, drag?: string): void {
    station.turn({ strip: strip.id, scope: 'strip', key }, value, drag);
  }

  function straighten(): void {
    const gesture = newDrag();
    for (const [key, value] of Object.entries(PLAIN_VELOCITY)) change(key, value, gesture);
  }
</script>

<VelocityCurve values={strip.settings as StripValues} {heard} {change} />
<ControlRow {station} strip={strip.id} scope="strip" keys={['softestVelocity', 'hardestVelocity', 'velocityCurve']} />
<div class="calibration" role="group" aria-label="Calibration">
  <p class="note" aria-live="polite">
    {#if strip.track}
      This curve bends the track's written notes too. Calibrate your keyboard on a strip of the set.
    {:else if count === undefined}
      {calibration.outcome || 'Draw on the curve, or let a few soft and hard notes set it to your touch.'}
    {:else}
      <b>Play {NOTES_OF_A_KIND} notes as {count < NOTES_OF_A_KIND ? 'softly' : 'hard'} as you would in a song.</b>
      {NOTES_OF_A_KIND - (count % NOTES_OF_A_KIND)} to go.
    {/if}
  </p>
  <div class="row">
    {#if count === undefined}
      <button disabled={strip.track !== undefined} onclick={() => calibration.start(strip)}>Calibrate</button>
      <button onclick={straighten}>Straighten</button>
    {:else}
      <button onclick={() => calibration.cancel()}>Cancel</button>
    {/if}
  </div>
</div>

<style>
  .calibration {
    flex: 1;
  }

  .note {
    margin-top: 0;
  }

  b {
    color: var(--accent);
  }
</style>
