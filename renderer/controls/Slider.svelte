<!-- A quantity of the rack as a short, level slider, for where a knob has no room. -->
<script lang="ts">
  import type { Control } from '../../engine/host/mixer/edits';
  import { travelOf } from '../../engine/patches/travel';
  import type { Station } from '../station.svelte';
  import { pointing } from './pointing.svelte';
  import { newDrag, valueAfterKey, valueOfTravel } from './turning';
  import { textOf } from './wording';

  const { station, strip, scope, key, spoken }: Control & { station: Station; spoken: string } = $props();
  const control = $derived({ strip, scope, key });
  const { parameter, value, ofTrack } = $derived(station.reading(control));
  const text = $derived(textOf(key, parameter, value, ofTrack));
  let drag = '';

  function turn(to: number | undefined, gesture?: string): void {
    if (to === undefined) return;
    station.turn(control, to, gesture);
    pointing.hint = { label: spoken, help: textOf(key, parameter, to, ofTrack) };
  }
</script>

{#if parameter.kind === 'quantity'}
  <input
    type="range"
    min="0"
    max="1"
    step="any"
    aria-label={spoken}
    aria-valuetext={text}
    title="{parameter.label}: {text}"
    value={travelOf(parameter, Number(value))}
    onpointerdown={() => (drag = newDrag())}
    oninput={({ currentTarget }) => turn(valueOfTravel(parameter, currentTarget.valueAsNumber, false), drag)}
    ondblclick={() => turn(parameter.default)}
    onkeydown={(event) => {
      const next = valueAfterKey(parameter, Number(value), event);
      if (next !== undefined) event.preventDefault();
      turn(next);
    }}
  />
{/if}

<style>
  input {
    display: block;
    width: 100%;
    height: 1.85rem;
    margin: 0;
    background: linear-gradient(var(--line) 0 0) center / 100% 3px no-repeat;
    cursor: ew-resize;
    appearance: none;
  }

  input::-webkit-slider-thumb {
    width: 0.6rem;
    height: 1.1rem;
    border-radius: 3px;
    background: var(--quiet);
    appearance: none;
  }
</style>
