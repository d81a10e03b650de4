// The plugin as DPF sees it. It makes no sound: each block goes to the engine, which runs as a child process.
#include <algorithm>
#include <array>
#include <cstring>
#include <utility>

#include "DistrhoPlugin.hpp"
#include "controls.hpp"
#include "declarations.hpp"
#include "supervisor.hpp"

namespace soundpost {
namespace {

constexpr bool kMovesControls = DISTRHO_PLUGIN_WANT_PARAMETER_VALUE_CHANGE_REQUEST;
constexpr std::uint32_t kSideChain = 0;
// Projects store these keys.
constexpr std::array<const char*, 2> kStateKeys{"controls", "instance"};

class Instrument final : public DISTRHO::Plugin {
 public:
  Instrument() : Plugin(kControls.size(), 0, kStateKeys.size()) {}

  bool schedule(std::uint32_t control, std::uint32_t frame, float value) {
    return controls.schedule(control, frame, value);
  }

 protected:
  const char* getLabel() const override { return "Soundpost"; }
  const char* getDescription() const override { return "Physically modelled basses, guitars, violins and drums"; }
  const char* getMaker() const override { return "Soundpost"; }
  const char* getLicense() const override { return "MIT"; }
  std::uint32_t getVersion() const override { return d_version(kVersion[0], kVersion[1], kVersion[2]); }
  std::int64_t getUniqueId() const override { return d_cconst('S', 'n', 'd', 'P'); }

  void initAudioPort(bool input, std::uint32_t index, DISTRHO::AudioPort& port) override {
    Plugin::initAudioPort(input, index, port);
    port.groupId = input ? kSideChain : DISTRHO::kPortGroupStereo;
    if (!input) return;
    port.hints = DISTRHO::kAudioPortIsSidechain;
    port.name = index == 0 ? "Sensor 1" : "Sensor 2";
    port.symbol = index == 0 ? "sensor1" : "sensor2";
  }

  void initPortGroup(std::uint32_t /*group*/, DISTRHO::PortGroup& group) override {
    group.name = "Sensors";
    group.symbol = "sensors";
  }

  void initParameter(std::uint32_t index, DISTRHO::Parameter& parameter) override {
    const ControlInfo& control = kControls[index];
    parameter.symbol = control.symbol;
    parameter.name = control.name;
    parameter.unit = control.unit;
    parameter.description = control.help;
    parameter.ranges = {control.initial, control.min, control.max};
    // Some DAWs hide a control that cannot be automated.
    parameter.hints = index == kStatusControl ? DISTRHO::kParameterIsOutput : DISTRHO::kParameterIsAutomatable;
    if (control.whole) parameter.hints |= DISTRHO::kParameterIsInteger;
    if (control.logarithmic) parameter.hints |= DISTRHO::kParameterIsLogarithmic;
    if (index == kEditControl || index == kBufferedControl) {
      // Where the plugin cannot switch Edit off again, the DAW is asked to.
      const bool momentary = index == kEditControl && !kMovesControls;
      parameter.hints |= momentary ? DISTRHO::kParameterIsTrigger : DISTRHO::kParameterIsBoolean;
    } else if (control.options != nullptr) {
      auto& choices = parameter.enumValues;
      choices.count = static_cast<std::uint8_t>(control.max + 1);
      choices.restrictedMode = true;
      choices.values = new DISTRHO::ParameterEnumerationValue[choices.count];
      for (std::uint8_t place = 0; place < choices.count; place++)
        choices.values[place] = {static_cast<float>(place), control.options[place]};
    }
  }

  void initState(std::uint32_t index, DISTRHO::State& state) override {
    state.key = state.label = kStateKeys[index];
    state.hints = DISTRHO::kStateIsOnlyForDSP;
  }

  float getParameterValue(std::uint32_t index) const override {
    return index == kStatusControl ? static_cast<float>(supervisor.status()) : controls.get(index);
  }

  void setParameterValue(std::uint32_t index, float value) override {
    controls.set(index, value);
    // A DAW that has just restored a project may ask for the latency before the first block.
    if (index == kBufferedControl) setLatency(latency());
  }

  DISTRHO::String getState(const char* key) const override {
    return DISTRHO::String((isControls(key) ? controls.save() : supervisor.getState()).c_str());
  }

  void setState(const char* key, const char* value) override {
    if (isControls(key)) return controls.restore(value);
    supervisor.setState(value);
    restored = true;
  }

  void activate() override {
    supervisor.activate(getSampleRate());
    setLatency(latency());
    activated = true;
  }

  void run(const float** inputs, float** outputs, std::uint32_t frames, const DISTRHO::MidiEvent* midi,
           std::uint32_t midiCount) override {
    std::uint32_t eventCount = 0;
    for (std::uint32_t index = 0; index < midiCount && eventCount < events.size(); index++) {
      const DISTRHO::MidiEvent& event = midi[index];
      if (event.size < 2 || event.size > 3 || event.data[0] < 0x80 || event.data[0] >= 0xF0) continue;
      const MidiMessage second = event.size == 3 ? event.data[2] & 0x7FU : 0;
      events[eventCount++] = {std::min(event.frame, frames - 1),
                              event.data[0] | (event.data[1] & 0x7FU) << 8 | second << 16};
    }

    const bool rolling = getTimePosition().playing;
    const Position position = rolling ? static_cast<Position>(getTimePosition().frame) : kStopped;
    const bool starts = !std::exchange(wasRolling, rolling) && rolling;
    // A new engine is clear already, and so the first block after an activation costs more only the second time.
    const bool clears = std::exchange(activated, false) && hasRun;
    hasRun = true;
    const std::uint32_t flags = (starts ? wire::kRewindFlag : 0) | (clears ? wire::kClearFlag : 0);
    const std::uint32_t late = latency();
    setLatency(late);
    supervisor.render({inputs, outputs, frames, events.data(), eventCount, flags, late, position});
    controls.endBlock();

    // A project that was saved with Edit on does not open an editor.
    const bool wasRestored = restored.exchange(false);
    if (controls.takeMove(kEditControl) && isOn(kEditControl)) {
      if (!wasRestored) supervisor.openEditor();
      controls.follow({kEditControl, 0, 0});
    }
#if DISTRHO_PLUGIN_WANT_PARAMETER_VALUE_CHANGE_REQUEST
    for (std::uint32_t control = 0; control < kControls.size(); control++) {
      if (controls.takeNews(control)) requestParameterValueChange(control, controls.get(control));
    }
#endif
  }

 private:
  Controls controls{kMovesControls};
  mutable Supervisor supervisor{controls};
  std::array<Event, wire::kMaxEvents> events{};
  std::atomic<bool> restored{false};
  bool activated = false;
  bool hasRun = false;
  bool wasRolling = false;

  static bool isControls(const char* key) { return std::strcmp(key, kStateKeys[0]) == 0; }

  bool isOn(std::uint32_t control) const { return controls.get(control) > 0.5F; }

  std::uint32_t latency() const { return isOn(kBufferedControl) ? std::min(getBufferSize(), wire::kMaxFrames) : 0; }
};

}  // namespace
}  // namespace soundpost

DISTRHO::Plugin* DISTRHO::createPlugin() { return new soundpost::Instrument(); }

bool soundpost::schedule(void* plugin, std::uint32_t control, std::uint32_t frame, float value) {
  return static_cast<Instrument*>(static_cast<DISTRHO::Plugin*>(plugin))->schedule(control, frame, value);
}
