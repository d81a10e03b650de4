// Faults in DPF 1.6 that a musician would meet. The build corrects them in its scratch copy of DPF's source.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

interface Fix {
  readonly formats: readonly ('VST3' | 'CLAP')[];
  /** What happens without it. */
  readonly fault: string;
  readonly find: RegExp;
  readonly replace: string;
}

const FIXES: readonly Fix[] = [
  {
    formats: ['VST3'],
    fault: 'a project stores the 2,080 hidden MIDI controllers, and reopens with volume and expression at zero',
    find: /V3_PARAM_CAN_AUTOMATE \| (V3_PARAM_IS_HIDDEN;)/g,
    replace: '$1',
  },
  {
    formats: ['VST3'],
    fault: 'some velocities and controller values arrive one too low',
    find: /(\(int\)\([\w.]+ \* 127)\)/g,
    replace: '$1 + 0.5)',
  },
  {
    formats: ['VST3'],
    fault: 'the highest bend arrives as the lowest',
    find: /std::min\(16384,/g,
    replace: 'std::min(16383,',
  },
  {
    formats: ['VST3'],
    fault: 'a controller between two notes of one block is put out of order, or ends the block',
    find: /InputEvent\* event2 = firstEvent;[^]*?(?=event->next = event2->next;)/g,
    replace:
      'InputEvent* event2 = firstEvent;\nwhile (event2->next->sampleOffset <= sampleOffset) event2 = event2->next;\n',
  },
  {
    formats: ['VST3'],
    fault: 'a change of latency is reported with the old value',
    find: /fLastKnownLatency = latency;/g,
    replace: 'fCachedParameterValues[kVst3InternalParameterLatency] = $&',
  },
  {
    formats: ['VST3'],
    fault: 'a side-chain that is not connected is read past its end, which can crash the DAW',
    find: /while \((!fEnabled\w+\[i\]) && (i < \w+)\)/g,
    replace: 'while ($2 && $1)',
  },
  {
    formats: ['VST3'],
    fault: 'a side-chain that the DAW leaves out is read all the same',
    find: /data->inputs != nullptr/g,
    replace: 'data->num_input_buses > 0 && $&',
  },
  {
    formats: ['VST3'],
    fault: 'a side-chain that is not connected prints an error at every block',
    find: /DISTRHO_SAFE_ASSERT_INT_BREAK\((i < DISTRHO_PLUGIN_NUM_INPUTS), i\)/g,
    replace: 'if (!($1)) break',
  },
  {
    formats: ['VST3'],
    fault: 'automation waits for the end of the block',
    find: /\/\/ if there are any parameter changes at frame 0.*/g,
    replace: `for (int32_t point = 0; point < v3_cpp_obj(queue)->get_point_count(queue); ++point) {
      const uint32_t control = rindex - kVst3InternalParameterCount;
      if (v3_cpp_obj(queue)->get_point(queue, point, &offset, &normalized) != V3_OK) break;
      const float value = fPlugin.getParameterRanges(control).getUnnormalizedValue(normalized);
      soundpost::schedule(fPlugin.getInstancePointer(), control, offset, value);
    }`,
  },
  {
    formats: ['CLAP'],
    fault: 'automation comes early, at the start of the block',
    find: /(?=setParameterValueFromEvent\(.*\);\s*break;)/g,
    replace: `if (const auto* point = reinterpret_cast<const clap_event_param_value*>(event);
      !soundpost::schedule(fPlugin.getInstancePointer(), point->param_id, event->time, point->value)) `,
  },
  {
    formats: ['CLAP'],
    fault: 'a second bounce begins with the controllers that the first ended with',
    find: /(?<=fTimePosition\.frame = )(?=process->steady_time)/g,
    replace: `(transport->flags & CLAP_TRANSPORT_HAS_SECONDS_TIMELINE)
      ? std::llround(transport->song_pos_seconds * fPlugin.getSampleRate() / CLAP_SECTIME_FACTOR) : `,
  },
  {
    formats: ['CLAP'],
    fault: "the DAW's controls do not follow the editor",
    find: /requestParameterValueChange\(uint32_t, float\)\s*\{/g,
    replace: `requestParameterValueChange(const uint32_t id, const float value) {
      const clap_event_param_value_t moved = {
        {sizeof moved, 0, CLAP_CORE_EVENT_SPACE_ID, CLAP_EVENT_PARAM_VALUE, 0}, id, nullptr, -1, -1, -1, -1, value};
      if (fOutputEvents == nullptr || !fOutputEvents->try_push(fOutputEvents, &moved.header)) return false;`,
  },
  {
    formats: ['CLAP'],
    fault: 'a DAW that has no latency extension crashes',
    find: /fHostExtensions\.latency->changed/g,
    replace: 'if (fHostExtensions.latency != nullptr) $&',
  },
  {
    formats: ['VST3', 'CLAP'],
    fault: 'a state that the DAW takes in several pieces is garbled',
    find: /(?=, size - wrtntotal)/g,
    replace: ' + wrtntotal',
  },
  {
    formats: ['VST3', 'CLAP'],
    fault: 'a state that the DAW gives in short pieces is cut off',
    find: /orig = buffer\[read\];/g,
    replace: "orig = '\\xff';",
  },
  {
    formats: ['VST3', 'CLAP'],
    fault: 'controls lose their fractions in a DAW that runs with a decimal comma',
    find: /std::atof\(value\.buffer\(\)\)/g,
    replace: '(ScopedSafeLocale(), $&)',
  },
];

/** Changes whenever they do. */
export const DPF_FIXES_DIGEST = FIXES.map(({ find, replace }) => find.source + replace).join();

/** `folder` is a copy of DPF's distrho. Returns a line for each fix that found nothing to correct. */
export function fixDpf(folder: string): string[] {
  return FIXES.flatMap(({ formats, fault, find, replace }) =>
    formats.flatMap((format) => {
      const path = join(folder, 'src', `DistrhoPlugin${format}.cpp`);
      const source = readFileSync(path, 'utf8');
      const fixed = source.replace(find, replace);
      writeFileSync(path, fixed);
      return fixed === source ? `This DPF is not 1.6. Unless it has been mended, in the ${format} ${fault}.` : [];
    }),
  );
}
