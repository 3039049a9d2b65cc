// The commands that read no file.
#include "app/cli/commands.h"
#include "app/cli/session.h"
#include "engine/compose/presets.h"
#include "engine/patch/factory_sounds.h"
#include "engine/sequence/lcg.h"

namespace quern::cli {

Status describe_lcg(const Arguments& arguments, Session& session) {
  const Orbit orbit = lcg_orbit(arguments.lcg);
  const std::vector<std::string> failures = full_period_failures(arguments.lcg);
  std::string text = "tail: " + std::to_string(orbit.tail) +
                     "\nperiod: " + std::to_string(orbit.period) +
                     "\nfull period: " + (failures.empty() ? "yes" : "no") + "\n";
  for (const std::string& failure : failures) {
    text += "fails: " + failure + "\n";
  }
  text += "values:";
  const auto count = static_cast<std::size_t>(arguments.count.value_or(32));
  for (const std::uint64_t value : lcg_values(arguments.lcg, count)) {
    text += " " + std::to_string(value);
  }
  return session.write(arguments.output, text + "\n");
}

Status list_presets(const Arguments& arguments, Session& session) {
  std::string text;
  for (const Preset& preset : presets()) {
    text += preset.name + "\n";
  }
  return session.write(arguments.output, text);
}

Status list_sounds(const Arguments& arguments, Session& session) {
  std::string text;
  for (const FactorySound& sound : factory_sounds()) {
    text += sound.name + "\n";
  }
  return session.write(arguments.output, text);
}

}  // namespace quern::cli
