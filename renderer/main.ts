import { mount } from 'svelte';
import App from './App.svelte';
import { Station } from './station.svelte';
import './theme.css';

mount(App, { target: document.body, props: { station: new Station() } });
