<!-- A labelled list. A value that is not among its entries is still shown. -->
<script lang="ts" generics="Value extends string | number | null">
  interface Props {
    label: string;
    entries: readonly (readonly [Value, string])[];
    value: Value;
    choose: (value: Value) => void;
  }

  const { label, entries, value, choose }: Props = $props();
  const id = $props.id();
</script>

<div>
  <label class="quiet" for={id}>{label}</label>
  <select {id} bind:value={() => value, choose}>
    {#each entries as [entry, text], index (index)}<option value={entry}>{text}</option>{/each}
    {#if !entries.some(([entry]) => entry === value)}
      <option {value}>{value}{typeof value === 'string' ? ' (not connected)' : ''}</option>
    {/if}
  </select>
</div>

<style>
  div {
    display: contents;
  }
</style>
