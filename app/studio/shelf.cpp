#include "app/studio/shelf.h"

#include <algorithm>

#include "app/studio/sound_cache.h"
#include "engine/base/text.h"
#include "engine/patch/json.h"

namespace quern {

void Shelf::save(const std::string& name) {
  auto work = saved_work(document_.piece(), document_.chart_text(), platform_.calendar_time());
  if (!messages_.check(work)) {
    return;
  }
  if (!trim(name).empty()) {
    work->name = first_bytes(trim(name), limits::name_bytes);
  }
  const auto namesake = std::find_if(entries_.begin(), entries_.end(), [&](const Entry& entry) {
    return !entry.draft && entry.work.name == work->name;
  });
  Action put_back;
  if (namesake != entries_.end()) {
    put_back = {"Keep the old one too", [this, old = *namesake]() mutable {
                  old.key = new_key(false);
                  put(old);
                }};
  }
  put({namesake != entries_.end() ? namesake->key : new_key(false), false, *work},
      [this, name = work->name, put_back](const Status& status) {
        if (status) {
          messages_.note(in_quotes(name) + " is on your shelf.", put_back);
        }
      });
}

void Shelf::open(const std::string& key) {
  for (const Entry& entry : entries_) {
    if (entry.key == key) {
      messages_.check(restore(document_, entry.work));
    }
  }
}

void Shelf::remove(const std::string& key) {
  const auto entry = std::find_if(entries_.begin(), entries_.end(),
                                  [&](const Entry& one) { return one.key == key; });
  if (entry == entries_.end()) {
    return;
  }
  messages_.note("Removed " + in_quotes(entry->work.name) + " from your shelf.",
                 {"Put it back", [this, removed = *entry] { put(removed); }});
  erase(key);
}

void Shelf::load() {
  for (const bool draft : {false, true}) {
    platform_.storage().list(
        draft ? "drafts" : "shelf", [this, draft](const std::vector<std::string>& keys) {
          for (const std::string& key : keys) {
            platform_.storage().read_text(key, [this, key, draft](const Result<std::string>& text) {
              if (auto work = text ? read_saved_work(*text) : text.error()) {
                remember({key, draft, *std::move(work)});
              }
            });
          }
        });
  }
}

void Shelf::put(Entry entry, Callback<Status> done) {
  const std::string key = entry.key;
  Blob bytes = Blob::of(write_saved_work(entry.work));
  remember(std::move(entry));
  drop_old_drafts();
  platform_.storage().write(
      key, std::move(bytes), [this, done = std::move(done)](const Status& status) {
        if (!status) {
          messages_.warn("Your work is not being saved: " + status.error().message +
                             ". Copy its link or save a project.",
                         make_room());
        }
        if (done) {
          done(status);
        }
      });
}

std::string Shelf::take_over(SavedWork work) {
  const std::string old_key = std::exchange(work.draft, {});
  const auto erase_if_unchanged = [this, old_key, work](const Result<std::string>& text) {
    const auto old = text ? read_saved_work(*text) : text.error();
    if (old && old->piece == work.piece && old->editor == work.editor) {
      erase(old_key);
    }
  };
  std::string key = new_key(true);
  put({key, true, work}, [this, old_key, erase_if_unchanged](const Status& status) {
    if (status) {
      platform_.storage().read_text(old_key, erase_if_unchanged);
    }
  });
  return key;
}

std::string Shelf::new_key(bool draft) {
  return (draft ? "drafts/" : "shelf/") +
         std::to_string(static_cast<std::int64_t>(platform_.calendar_time())) + "-" +
         std::to_string(platform_.random_seed());
}

void Shelf::remove_unused_sounds() {
  platform_.storage().list("sounds", [this](const std::vector<std::string>& keys) {
    std::string patches = write_patch(document_.patch());
    for (const Entry& entry : entries_) {
      patches += entry.work.piece;
    }
    int removed = 0;
    for (const std::string& key : keys) {
      if (patches.find(key.substr(user_sound_key("").size())) == std::string::npos) {
        platform_.storage().remove(key);
        ++removed;
      }
    }
    messages_.note(removed == 0
                       ? "Every stored sound is in use. Remove pieces from the shelf first."
                       : "Unused sounds removed: " + std::to_string(removed) + ".");
  });
}

Action Shelf::make_room() {
  return {"Remove unused sounds", [this] { remove_unused_sounds(); }};
}

void Shelf::update() {
  if (std::exchange(changed_, false)) {
    shown_ = entries_;
    ++revision_;
  }
}

void Shelf::erase(const std::string& key) {
  platform_.storage().remove(key);
  std::erase_if(entries_, [&](const Entry& entry) { return entry.key == key; });
  changed_ = true;
}

void Shelf::remember(Entry entry) {
  std::erase_if(entries_, [&](const Entry& other) { return other.key == entry.key; });
  const auto older = std::find_if(entries_.begin(), entries_.end(), [&](const Entry& other) {
    return other.work.time <= entry.work.time;
  });
  entries_.insert(older, std::move(entry));
  changed_ = true;
}

void Shelf::drop_old_drafts() {
  std::size_t drafts = 0;
  for (auto entry = entries_.begin(); entry != entries_.end();) {
    if (entry->draft && ++drafts > most_drafts) {
      platform_.storage().remove(entry->key);
      entry = entries_.erase(entry);
    } else {
      ++entry;
    }
  }
}

}  // namespace quern
