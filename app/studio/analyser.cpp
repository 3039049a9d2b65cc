#include "app/studio/analyser.h"

#include <algorithm>
#include <utility>

#include "app/jobs/analysis_parcels.h"
#include "app/jobs/packing.h"
#include "app/jobs/parcels.h"
#include "engine/base/numbers.h"
#include "engine/base/text.h"

namespace quern {
namespace {

constexpr std::size_t longest_title_bytes = 60;

/// Visits the `density` of each stream where that is one number.
template <typename AnyPatch, typename Visit>
void for_each_density(AnyPatch& patch, Visit visit) {
  for (auto& stream : patch.streams) {
    if (auto& lane = stream.lanes[LaneId::density]; lane && !lane->steps[0].draw) {
      visit(lane->steps[0].value);
    }
  }
}

double total_density(const Patch& patch) {
  double total = 0;
  for_each_density(patch, [&](double density) { total += density; });
  return total;
}

}  // namespace

Analyser::Analyser(Studio& studio)
    : studio_(studio),
      pursuit_(studio.platform().jobs()),
      export_(studio.platform().jobs()),
      player_(studio, [this](Hearing hearing) { return job_input(hearing); }) {}

void Analyser::choose(NamedBlob sound) {
  chosen_ = std::move(sound);
  chosen_by_user_ = changed_ = true;
  ++requests_;
}

void Analyser::choose_source(int source) {
  choose({source_label(studio_.patch().sources[source]), studio_.sounds().at(source).file});
}

void Analyser::choose_factory_sound(const std::string& name) {
  const std::string label = source_label({.kind = SourceKind::factory, .name = name});
  choose({label, {}});
  studio_.platform().fetch_sound(name,
                                 [this, label, request = requests_](const Result<Blob>& file) {
                                   if (request != requests_) {
                                     return;
                                   }
                                   if (!file) {
                                     studio_.messages().fail(file.error().in(label).message);
                                   }
                                   choose(file ? NamedBlob{label, *file} : NamedBlob{});
                                 });
}

void Analyser::choose_file() {
  studio_.platform().pick_files([this](std::vector<NamedBlob> files) {
    if (files.empty()) {
      return;
    }
    if (files[0].bytes.empty()) {
      studio_.messages().fail(files[0].name + ": the file is empty");
    } else {
      choose(std::move(files[0]));
    }
  });
}

void Analyser::watch_sources() {
  const std::vector<Source>& sources = studio_.patch().sources;
  for (int i = 0; i < static_cast<int>(sources.size()); ++i) {
    if (studio_.sounds().at(i).state != SoundState::ready) {
      continue;
    }
    const bool is_new = std::exchange(first_recording_, sources[i]) != sources[i];
    if (is_new && (sources[i].kind == SourceKind::file || !chosen_by_user_)) {
      choose_source(i);
      chosen_by_user_ = false;
    }
    return;
  }
}

void Analyser::start(const PursuitOptions& options) {
  player_.hear(Hearing::nothing);
  player_.seek(0);
  chosen_by_user_ = true;
  analysed_ = chosen_;
  analysis_ = {};
  waveform_.clear();
  edits_.clear();
  most_used_ = most_atoms;
  reshape();
  pursuit_.start(
      "analyse", {Packer().value(options).finish(), analysed_.bytes},
      [this](const Result<Blobs>& result) {
        if (result) {
          analysis_.ending = Unpacker((*result)[0]).value<Ending>();
        } else {
          studio_.messages().fail(result.error().in(analysed_.name).message);
        }
        reshape();
      },
      [this](const Blobs& parts) { receive(parts); });
}

void Analyser::receive(const Blobs& parts) {
  changed_ = true;
  if (analysis_.seconds == 0) {
    const auto facts = Unpacker(parts[0]).value<SoundFacts>();
    seconds_ = analysis_.seconds = facts.seconds;
    analysis_.rate = facts.rate;
    waveform_ = parts[1].items<Peak>();
    return;
  }
  const auto atoms = parts[0].items<Atom>();
  const auto srr_after = parts[1].items<float>();
  const std::size_t used = count();
  analysis_.atoms.insert(analysis_.atoms.end(), atoms.begin(), atoms.end());
  analysis_.srr_after.insert(analysis_.srr_after.end(), srr_after.begin(), srr_after.end());
  const std::vector<Atom> more = edited(std::span(atoms).first(count() - used), edits_);
  atoms_.insert(atoms_.end(), more.begin(), more.end());
}

void Analyser::cancel() {
  if (running()) {
    pursuit_.cancel();
    analysis_.ending = Ending::cancelled;
    reshape();
  }
}

std::size_t Analyser::count() const { return std::min(most_used_, analysis_.atoms.size()); }

double Analyser::srr_db() const { return count() == 0 ? 0 : analysis_.srr_after[count() - 1]; }

void Analyser::set_count(std::size_t count) {
  most_used_ = count >= analysis_.atoms.size() ? most_atoms : count;
  reshape();
}

void Analyser::edit(const AtomEdit& edit) {
  edits_.push_back(edit);
  reshape();
}

void Analyser::undo_edit() {
  if (!edits_.empty()) {
    edits_.pop_back();
    reshape();
  }
}

void Analyser::reshape() {
  atoms_ = edited(std::span(analysis_.atoms).first(count()), edits_);
  seconds_ = length_after(analysis_.seconds, edits_);
  player_.refresh();
  changed_ = true;
}

Blobs Analyser::job_input(Hearing of) const {
  const double seconds = of == Hearing::atoms ? seconds_ : analysis_.seconds;
  Blobs input{Packer().value(SoundFacts{seconds, analysis_.rate}).finish(), {}};
  if (of == Hearing::atoms) {
    input[1] = Blob::of(atoms_);
    return input;
  }
  if (of == Hearing::residual) {
    const auto used = std::span(analysis_.atoms).first(count());
    input[1] = Blob::of(std::vector(used.begin(), used.end()));
  }
  input.push_back(analysed_.bytes);
  return input;
}

std::string Analyser::title() const {
  const std::string& name = analysed_.name;
  const std::string stem(first_bytes(name.substr(0, name.rfind('.')), longest_title_bytes));
  return stem.empty() ? "Sound" : stem;
}

void Analyser::open(std::string_view job, std::string label) {
  studio_.transport().wake();
  export_.start(job, job_input(Hearing::atoms),
                [this, name = title() + " " + label, label](const Result<Blobs>& result) {
                  changed_ = true;
                  Result<Piece> piece = result ? unpack_piece((*result)[0]) : result.error();
                  if (!studio_.messages().check(piece)) {
                    return;
                  }
                  piece->patch.name = name;
                  player_.hear(Hearing::nothing);
                  Document& document = studio_.document();
                  if (studio_.messages().check(document.replace("Open " + label, *piece, true))) {
                    texture_identity_ = document.identity();
                    made_density_ = total_density(piece->patch);
                    studio_.transport().play();
                  }
                });
}

void Analyser::save(std::string_view job, std::string_view extension) {
  const std::string name = file_name_for({.patch = {.name = title() + " atoms"}}, extension);
  export_.start(job, job_input(Hearing::atoms), [this, name](const Result<Blobs>& result) {
    changed_ = true;
    if (studio_.messages().check(result)) {
      studio_.files().save(name, *result);
    }
  });
}

void Analyser::make_texture() { open("atoms_to_texture", "texture"); }

bool Analyser::texture_is_open() const {
  return studio_.document().identity() == texture_identity_ && made_density_ > 0;
}

double Analyser::texture_density() const { return total_density(studio_.patch()) / made_density_; }

void Analyser::set_texture_density(double factor) {
  const double change = factor / texture_density();
  const Range allowed = parameter(LaneId::density).allowed;
  studio_.messages().check(studio_.document().edit("Density", [&](Patch& patch) {
    for_each_density(patch, [&](double& density) {
      density = std::clamp(round_to_digits(density * change, 4), allowed.low, allowed.high);
    });
  }));
}

void Analyser::open_as_piece() { open("atoms_to_piece", "atoms"); }
void Analyser::save_list() { save("atoms_to_list", ".csv"); }
void Analyser::save_chart() { save("atoms_to_chart", ".somg"); }

bool Analyser::update() {
  watch_sources();
  const Hearing before = player_.hearing();
  player_.update();
  return std::exchange(changed_, false) || running() || exporting() || before != Hearing::nothing;
}

}  // namespace quern
