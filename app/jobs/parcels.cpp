#include "app/jobs/parcels.h"

#include "app/jobs/packing.h"
#include "engine/patch/json.h"

namespace quern {

Blob pack_piece(const Piece& piece) {
  Packer packer;
  packer.text(write_patch(piece.patch)).value(piece.score != nullptr);
  if (const Score* score = piece.score.get()) {
    packer.value(score->kind).items(score->image).value(score->seconds).value(score->loop_seconds);
    packer.value(score->rate).value(score->grains).text(score->text).texts(score->instruments);
    packer.value(score->keyboard_instrument);
  }
  return packer.finish();
}

Result<Piece> unpack_piece(const Blob& blob) {
  Unpacker from(blob);
  auto patch = read_patch(from.text());
  QUERN_TRY(patch);
  Piece piece{.patch = *std::move(patch)};
  if (from.value<bool>()) {
    piece.score = std::make_shared<const Score>(Score{.kind = from.value<ScoreKind>(),
                                                      .image = from.items<std::byte>(),
                                                      .seconds = from.value<double>(),
                                                      .loop_seconds = from.value<double>(),
                                                      .rate = from.value<int>(),
                                                      .grains = from.value<std::uint64_t>(),
                                                      .text = from.text(),
                                                      .instruments = from.texts(),
                                                      .keyboard_instrument = from.value<int>()});
  }
  return piece;
}

std::shared_ptr<const SourceFeed> feed_of(const SourceShape& shape, const Blobs& block) {
  BlobChain chain;
  for (const Blob& piece : block) {
    chain.append(piece);
  }
  const auto read = [chain = std::move(chain)](std::size_t first, std::span<float> floats) {
    chain.read(first * sizeof(float), std::as_writable_bytes(floats));
  };
  return std::make_shared<const SourceFeed>(SourceFeed{shape, read});
}

Blobs PreparedSound::pack() const {
  Packer packer;
  packer.text(unknown_format).text(hash).value(shape).items(waveform).texts(warnings);
  Blobs parts{packer.finish()};
  parts.insert(parts.end(), block.begin(), block.end());
  return parts;
}

PreparedSound PreparedSound::unpack(const Blobs& parts) {
  Unpacker from(parts[0]);
  return {.unknown_format = from.text(),
          .hash = from.text(),
          .shape = from.value<SourceShape>(),
          .waveform = from.items<Peak>(),
          .warnings = from.texts(),
          .block = {parts.begin() + 1, parts.end()}};
}

Blobs UnknownFile::pack() const {
  return {Packer().text(name).text(list_patch).text(fallback_patch).finish(), bytes};
}

UnknownFile UnknownFile::unpack(const Blobs& parts) {
  Unpacker from(parts[0]);
  return {.name = from.text(),
          .bytes = parts[1],
          .list_patch = from.text(),
          .fallback_patch = from.text()};
}

Blobs FileContent::pack() const {
  Blobs parts{Packer().value(kind).text(text).texts(warnings).texts(hashes).finish(), piece};
  parts.insert(parts.end(), sounds.begin(), sounds.end());
  return parts;
}

FileContent FileContent::unpack(const Blobs& parts) {
  Unpacker from(parts[0]);
  return {.kind = from.value<Kind>(),
          .text = from.text(),
          .warnings = from.texts(),
          .piece = parts[1],
          .hashes = from.texts(),
          .sounds = {parts.begin() + 2, parts.end()}};
}

Blobs ExportRequest::pack() const {
  Blobs parts{Packer().value(settings).finish(), piece};
  parts.insert(parts.end(), sounds.begin(), sounds.end());
  return parts;
}

ExportRequest ExportRequest::unpack(const Blobs& parts) {
  Unpacker from(parts[0]);
  return {.settings = from.value<ExportSettings>(),
          .piece = parts[1],
          .sounds = {parts.begin() + 2, parts.end()}};
}

}  // namespace quern
