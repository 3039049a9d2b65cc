#include "engine/project/zip_archive.h"

#include <unzip.h>
#include <zip.h>

#include <algorithm>
#include <cstring>

#include "engine/base/text.h"
#include "engine/project/disk.h"
#include "engine/project/paths.h"

namespace quern {
namespace {

constexpr std::size_t most_entries = 4096;
/// Recordings deflate to about half and text to about a tenth, so only a bomb passes both of these.
constexpr std::uint64_t most_inflation = 100;
constexpr std::uint64_t harmless_bytes = std::uint64_t{32} << 20;

/// What minizip takes for a file.
struct MemoryFile {
  std::string_view bytes;
  std::string* written = nullptr;
  std::uint64_t at = 0;

  static MemoryFile& of(voidpf stream) { return *static_cast<MemoryFile*>(stream); }

  static uLong read(voidpf /*opaque*/, voidpf stream, void* out, uLong size) {
    MemoryFile& file = of(stream);
    const std::size_t count =
        file.bytes.copy(static_cast<char*>(out), size, static_cast<std::size_t>(file.at));
    file.at += count;
    return count;
  }

  static uLong write(voidpf /*opaque*/, voidpf stream, const void* in, uLong size) {
    MemoryFile& file = of(stream);
    file.written->replace(static_cast<std::size_t>(file.at), size, static_cast<const char*>(in),
                          size);
    file.bytes = *file.written;
    file.at += size;
    return size;
  }

  static long seek(voidpf /*opaque*/, voidpf stream, ZPOS64_T offset, int origin) {
    MemoryFile& file = of(stream);
    const std::uint64_t from = origin == ZLIB_FILEFUNC_SEEK_CUR   ? file.at
                               : origin == ZLIB_FILEFUNC_SEEK_END ? file.bytes.size()
                                                                  : 0;
    if (from + offset > file.bytes.size()) {
      return -1;
    }
    file.at = from + offset;
    return 0;
  }

