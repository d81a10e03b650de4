import { InputError } from '../../engine/errors';
import { instrumentById } from '../../engine/instruments/registry';
import { type Loopback, withLoopback } from '../audio/timing';
import type { Preferences } from '../library/preferences';
import type { RequestHandler, Send, Services } from '../request-handler';
import type { Session } from '../session/session';
import { DeviceManager } from './device-manager';
import { listSerialPorts } from './knob-box';
import { type Latency, measureLatency } from './latency';
import type { DeviceRequest } from './protocol';
import { SilentInputWatch } from './silent-input';

const METER_PERIOD_MS = 33;

export class DeviceHandler implements RequestHandler<DeviceRequest> {
  readonly devices: DeviceManager;
  private readonly meterTimer: NodeJS.Timeout;
  private loopbacks: readonly Loopback[];

  constructor(
    private readonly services: Services,
    private readonly session: Session,
    { audio, ignoredMidiPorts, onlyMidiPorts, loopbacks }: Preferences,
  ) {
    const { engine, broadcast } = services;
    const notify = (text: string): void => broadcast({ kind: 'notice', text });
    engine.useLoopbacks((this.loopbacks = loopbacks));
    this.devices = new DeviceManager(engine, audio, { ignored: ignoredMidiPorts, only: onlyMidiPorts });
    this.devices.on('change', () => this.greet(broadcast)).on('notice', notify);
    const input = new SilentInputWatch(notify);
    engine.on('output', (status) => input.opened(status, performance.now()));
    this.meterTimer = setInterval(() => {
      const reading = engine.meters.take();
      input.heard(reading.input, performance.now());
      broadcast({ kind: 'meters', reading });
    }, METER_PERIOD_MS);
  }

  greet(send: Send): void {
    send({ kind: 'rig', state: this.devices.state });
  }

  async handle(request: DeviceRequest, reply: Send): Promise<void> {
    const { devices, services } = this;
    switch (request.kind) {
      case 'devices-choose-audio':
        services.remember('audio', request.choice);
        return devices.chooseAudio(request.choice);
      case 'devices-want-midi-port':
        devices.midi.want(request.name, request.wanted);
        this.rememberPorts();
        return;
      case 'devices-take-new-midi-ports':
        devices.midi.takeNewPorts(request.take);
        this.rememberPorts();
        return;
      case 'devices-refresh':
        return devices.refresh();
      case 'devices-list-serial-ports':
        reply({ kind: 'serial-ports', paths: await listSerialPorts() });
        return;
      case 'devices-measure-latency': {
        let latency: Latency | null = null;
        try {
          this.refuseFeedback();
          latency = await measureLatency(services.engine);
          this.rememberLoopback(latency);
        } finally {
          reply({ kind: 'latency', latency });
        }
      }
    }
  }

  close(): void {
    clearInterval(this.meterTimer);
    this.devices.close();
  }

  private rememberPorts(): void {
    const { ignored, only } = this.devices.midi.choice;
    this.services.remember('ignoredMidiPorts', [...ignored]);
    this.services.remember('onlyMidiPorts', only && [...only]);
  }

  private rememberLoopback({ roundTripMs }: Latency): void {
    const { services } = this;
    if (!services.engine.status) return;
    const loopbacks = withLoopback(this.loopbacks, services.engine.status, roundTripMs);
    services.remember('loopbacks', loopbacks);
    services.engine.useLoopbacks((this.loopbacks = loopbacks));
    this.greet(services.broadcast);
  }

  private refuseFeedback(): void {
    for (const { patch } of this.session.state.set.strips) {
      if (!instrumentById(patch.instrument).hears?.(patch.parameters)) continue;
      throw new InputError(
        `${patch.name} is played by the input, and would howl through a cable from the output. Load another patch first.`,
      );
    }
  }
}
