// A CLAP host for the tests. It takes a command on each line of its input, and answers each with a line of JSON.
#include <dlfcn.h>

#include <algorithm>
#include <array>
#include <chrono>
#include <cmath>
#include <cstring>
#include <deque>
#include <fstream>
#include <iostream>
#include <iterator>
#include <sstream>
#include <string>
#include <thread>
#include <vector>

#include "clap/entry.h"
#include "clap/ext/latency.h"
#include "clap/ext/params.h"
#include "clap/ext/state.h"
#include "clap/plugin-factory.h"

namespace {

// Hosts may take and give a state in pieces of any size.
constexpr std::uint64_t kPieceBytes = 300;

union Event {
  clap_event_header_t header;
  clap_event_midi_t midi;
  clap_event_param_value_t parameter;
};

struct Instance {
  clap_host_t host{};
  const clap_plugin_t* plugin = nullptr;
  double rate = 0;
  int restartsAsked = 0;
  // Those of the next play, with their frames in it, and those of the present block.
  std::deque<Event> coming;
  std::vector<Event> due;
  // The controls as the host knows them, from its own moves and the plugin's events.
  std::vector<double> shown;
  std::vector<float> sound;

  template <typename Extension>
  const Extension& extension(const char* id) const {
    return *static_cast<const Extension*>(plugin->get_extension(plugin, id));
  }

  const clap_plugin_params_t& parameters() const { return extension<clap_plugin_params_t>(CLAP_EXT_PARAMS); }

  void rescan() {
    shown.resize(parameters().count(plugin));
    for (clap_id id = 0; id < shown.size(); id++) parameters().get_value(plugin, id, &shown[id]);
  }

  // Works in place, as many hosts do. `input` is interleaved, and silent past its end.
  void process(std::uint32_t from, std::uint32_t start, std::uint32_t frames, bool rolling, const std::string& input) {
    due.clear();
    for (; !coming.empty() && coming.front().header.time < start + frames; coming.pop_front()) {
      Event& event = due.emplace_back(coming.front());
      event.header.time -= start;
      if (event.header.type == CLAP_EVENT_PARAM_VALUE) shown[event.parameter.param_id] = event.parameter.value;
    }
    std::vector<float> left(frames), right(frames);
    std::array channels{left.data(), right.data()};
    for (std::size_t sample = 0; sample < 2 * std::size_t{frames}; sample++) {
      const std::size_t byte = sizeof(float) * (2 * std::size_t{start} + sample);
      if (byte < input.size()) std::memcpy(&channels[sample % 2][sample / 2], &input[byte], sizeof(float));
    }
    clap_audio_buffer_t buffer{channels.data(), nullptr, 2, 0, 0};
    clap_event_transport_t transport{};
    transport.flags = CLAP_TRANSPORT_HAS_SECONDS_TIMELINE | (rolling ? CLAP_TRANSPORT_IS_PLAYING : 0);
    transport.song_pos_seconds = std::llround(static_cast<double>(CLAP_SECTIME_FACTOR) * (from + start) / rate);
    const clap_input_events_t in{
        &due, [](auto* list) { return static_cast<std::uint32_t>(static_cast<decltype(due)*>(list->ctx)->size()); },
        [](auto* list, std::uint32_t index) -> const clap_event_header_t* {
          return &(*static_cast<decltype(due)*>(list->ctx))[index].header;
        }};
    const clap_output_events_t out{&shown, [](auto* list, const clap_event_header_t* header) {
                                     const auto* moved = reinterpret_cast<const clap_event_param_value_t*>(header);
                                     (*static_cast<decltype(shown)*>(list->ctx))[moved->param_id] = moved->value;
                                     return true;
                                   }};
    const clap_process_t block{start, frames, &transport, &buffer, &buffer, 1, 1, &in, &out};
    plugin->process(plugin, &block);
    for (std::uint32_t frame = 0; frame < frames; frame++) sound.insert(sound.end(), {left[frame], right[frame]});
  }
};

std::string contentsOf(const std::string& path) {
  std::ifstream file(path, std::ios::binary);
  return {std::istreambuf_iterator<char>(file), {}};
}

void create(Instance& instance, const clap_plugin_factory_t& factory) {
  clap_host_t& host = instance.host;
  host.clap_version = CLAP_VERSION;
  host.host_data = &instance;
  host.name = host.vendor = host.url = host.version = "test";
  host.get_extension = [](auto*, const char*) -> const void* { return nullptr; };
  host.request_restart = [](auto* asked) { static_cast<Instance*>(asked->host_data)->restartsAsked++; };
  host.request_process = host.request_callback = [](auto*) {};
  instance.plugin = factory.create_plugin(&factory, &host, factory.get_plugin_descriptor(&factory, 0)->id);
  instance.plugin->init(instance.plugin);
  instance.rescan();
}

void describe(const Instance& instance) {
  const auto* plugin = instance.plugin;
  std::cout << R"("latency":)" << instance.extension<clap_plugin_latency_t>(CLAP_EXT_LATENCY).get(plugin)
            << R"(,"restartsAsked":)" << instance.restartsAsked << R"(,"controls":{)";
  for (clap_id id = 0; id < instance.shown.size(); id++) {
    clap_param_info_t info{};
    std::array<char, CLAP_NAME_SIZE> text{};
    instance.parameters().get_info(plugin, id, &info);
    instance.parameters().value_to_text(plugin, id, instance.shown[id], text.data(), text.size());
    std::cout << (id == 0 ? "\"" : ",\"") << info.module << R"(":{"id":)" << info.id << R"(,"value":)"
              << instance.shown[id] << R"(,"text":")" << text.data() << "\"}";
  }
  std::cout << '}';
}

