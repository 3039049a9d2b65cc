#include "engine/link/patch_coder.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <utility>

#include "engine/base/text.h"
#include "engine/patch/factory_sounds.h"
#include "engine/patch/scales.h"
#include "engine/patch/schema.h"

namespace quern::links {
namespace {

using namespace schema;

/// A few digits can describe a huge regular patch, so the work is capped as well as the length.
constexpr std::size_t most_nodes = std::size_t{1} << 20;

constexpr std::string_view usual_names =
    "Cloud\nRhythm\nStretch\nKeyboard\nDrone\nBass\nBells\nVoice\nFormant 1\nPulse\nTexture\nLive "
    "effect\nDelay\nStream 2\nScene 3\nGrains\nChoir\nGuitar\nDrums\nMelody\nHigh and low\nAir\n"
    "Night wind\nSlow water\nrecording of the room.wav\nsample.flac\nsound.mp3\nstreams/0/lanes/"
    "pitch/steps/0/range/1\nmaster/gain\nstreams/1/level\nmorph\nscenes/";

/// What a writer is coding. A reader has none.
using Goal = std::optional<Node>;

Goal member_of(const Goal& goal, const Field& field) {
  return goal ? Goal(goal->member(field)) : goal;
}

/// What a choice or an optional says, which may decide whether other members apply.
double choice_made(const Node& node) {
  if (node.kind() == Kind::optional) {
    return static_cast<double>(node.size());
  }
  return node.kind() == Kind::choice ? node.number() : 0;
}

void reset(const Node& node, const Node& blank) {
  if (node.is_scalar()) {
    node.set_number(blank.number());
  } else if (node.kind() == Kind::text) {
    node.text().clear();
  } else if (node.kind() == Kind::list) {
    node.resize(0);
  } else if (node.kind() == Kind::record) {
    for (const Field& field : node.fields()) {
      reset(node.member(field), blank.member(field));
    }
  }
}

/// `removed` items from `at` on give way to `added` new ones.
struct Splice {
  std::size_t at = 0;
  std::size_t removed = 0;
  std::size_t added = 0;
};

/// Items that keep their place are edited there, unless they are numbers and many have changed.
Splice splice_between(const Node& list, const Node& goal) {
  const std::size_t old_size = list.size();
  const std::size_t new_size = goal.size();
  const std::size_t shared = std::min(old_size, new_size);
  const bool numbers = list.type().item->kind == Kind::number;
  if (old_size == new_size) {
    std::size_t changed = 0;
    for (std::size_t i = 0; numbers && i < shared; ++i) {
      changed += same(list.item(i), goal.item(i)) ? 0 : 1;
    }
    return changed > 1 + shared / 4 ? Splice{0, shared, shared} : Splice{};
  }
  if (numbers) {
    return {0, old_size, new_size};
  }
  // The last place for the gap that leaves the most items as they were.
  std::size_t at = 0;
  int lead = 0;
  for (std::size_t i = 0; i < shared; ++i) {
    lead += same(list.item(i), goal.item(i)) ? 1 : 0;
    lead -= same(list.item(i + old_size - shared), goal.item(i + new_size - shared)) ? 1 : 0;
    if (lead >= 0) {
      at = i + 1;
      lead = 0;
    }
  }
  return {at, old_size - shared, new_size - shared};
}

/// Walks a patch and its goal side by side. A copy of it tries one way to code a stream.
class PatchCoder {
 public:
  PatchCoder(ValueCoder coder, const Patch& patch, int version)
      : values(std::move(coder)), patch_(&patch), version_(version) {}

  void code(const Node& node, const Goal& goal, Context context, Likeness likeness) {
    spend(1);
    if (values.failed()) {
      return;
    }
    if (node.kind() == Kind::record) {
      record(node, goal, context, likeness);
    } else if (node.kind() == Kind::list) {
      list(node, goal, context, likeness);
    } else if (node.kind() == Kind::optional) {
      optional(node, goal, context, likeness);
    } else if (changed(goal && !same(node, *goal), node, context, likeness)) {
      if (node.kind() == Kind::text) {
        text(node, goal ? goal->text() : "", context);
      } else {
        scalar(node, goal ? goal->number() : 0, context);
      }
    }
  }

  ValueCoder values;

 private:
  void spend(std::size_t nodes) {
    nodes_ += nodes;
    if (nodes_ > most_nodes) {
      values.fail();
    }
  }

  bool changed(bool value, const Node& node, Context context, Likeness likeness) {
    if (likeness == Likeness::none) {
      const Field& field = node.field();
      const bool usual = field.presence != Presence::optional || field.key() == "steps" ||
                         field.units == Units::lane_value;
      return values.flag(value, context.then("set"), usual ? 85 : field.key().empty() ? 50 : 12);
    }
    // One tally over all nodes makes k edits among n cost about k·log2(n) bits, wherever they are.
    const Context anywhere = Context{}.then("edit").then(just_changed_ ? 1 : 0);
    const Context here{anywhere.broad, context.then("edit").exact};
    just_changed_ = values.flag(value, likeness == Likeness::close ? anywhere : here, 25);
    return just_changed_;
  }

