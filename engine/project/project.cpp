#include "engine/project/project.h"

#include <algorithm>

#include "engine/base/hash.h"
#include "engine/base/limits.h"
#include "engine/base/text.h"
#include "engine/patch/json.h"
#include "engine/project/disk.h"
#include "engine/project/paths.h"
#include "engine/project/zip_archive.h"

namespace quern {
namespace {

constexpr const char* patch_entry = "patch.json";
constexpr const char* chart_entry = "chart.somg";
constexpr const char* draft_entry = "draft.somg";

/// Such as the .DS_Store that a Mac leaves in a folder.
bool is_hidden(const ZipEntry& entry) { return file_name_of(entry.name).starts_with('.'); }

/// People also zip a folder by hand, so the patch may have any name and lie deeper.
const ZipEntry* find_patch(const ZipReader& zip) {
  const auto rank = [](const ZipEntry& entry) {
    return std::pair(std::count(entry.name.begin(), entry.name.end(), '/'),
                     file_name_of(entry.name) != patch_entry);
  };
  const ZipEntry* best = nullptr;
  for (const ZipEntry& entry : zip.entries()) {
    if (lower_case(entry.name).ends_with(".json") && !is_hidden(entry) &&
        (best == nullptr || rank(entry) < rank(*best))) {
      best = &entry;
    }
  }
  return best;
}

const ZipEntry* find_sound(const ZipReader& zip, const std::string& folder, const Source& source) {
  // By hash alone, because sources with different names may share one sound.
  const std::string by_hash = folder + folder_of(project_sound_path(source.hash, source.name));
  const ZipEntry* found = nullptr;
  for (const ZipEntry& entry : zip.entries()) {
    if (folder_of(entry.name) == by_hash && entry.name != by_hash &&
        (found == nullptr || is_hidden(*found))) {
      found = &entry;
    }
  }
  for (const std::string& place : sound_places(folder, source)) {
    if (found == nullptr && !is_absolute(place)) {
      found = zip.find(normal_path(place));
    }
  }
  return found;
}

Status unpack_sounds(ZipReader& zip, const std::string& folder, Project& project,
                     Warnings& warnings) {
  std::vector<std::string> entry_hashes(zip.entries().size());
  for (Source& source : project.patch.sources) {
    const ZipEntry* entry =
        source.kind == SourceKind::file ? find_sound(zip, folder, source) : nullptr;
    if (entry == nullptr) {
      continue;
    }
    std::string& hash = entry_hashes[static_cast<std::size_t>(entry - zip.entries().data())];
    if (hash.empty()) {
      auto bytes = zip.read(*entry, largest_file_bytes);
      QUERN_TRY(bytes);
      hash = content_hash(*bytes);
      if (!has_sound(project.sounds, hash)) {
        project.sounds.push_back({hash, source.name, *std::move(bytes)});
      }
    }
    if (!source.hash.empty() && source.hash != hash) {
      warnings.push_back(changed_sound_warning(in_quotes(entry->name)));
    }
    source.hash = hash;
  }
  return {};
}

Status unpack_chart(ZipReader& zip, const std::string& folder, Project& project,
                    Warnings& warnings) {
  const ZipEntry* entry = zip.find(folder + chart_entry);
  project.chart_plays = entry != nullptr;
  if (entry == nullptr) {
    entry = zip.find(folder + draft_entry);
  }
  if (entry == nullptr) {
    return {};
  }
  const auto bytes = zip.read(*entry, limits::score_bytes);
  QUERN_TRY(bytes);
  auto text = decode_text(*bytes, &warnings);
  if (!text) {
    return text.error().in(in_quotes(entry->name));
  }
  project.chart = *std::move(text);
  return {};
}

}  // namespace

bool has_sound(const std::vector<ProjectSound>& sounds, const std::string& hash) {
  return std::any_of(sounds.begin(), sounds.end(),
                     [&](const ProjectSound& sound) { return sound.hash == hash; });
}

std::string project_sound_path(const std::string& hash, const std::string& name) {
  return "sounds/" + hash + "/" + portable_file_name(file_name_of(name));
}

std::vector<std::string> sound_places(const std::string& folder, const Source& source) {
  const std::string path = with_forward_slashes(source.name);
  std::vector<std::string> places{is_absolute(path) ? path : folder + path};
  if (!source.hash.empty()) {
    places.push_back(folder + project_sound_path(source.hash, source.name));  // Once unzipped.
  }
  if (is_absolute(path)) {
    places.push_back(folder + file_name_of(path));  // From another machine.
  }
  return places;
}

std::string changed_sound_warning(const std::string& path) {
  return path + " has changed since the patch was saved";
}

Result<std::string> pack_project(const Project& project) {
  QUERN_TRY(check_file_size(project.patch));
  const std::string json = write_patch(project.patch);
  std::vector<ZipItem> items{{patch_entry, json}};
  if (!project.chart.empty()) {
    items.push_back({project.chart_plays ? chart_entry : draft_entry, project.chart});
  }
  for (const ProjectSound& sound : project.sounds) {
    const std::string path = project_sound_path(sound.hash, sound.name);
    if (std::none_of(items.begin(), items.end(),
                     [&](const ZipItem& item) { return item.name.starts_with(folder_of(path)); })) {
      items.push_back({path, sound.bytes});
    }
  }
  return write_zip(items);
}

Result<Project> unpack_project(std::string_view bytes, Warnings& warnings) {
  const auto opened = ZipReader::open(bytes);
  QUERN_TRY(opened);
  ZipReader& zip = **opened;
  const ZipEntry* entry = find_patch(zip);
  if (entry == nullptr) {
    return Error{"this zip file is not a project: it has no patch.json"};
  }
  const auto json = zip.read(*entry, limits::patch_bytes);
  QUERN_TRY(json);
  auto patch = read_patch(*json, &warnings);
  if (!patch) {
    return patch.error().in(in_quotes(entry->name));
  }
  Project project{*std::move(patch)};
  QUERN_TRY(unpack_sounds(zip, folder_of(entry->name), project, warnings));
  QUERN_TRY(unpack_chart(zip, folder_of(entry->name), project, warnings));
  return project;
}

}  // namespace quern
