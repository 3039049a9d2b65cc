#include "app/cli/session.h"

#include "app/cli/terminal.h"

namespace quern::cli {

Result<std::unique_ptr<OutputFile>> Session::create(const std::string& path) const {
  if (path != "-" && loader.has_read(path)) {
    return Error{path + ": this command reads that file, and will not overwrite it"};
  }
  return OutputFile::create(path);
}

Status Session::write(const std::string& path, std::string_view bytes) const {
  const auto file = create(path);
  QUERN_TRY(file);
  QUERN_TRY((*file)->write(bytes));
  return (*file)->commit();
}

void Session::print_warnings() {
  for (const Warnings& list : {loader.take_warnings(), warnings}) {
    for (const std::string& warning : list) {
      print_warning(warning);
    }
  }
}

}  // namespace quern::cli
