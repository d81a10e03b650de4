<!-- A row of names, of which one is chosen. -->
<script lang="ts" generics="Name extends string">
  interface Props {
    label: string;
    names: readonly Name[];
    chosen: Name;
    look?: 'underlined' | 'joined' | 'listed';
  }

  let { label, names, chosen = $bindable(), look = 'underlined' }: Props = $props();
</script>

<div class={look} role="group" aria-label={label}>
  {#each names as name (name)}
    <button aria-current={name === chosen} onclick={() => (chosen = name)}>{name}</button>
  {/each}
</div>

<style>
  div {
    display: flex;
    flex-wrap: wrap;
  }

  button,
  button:hover:enabled {
    border-color: transparent;
    background: none;
    color: var(--quiet);
    white-space: nowrap;
  }

  button:hover:enabled,
  button[aria-current='true'] {
    color: var(--text);
  }

  .underlined button {
    padding-inline: 0.55rem;
    border-radius: 0;
  }

  .underlined [aria-current='true'] {
    box-shadow: inset 0 -2px var(--accent);
  }

  .joined {
    width: fit-content;
    padding: 2px;
    border: 1px solid var(--line);
    border-radius: 8px;
    background: var(--well);
  }

  .joined button {
    min-height: calc(2.25rem - 6px);
    padding-inline: 0.6rem;
  }

  .joined button[aria-current='true'] {
    background: var(--cap);
    box-shadow: 0 1px 3px var(--shadow);
  }

  .listed {
    display: grid;
    flex: none;
    grid-auto-columns: minmax(6.6rem, auto);
    grid-auto-flow: column;
    grid-template-rows: repeat(4, 1fr);
    padding-right: 0.5rem;
    border-right: 1px solid var(--line);
  }

  .listed button {
    min-height: 1.9rem;
    padding: 0 0.55rem;
    font-size: 0.92rem;
    text-align: left;
  }

  .listed button[aria-current='true'] {
    background: color-mix(in srgb, var(--accent) 16%, transparent);
  }
</style>