  void set(const Node& node, double value) {
    if (check_number(node, value)) {
      values.fail();
    } else {
      node.set_number(value);
    }
  }

  void scalar(const Node& node, double goal, Context context) {
    if (node.kind() == Kind::toggle) {
      set(node, 1 - node.number());
    } else if (node.type().whole) {
      // Only an absent index is negative, and that is −1.
      const int offset = node.allowed().low < 0 ? 1 : 0;
      const auto count = values.count(static_cast<std::uint64_t>(goal + offset), context);
      set(node, static_cast<double>(count) - offset);
    } else {
      const bool of_lane = node.field().units == Units::lane_value;
      const std::uint32_t family =
          of_lane ? static_cast<std::uint32_t>(*node.lane()) : context.exact;
      const double typical = node.number() != 0 ? node.number() : node.describe().default_value;
      set(node, values.number(goal, context, family, typical));
    }
  }

  /// The names of factory sounds and scales go by their position, and hashes as hex digits.
  void text(const Node& node, const std::string& goal, Context context) {
    std::vector<std::string_view> known;
    if (node.field().key() == "factory") {
      for (const FactorySound& sound : factory_sounds()) {
        known.emplace_back(sound.name);
      }
    } else if (node.lane()) {
      known.assign(scale_names().begin(), scale_names().end());
    }
    const auto position = index_of(goal, known);
    if (!known.empty() && values.flag(position.has_value(), context.then("known"), 90)) {
      const std::uint64_t index = values.count(position.value_or(0), context);
      node.text() = index < known.size() ? known[index] : "unknown to this version";
    } else if (node.field().key() == "hash") {
      node.text() = goal;
      node.text().resize(values.uniform(goal.size(), node.field().most + 1), '0');
      for (char& digit : node.text()) {
        digit = hex_digits[values.uniform(hex_digits.find(digit), hex_digits.size())];
      }
    } else {
      if (!std::exchange(names_expected_, true)) {
        values.expect_text(usual_names);
      }
      node.text() = values.text(goal, node.field().most);
      spend(node.text().size());
    }
  }

  void record(const Node& node, const Goal& goal, Context context, Likeness likeness) {
    if (node.type().form == Form::pair && likeness == Likeness::none) {
      pair(node, goal, context);
      return;
    }
    if (node.type().form == Form::lane && likeness == Likeness::none &&
        plain_lane(node, goal, context)) {
      return;
    }
    for (const Field& field : node.fields()) {
      if (field.since > version_ || !node.has(field)) {
        continue;
      }
      const Context named = context.then(field.key());
      const double before = choice_made(node.member(field));
      code(node.member(field), member_of(goal, field),
           field.lane ? Context{context.broad, named.exact} : named, likeness);
      if (choice_made(node.member(field)) == before) {
        continue;
      }
      // A new choice may leave behind members of the base that no longer count.
      for (const Field& later : node.fields().subspan(&field - node.fields().data())) {
        if (!node.has(later)) {
          reset(node.member(later), node.blank().member(later));
        }
      }
    }
  }

  /// Most lanes are one number and nothing more.
  bool plain_lane(const Node& node, const Goal& goal, Context context) {
    const double value = goal ? goal->as<Lane>().steps[0].value : 0;
    if (!values.flag(goal && goal->as<Lane>() == fixed_lane(value), context.then("plain"), 60)) {
      return false;
    }
    node.as<Lane>() = fixed_lane(0);
    const Node step = node.member(*node.find("steps")).item(0);
    scalar(step.member(step.fields()[1]), value, context);
    return true;
  }

  /// Ranges often lie evenly about 0.
  void pair(const Node& node, const Goal& goal, Context context) {
    const Field& low = node.fields()[0];
    const Field& high = node.fields()[1];
    code(node.member(low), member_of(goal, low), context.then(0), Likeness::none);
    const double mirrored = -node.member(low).number();
    if (mirrored > 0 &&
        values.flag(goal && goal->member(high).number() == mirrored, context.then("even"))) {
      set(node.member(high), mirrored);
    } else {
      code(node.member(high), member_of(goal, high), context.then(1), Likeness::none);
    }
  }

  void optional(const Node& node, const Goal& goal, Context context, Likeness likeness) {
    if (changed(goal && goal->size() != node.size(), node, context, likeness)) {
      node.resize(1 - node.size());
      likeness = Likeness::none;
    }
    if (node.size() > 0) {
      code(node.item(0), goal ? Goal(goal->item(0)) : goal, context.then("item"), likeness);
    }
  }

  Splice splice(const Node& node, const Goal& goal, Context context, Likeness likeness) {
    const Splice wanted = goal ? splice_between(node, *goal) : Splice{};
    Splice found;
    if (changed(wanted.added + wanted.removed > 0, node, context, likeness)) {
      found.at = values.uniform(wanted.at, node.size() + 1);
      found.removed = values.uniform(wanted.removed, node.size() - found.at + 1);
      const std::uint64_t added = values.count(wanted.added, context.then("added"));
      if (node.size() - found.removed + added > node.field().most) {
        values.fail();
        return {};
      }
      found.added = added;
      node.splice(found.at, found.removed, found.added);
    }
    return found;
  }

