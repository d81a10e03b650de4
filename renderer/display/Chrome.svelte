<!-- The paint `url(#chrome)`, for the drawing that holds this. -->
<svelte:options namespace="svg" />

<script lang="ts"></script>

<linearGradient id="chrome" x2="1" y2="1">
  <stop stop-color="#d5d6d9" />
  <stop offset="0.5" stop-color="#7d7f85" />
  <stop offset="1" stop-color="#b4b6bb" />
</linearGradient>