void save(const Instance& instance, const std::string& path) {
  std::ofstream file(path, std::ios::binary);
  const clap_ostream_t stream{&file, [](auto* to, const void* bytes, std::uint64_t count) {
                                const auto taken = static_cast<std::int64_t>(std::min(count, kPieceBytes));
                                static_cast<std::ofstream*>(to->ctx)->write(static_cast<const char*>(bytes), taken);
                                return taken;
                              }};
  instance.extension<clap_plugin_state_t>(CLAP_EXT_STATE).save(instance.plugin, &stream);
}

void load(Instance& instance, const std::string& path) {
  std::istringstream file(contentsOf(path));
  const clap_istream_t stream{&file, [](auto* from, void* bytes, std::uint64_t count) -> std::int64_t {
                                const auto given = static_cast<std::int64_t>(std::min(count, kPieceBytes));
                                return static_cast<std::istringstream*>(from->ctx)->readsome(static_cast<char*>(bytes),
                                                                                             given);
                              }};
  instance.extension<clap_plugin_state_t>(CLAP_EXT_STATE).load(instance.plugin, &stream);
  instance.rescan();
}

// Plays every active instance, in blocks of the sizes in turn, and writes what each gave to the file "sound-NUMBER".
void play(std::deque<Instance>& instances, std::istream& words) {
  std::uint32_t from = 0, frames = 0;
  bool rolling = false, paced = false;
  std::string inputPath;
  words >> from >> frames >> rolling >> paced >> inputPath;
  const std::vector<std::uint32_t> sizes{std::istream_iterator<std::uint32_t>(words), {}};
  const std::string input = contentsOf(inputPath);
  const auto began = std::chrono::steady_clock::now();
  for (std::uint32_t start = 0, turn = 0; start < frames; turn++) {
    const std::uint32_t size = std::min(sizes[turn % sizes.size()], frames - start);
    for (auto& instance : instances) {
      if (instance.rate == 0) continue;
      if (paced) std::this_thread::sleep_until(began + std::chrono::duration<double>(start / instance.rate));
      instance.process(from, start, size, rolling, input);
    }
    start += size;
  }
  for (std::size_t number = 0; number < instances.size(); number++) {
    auto& sound = instances[number].sound;
    std::ofstream("sound-" + std::to_string(number), std::ios::binary)
        .write(reinterpret_cast<const char*>(sound.data()), static_cast<std::streamsize>(sizeof(float) * sound.size()));
    sound.clear();
  }
}

void obey(const std::string& command, Instance& instance, std::istream& words) {
  const auto* plugin = instance.plugin;
  Event event{};
  std::string path;
  if (command == "activate") {
    std::uint32_t maxFrames = 0;
    words >> instance.rate >> maxFrames;
    plugin->activate(plugin, instance.rate, 1, maxFrames);
    plugin->start_processing(plugin);
  } else if (command == "deactivate") {
    plugin->stop_processing(plugin);
    plugin->deactivate(plugin);
    instance.rate = 0;
  } else if (command == "destroy") {
    plugin->destroy(plugin);
  } else if (command == "midi") {
    event.header = {sizeof event.midi, 0, CLAP_CORE_EVENT_SPACE_ID, CLAP_EVENT_MIDI, 0};
    words >> event.header.time;
    for (int index = 0, byte = 0; index < 3 && words >> byte; index++)
      event.midi.data[index] = static_cast<std::uint8_t>(byte);
    instance.coming.push_back(event);
  } else if (command == "move") {
    event.parameter = {{sizeof event.parameter, 0, CLAP_CORE_EVENT_SPACE_ID, CLAP_EVENT_PARAM_VALUE, 0},
                       0,
                       nullptr,
                       -1,
                       -1,
                       -1,
                       -1,
                       0};
    words >> event.header.time >> event.parameter.param_id >> event.parameter.value;
    instance.coming.push_back(event);
  } else if (command == "save" && words >> path) {
    save(instance, path);
  } else if (command == "load" && words >> path) {
    load(instance, path);
  } else if (command == "describe") {
    describe(instance);
  }
}

}  // namespace

int main(int count, char** arguments) {
  void* const binary = count == 2 ? dlopen(arguments[1], RTLD_NOW) : nullptr;
  if (binary == nullptr) return 1;
  const auto& entry = *static_cast<const clap_plugin_entry_t*>(dlsym(binary, "clap_entry"));
  entry.init(arguments[1]);
  const auto& factory = *static_cast<const clap_plugin_factory_t*>(entry.get_factory(CLAP_PLUGIN_FACTORY_ID));
  std::deque<Instance> instances;
  for (std::string line; std::getline(std::cin, line);) {
    std::istringstream words(line);
    std::string command;
    std::size_t number = 0;
    words >> command;
    std::cout << '{';
    if (command == "create") {
      create(instances.emplace_back(), factory);
    } else if (command == "play") {
      play(instances, words);
    } else if (words >> number) {
      obey(command, instances[number], words);
    }
    std::cout << '}' << std::endl;
  }
}
