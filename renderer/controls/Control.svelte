<!-- One control of the rack or of a patch, drawn from its declaration alone. -->
<script lang="ts">
  import { onDestroy } from 'svelte';
  import { messageOf } from '../../engine/errors';
  import type { Control } from '../../engine/host/mixer/edits';
  import type { Station } from '../station.svelte';
  import Dial from './Dial.svelte';
  import { pointing } from './pointing.svelte';
  import { capitalised, textOf, valueOfText } from './wording';

  interface Props extends Control {
    station: Station;
    look?: 'knob' | 'fader' | 'switch';
    /** In place of the declared label: what is shown, and what is read out. */
    label?: string;
    spoken?: string;
  }

  const { station, strip, scope, key, look = 'knob', label, spoken }: Props = $props();
  const control = $derived({ strip, scope, key });
  const { parameter, value, controller, learnable, ofTrack } = $derived(station.reading(control));
  const name = $derived(spoken ?? label ?? parameter.label);
  const text = $derived(textOf(key, parameter, value, ofTrack));
  const learning = $derived.by(() => {
    const wanted = station.performance?.learning;
    return wanted?.key === key && wanted.scope === scope && wanted.strip === strip;
  });

  function acceptTyped(field: HTMLInputElement): void {
    try {
      station.turn(control, valueOfText(key, parameter, field.value, ofTrack));
    } catch (error) {
      station.notify(messageOf(error).replace(key, parameter.label));
    }
    field.value = text;
  }

  function leaveField({ key: pressed, currentTarget }: KeyboardEvent & { currentTarget: HTMLInputElement }): void {
    if (pressed === 'Escape') currentTarget.value = text;
    if (pressed === 'Enter' || pressed === 'Escape') currentTarget.blur();
  }

  function openMenu(event: MouseEvent & { currentTarget: HTMLElement }): void {
    event.preventDefault();
    event.stopPropagation();
    pointing.menu = { control, place: event.currentTarget.getBoundingClientRect() };
  }

  function explain(): void {
    pointing.hint = { label: parameter.label, help: parameter.help };
  }

  function leave(): void {
    pointing.hint = undefined;
  }

  // No pointer leaves a control that is taken off the page.
  onDestroy(leave);
</script>

<div
  class="control {look} {parameter.kind}"
  class:learning
  role="presentation"
  title={parameter.help}
  data-parameter={key}
  oncontextmenu={openMenu}
  onpointerenter={explain}
  onpointerleave={leave}
  onfocusin={explain}
  onfocusout={leave}
>
  {#if look === 'switch'}
    <button
      aria-label={name}
      aria-pressed={value === 'on'}
      onclick={() => station.turn(control, value === 'on' ? 'off' : 'on')}
    >
      {label ?? parameter.label}
    </button>
  {:else}
    {#if look === 'knob'}<span class="label" aria-hidden="true">{label ?? parameter.label}</span>{/if}
    {#if parameter.kind === 'choice'}
      <select aria-label={name} {value} onchange={({ currentTarget }) => station.turn(control, currentTarget.value)}>
        {#each parameter.options as option (option)}<option value={option}>{capitalised(option)}</option>{/each}
      </select>
    {:else}
      {#if parameter.kind === 'quantity'}
        <Dial
          label={name}
          quantity={parameter}
          value={Number(value)}
          {text}
          fader={look === 'fader'}
          change={(to, drag) => station.turn(control, to, drag)}
        />
      {/if}
      <input
        type="text"
        aria-label={parameter.kind === 'tuning' ? name : `${name}, typed`}
        spellcheck="false"
        style:--letters={parameter.kind === 'quantity'
          ? Math.max(parameter.unit.length + 6, text.length + 0.5)
          : undefined}
        value={text}
        onfocus={({ currentTarget }) => currentTarget.select()}
        onchange={({ currentTarget }) => acceptTyped(currentTarget)}
        onkeydown={leaveField}
      />
    {/if}
  {/if}
  {#if controller !== undefined}<small>CC {controller}</small>{/if}
  {#if pointing.choosing && learnable}<button class="target" aria-label="Assign {name}" onclick={openMenu}
    ></button>{/if}
</div>

<style>
  .control {
    position: relative;
    display: flex;
    flex-direction: column;
    align-items: center;
    border-radius: 8px;
    user-select: none;
  }

  .knob {
    min-width: calc(var(--knob, 3.4rem) + 1.6rem);
  }

  .label {
    margin-bottom: 0.2rem;
    padding: 0 0.2rem;
    color: var(--quiet);
    font-size: 0.88rem;
    white-space: nowrap;
  }

  select,
  .tuning input {
    margin: calc(var(--knob, 3.4rem) / 2 - 1.2rem) 0.3rem 0;
  }

  .tuning input {
    width: 11.5rem;
    text-align: center;
  }

  .quantity input {
    width: max(var(--field, 5rem), var(--letters) * 1ch);
    min-height: 1.7rem;
    padding: 0;
    border-color: transparent;
    background: none;
    font-size: 0.92rem;
    font-variant-numeric: tabular-nums;
    font-weight: 500;
    text-align: center;
  }

  .quantity input:is(:hover, :focus) {
    border-color: var(--line);
    background: var(--well);
  }

  .switch button {
    width: 100%;
    padding-inline: 0.4rem;
    font-size: 0.88rem;
  }

  small {
    position: absolute;
    top: 1.2rem;
    right: -0.2rem;
    padding: 0 0.25rem;
    border-radius: 4px;
    background: var(--good);
    color: var(--well);
    font-size: 0.7rem;
    font-weight: 650;
    pointer-events: none;
  }

  .control button.target {
    position: absolute;
    inset: 0;
    border: 1px dashed var(--good);
    background: color-mix(in srgb, var(--good) 10%, transparent);
  }

  .learning {
    outline: 2px solid var(--good);
  }
</style>