  zlib_filefunc64_def functions() {
    return {[](voidpf opaque, const void*, int) { return opaque; },
            read,
            write,
            [](voidpf, voidpf stream) -> ZPOS64_T { return of(stream).at; },
            seek,
            [](voidpf, voidpf) { return 0; },
            [](voidpf, voidpf) { return 0; },
            this};
  }
};

bool write_item(zipFile zip, const ZipItem& item) {
  constexpr uLong made_on_unix = 3 << 8 | 20;
  constexpr uLong names_are_utf8 = 1 << 11;
  constexpr uLong readable_file = 0100644UL << 16;
  zip_fileinfo info{};
  info.tmz_date.tm_year = 1980;
  info.tmz_date.tm_mday = 1;
  info.external_fa = readable_file;
  return zipOpenNewFileInZip4(zip, item.name.c_str(), &info, nullptr, 0, nullptr, 0, nullptr, 0, 0,
                              0, -MAX_WBITS, DEF_MEM_LEVEL, Z_DEFAULT_STRATEGY, nullptr, 0,
                              made_on_unix, names_are_utf8) == ZIP_OK &&
         zipWriteInFileInZip(zip, item.bytes.data(), static_cast<unsigned>(item.bytes.size())) ==
             ZIP_OK &&
         zipCloseFileInZip(zip) == ZIP_OK;
}

bool leads_outside(const std::string& name) {
  return is_absolute(name) || ("/" + name + "/").find("/../") != std::string::npos;
}

Error damaged() { return {"the project is cut off or damaged: it is not a whole zip file"}; }

Error too_large() {
  return {"the project is too large: the limit is " + std::to_string(largest_file_bytes >> 20) +
          " MiB"};
}

}  // namespace

Result<std::string> write_zip(std::span<const ZipItem> items) {
  constexpr std::size_t header_bytes = 128;
  std::uint64_t size = header_bytes;
  for (const ZipItem& item : items) {
    size += item.bytes.size() + 2 * item.name.size() + header_bytes;
  }
  if (size > largest_file_bytes) {
    return too_large();
  }
  std::string archive;
  archive.reserve(static_cast<std::size_t>(size));
  MemoryFile file{{}, &archive};
  zlib_filefunc64_def functions = file.functions();
  zipFile zip = zipOpen2_64("", APPEND_STATUS_CREATE, nullptr, &functions);
  const bool written = std::all_of(items.begin(), items.end(),
                                   [&](const ZipItem& item) { return write_item(zip, item); });
  if (zipClose(zip, nullptr) != ZIP_OK || !written) {
    return Error{"there is not enough memory to pack the project"};
  }
  return archive;
}

struct ZipReader::State {
  MemoryFile file;
  unzFile zip = nullptr;
};

ZipReader::ZipReader(std::string_view archive) : state_(std::make_unique<State>()) {
  state_->file.bytes = archive;
  zlib_filefunc64_def functions = state_->file.functions();
  state_->zip = unzOpen2_64("", &functions);
}

ZipReader::~ZipReader() { unzClose(state_->zip); }

Result<std::unique_ptr<ZipReader>> ZipReader::open(std::string_view archive) {
  std::unique_ptr<ZipReader> reader(new ZipReader(archive));
  QUERN_TRY(reader->list_entries());
  return reader;
}

Status ZipReader::list_entries() {
  unzFile zip = state_->zip;
  const std::uint64_t allowed =
      std::max(harmless_bytes, state_->file.bytes.size() * most_inflation);
  std::uint64_t total = 0;
  std::vector<char> name(1024);
  int status = unzGoToFirstFile(zip);
  for (; status == UNZ_OK; status = unzGoToNextFile(zip)) {
    unz_file_info64 info{};
    unz64_file_pos place{};
    if (unzGetCurrentFileInfo64(zip, &info, name.data(), name.size(), nullptr, 0, nullptr, 0) !=
            UNZ_OK ||
        unzGetFilePos64(zip, &place) != UNZ_OK) {
      return damaged();
    }
    ZipEntry entry{std::string(name.data(), std::min<std::size_t>(info.size_filename, name.size())),
                   info.uncompressed_size, place.pos_in_zip_directory, place.num_of_file,
                   (info.flag & 1) != 0};
    entry.name = with_forward_slashes(entry.name);
    if (leads_outside(entry.name)) {
      return Error{"the entry " + in_quotes(entry.name) + " leads outside the project"};
    }
    if (entry.bytes > allowed - total) {
      return Error{"the project is too large once inflated: the limit is " +
                   std::to_string(most_inflation) + " times its size"};
    }
    total += entry.bytes;
    if (total > largest_file_bytes) {
      return too_large();
    }
    if (entries_.size() == most_entries) {
      return Error{"the project has too many entries: the limit is " +
                   std::to_string(most_entries)};
    }
    entries_.push_back(std::move(entry));
  }
  return status == UNZ_END_OF_LIST_OF_FILE ? Status{} : damaged();
}

const ZipEntry* ZipReader::find(std::string_view name) const {
  const auto found = std::find_if(entries_.begin(), entries_.end(),
                                  [&](const ZipEntry& entry) { return entry.name == name; });
  return found != entries_.end() ? &*found : nullptr;
}

Result<std::string> ZipReader::read(const ZipEntry& entry, std::uint64_t most_bytes) {
  const std::string place = in_quotes(entry.name);
  if (entry.bytes > most_bytes) {
    return Error{place + " is too large: the limit is " + std::to_string(most_bytes >> 20) +
                 " MiB"};
  }
  if (entry.encrypted) {
    return Error{place + " is encrypted"};
  }
  const unz64_file_pos position{entry.directory_offset, entry.index};
  if (unzGoToFilePos64(state_->zip, &position) != UNZ_OK ||
      unzOpenCurrentFile(state_->zip) != UNZ_OK) {
    return Error{place + " is damaged, or compressed with something other than Deflate"};
  }
  // minizip inflates no more than the directory says, whatever the data would give.
  std::string bytes(static_cast<std::size_t>(entry.bytes), '\0');
  const int count =
      unzReadCurrentFile(state_->zip, bytes.data(), static_cast<unsigned>(bytes.size()));
  if (unzCloseCurrentFile(state_->zip) != UNZ_OK || count != static_cast<int>(bytes.size())) {
    return Error{place + " is damaged: its checksum or its length is wrong"};
  }
  return bytes;
}

}  // namespace quern
