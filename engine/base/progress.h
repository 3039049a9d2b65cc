#pragma once

#include <functional>

namespace quern {

/// Long work calls this now and then with the share done, from 0 to 1, and gives up when it
/// returns false. An empty function means that nobody is watching.
using Progress = std::function<bool(double done)>;

/// Reports `done`, and says whether to go on.
inline bool carry_on(const Progress& progress, double done) { return !progress || progress(done); }

}  // namespace quern