  void list(const Node& node, const Goal& goal, Context context, Likeness likeness) {
    const Splice fresh = splice(node, goal, context, likeness);
    if (node.field().key() == "curve" && fresh.added > 0 && fresh.added == node.size() &&
        whole_curve(node.as<std::vector<double>>(), goal)) {
      return;
    }
    const bool streams = node.field().key() == "streams";
    const Context items = streams ? Context{1, 2} : context.then("item");
    for (std::size_t i = 0; i < node.size() && !values.failed(); ++i) {
      const Goal item_goal = goal ? Goal(goal->item(i)) : goal;
      if (i < fresh.at || i >= fresh.at + fresh.added) {
        code(node.item(i), item_goal, items, likeness);
      } else if (streams) {
        new_stream(node, i, item_goal, items);
      } else {
        code(node.item(i), item_goal, items, Likeness::none);
      }
    }
  }

  /// A weight resembles the one before it, and the one in its place in the last curve.
  bool whole_curve(std::vector<double>& curve, const Goal& goal) {
    const std::vector<double>& wanted = goal ? goal->as<std::vector<double>>() : curve;
    const auto whole = [](double weight) {
      return weight == std::floor(weight) && weight < 0x1p32;
    };
    if (!values.flag(std::all_of(wanted.begin(), wanted.end(), whole), Context{}.then("whole"),
                     80)) {
      return false;
    }
    spend(curve.size());
    const auto size_of = [](double weight) {
      return static_cast<std::uint32_t>(std::bit_width(static_cast<std::uint64_t>(weight)));
    };
    for (std::size_t i = 0; i < curve.size(); ++i) {
      const double before = i > 0 ? curve[i - 1] : 0;
      const double above = last_curve_.size() == curve.size() ? last_curve_[i] : before;
      const Context weight = Context{}.then("weight");
      const Context context{weight.then(size_of((before + above + 1) / 2)).broad,
                            weight.then(size_of(before)).then(size_of(above)).exact};
      curve[i] = static_cast<double>(values.count(static_cast<std::uint64_t>(wanted[i]), context));
    }
    last_curve_ = curve;
    return true;
  }

  /// What a new stream may be coded against: nothing, the stream before it, and in a scene the
  /// stream in its place in the patch and in the scene before.
  [[nodiscard]] std::vector<const Stream*> models(const std::vector<Stream>& streams,
                                                  std::size_t index) const {
    std::vector<const Stream*> found{nullptr};
    if (index > 0) {
      found.push_back(&streams[index - 1]);
    }
    for (std::size_t scene = 0; scene < patch_->scenes.size(); ++scene) {
      if (&patch_->scenes[scene].streams != &streams) {
        continue;
      }
      if (index < patch_->streams.size()) {
        found.push_back(&patch_->streams[index]);
      }
      if (scene > 0 && index < patch_->scenes[scene - 1].streams.size()) {
        found.push_back(&patch_->scenes[scene - 1].streams[index]);
      }
    }
    return found;
  }

  void new_stream(const Node& list, std::size_t index, const Goal& goal, Context context) {
    const auto choices = models(list.as<std::vector<Stream>>(), index);
    const auto code_with = [&](PatchCoder& coder, std::size_t choice) {
      const Stream* model = choices[coder.values.uniform(choice, choices.size())];
      list.item(index).as<Stream>() = model != nullptr ? *model : Stream{};
      coder.code(list.item(index), goal, context,
                 model != nullptr ? Likeness::rough : Likeness::none);
    };
    if (!goal || choices.size() == 1) {
      code_with(*this, 0);
      return;
    }
    Stream& stream = list.item(index).as<Stream>();
    std::optional<PatchCoder> best;
    Stream coded;
    for (std::size_t choice = 0; choice < choices.size(); ++choice) {
      PatchCoder trial = *this;
      if (best) {
        trial.values.limit_digits(best->values.digits().written());
      }
      code_with(trial, choice);
      if (!trial.values.failed() &&
          (!best || trial.values.digits().shorter_than(best->values.digits()))) {
        trial.values.limit_digits(values.digit_limit());
        best = std::move(trial);
        std::swap(coded, stream);
      }
    }
    if (best) {
      *this = *std::move(best);
      stream = std::move(coded);
    } else {
      values.fail();
    }
  }

  const Patch* patch_;
  int version_;
  std::size_t nodes_ = 0;
  bool just_changed_ = false;
  bool names_expected_ = false;
  std::vector<double> last_curve_;
};

}  // namespace

void code_patch(ValueCoder& coder, Patch& patch, const Patch* goal, Likeness likeness,
                int version) {
  PatchCoder walk(std::move(coder), patch, version);
  walk.code(Node(patch), goal != nullptr ? Goal(Node(*goal)) : std::nullopt, {3, 4}, likeness);
  coder = std::move(walk.values);
}

}  // namespace quern::links
