<!-- One parameter, drawn from its declaration alone. -->
<script lang="ts">
  import { messageOf } from '../../engine/errors';
  import { type Parameter, type ParameterValue, parseValue } from '../../engine/patches/parameters';
  import { stepsOf, travelOf, valueAt } from '../../engine/patches/travel';

  interface Props {
    key: string;
    parameter: Parameter;
    value: ParameterValue;
    change: (value: ParameterValue) => void;
    refuse: (reason: string) => void;
  }

  const { key, parameter, value, change, refuse }: Props = $props();
  const id = $props.id();
  /** While a slider is held it leads, or late echoes of its own values would pull it back. */
  let dragged = $state<number>();
  const shown = $derived(dragged ?? value);
  const text = $derived(parameter.kind === 'quantity' ? `${shown} ${parameter.unit}`.trim() : String(shown));

  function acceptTyped(field: HTMLInputElement): void {
    try {
      change(parseValue({ [key]: parameter }, key, field.value));
    } catch (error) {
      refuse(messageOf(error));
    }
    field.value = text;
  }

  function slide(to: number): void {
    if (dragged !== undefined) dragged = to;
    change(to);
  }

  function leaveOnEnter(event: KeyboardEvent & { currentTarget: HTMLInputElement }): void {
    if (event.key === 'Enter') event.currentTarget.blur();
  }
</script>

<div class="control" title={parameter.help} data-parameter={key}>
  <label for={id}>{parameter.label}</label>
  {#if parameter.kind === 'choice'}
    <select {id} class="wide" {value} onchange={({ currentTarget }) => change(currentTarget.value)}>
      {#each parameter.options as option (option)}<option>{option}</option>{/each}
    </select>
  {:else}
    {#if parameter.kind === 'quantity'}
      {@const steps = stepsOf(parameter)}
      <input
        {id}
        type="range"
        max={steps}
        value={Math.round(steps * travelOf(parameter, Number(shown)))}
        aria-valuetext={text}
        oninput={({ currentTarget }) => slide(valueAt(parameter, currentTarget.valueAsNumber / steps))}
        onpointerdown={() => (dragged = Number(value))}
        onpointerup={() => (dragged = undefined)}
        onpointercancel={() => (dragged = undefined)}
        ondblclick={() => change(parameter.default)}
      />
    {/if}
    <input
      id={parameter.kind === 'tuning' ? id : undefined}
      type="text"
      class:wide={parameter.kind === 'tuning'}
      aria-label={parameter.kind === 'tuning' ? undefined : `${parameter.label}, typed`}
      spellcheck="false"
      value={text}
      onchange={({ currentTarget }) => acceptTyped(currentTarget)}
      onkeydown={leaveOnEnter}
    />
  {/if}
</div>

<style>
  .control {
    display: grid;
    grid-template-columns: 9rem minmax(0, 1fr) 6.8rem;
    align-items: center;
    gap: 0.4rem;
    min-height: 1.75rem;
  }

  .wide {
    grid-column: span 2;
  }

  select,
  input[type='text'] {
    min-width: 0;
    padding: 0.1rem 0.4rem;
    font-size: 0.9rem;
    font-variant-numeric: tabular-nums;
  }
</style>
