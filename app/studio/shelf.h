#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "app/document/document.h"
#include "app/studio/messages.h"
#include "app/studio/saved_work.h"

namespace quern {

/// The user's own pieces: those saved by name, and a draft of each piece that was edited.
class Shelf {
 public:
  struct Entry {
    std::string key;
    bool draft = false;
    SavedWork work;
  };
  static constexpr std::size_t most_drafts = 50;

  Shelf(Platform& platform, Document& document, Messages& messages)
      : platform_(platform), document_(document), messages_(messages) {}

  /// Newest first. It changes only in `update`.
  [[nodiscard]] const std::vector<Entry>& entries() const { return shown_; }
  /// Saves the document, in place of any entry of that name.
  void save(const std::string& name);
  void open(const std::string& key);
  /// Its message offers to put it back.
  void remove(const std::string& key);

  /// Reads the entries from storage.
  void load();
  /// Writes an entry. A failure is shown as a warning.
  void put(Entry entry, Callback<Status> done = {});
  /// Moves the draft that `work` goes on with to a new key, which it gives, because another window
  /// may still write to the old one. If that has happened already, both drafts stay.
  std::string take_over(SavedWork work);
  /// A key that no entry has.
  std::string new_key(bool draft);
  /// Deletes the stored sounds that neither the document nor an entry uses.
  void remove_unused_sounds();
  /// What a warning about full storage offers.
  Action make_room();

  void update();
  [[nodiscard]] std::uint64_t revision() const { return revision_; }

 private:
  void erase(const std::string& key);
  void remember(Entry entry);
  void drop_old_drafts();

  Platform& platform_;
  Document& document_;
  Messages& messages_;
  std::vector<Entry> entries_;
  std::vector<Entry> shown_;
  bool changed_ = false;
  std::uint64_t revision_ = 0;
};

}  // namespace quern
